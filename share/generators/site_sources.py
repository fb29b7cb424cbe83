"""Gathers what Sphinx builds the site from. `make doc` runs it as: site_sources.py FOLDER.

The manual's pages are written for a git host. Here the README becomes the front page, with the contents. Each file or
folder of the repository that a page links to gets a page of its own, which for a public header is its reference.
"""
import os
import re
import shutil
import sys
from pathlib import Path

import c_reference

ROOT = Path(__file__).resolve().parents[2]
MANUAL, README, INCLUDE = ROOT / "share/doc", ROOT / "README.md", ROOT / "include"
BACKGROUND = ("method", "paper", "internals")
LANGUAGES = {".c": "c", ".h": "c", ".py": "python", ".yml": "yaml", ".cff": "yaml"}

LISTING = r"^ *```.*?^ *```|\$\$.*?\$\$|\$[^$\n]+\$"  # code and formulas, in which nothing is a link
LINK = re.compile(LISTING + r"|(?<=\]\()(?P<path>[\w./-]+)(?=[#)])|(?<!\[)`(?P<call>Peri\w+)\(\)`",
                  re.DOTALL | re.MULTILINE)

PYTHON_REFERENCE = """\
# Python reference

These are the public names of the [package](python.md), with their docstrings.

```{eval-rst}
.. automodule:: periscat
```
"""


def place(source: Path) -> Path:
    """Where a file or folder of the repository stands in the site's sources."""
    if source == README:
        return Path("index.md")
    if source.is_relative_to(MANUAL) and source.is_file():
        return source.relative_to(MANUAL)
    if source.is_relative_to(INCLUDE):
        return Path("c_reference.md" if source == INCLUDE else f"c/{source.name}.md")
    return Path("files", f"{source.relative_to(ROOT)}.md")


def contents(names: list[str], options: str) -> str:
    return "\n".join(["", "```{toctree}", options, "", *names, "```", ""])


def front_page() -> str:
    """The contents have the pages in the order of the README's last link to each."""
    text = README.read_text()
    pages = sorted(MANUAL.rglob("*.md"), key=lambda page: (text.rfind(f"({page.relative_to(ROOT)})") % len(text), page))
    names = [str(place(page).with_suffix("")) for page in pages]
    jobs = [name for name in names if name.startswith("jobs/")] + ["gallery"]
    reference = [name for name in names if name not in (*jobs, *BACKGROUND)]
    parts = {"Jobs": jobs, "Reference": [*reference, "python_reference", "c_reference"],
             "Method and internals": [name for name in names if name in BACKGROUND]}
    return text + "".join(contents(part, f":caption: {title}\n:hidden:") for title, part in parts.items())


def page(source: Path) -> str:
    if source == README:
        return front_page()
    if source.is_relative_to(MANUAL) and source.is_file():
        return source.read_text()
    title = f"---\norphan: true\nnosearch: true\n---\n# `{source.relative_to(ROOT)}`\n\n"
    if source.is_dir():
        return title + "".join(f"- [`{path.name}`]({source.name}/{path.name})\n" for path in sorted(source.iterdir())
                               if not path.name.startswith((".", "__pycache__")))
    return f"{title}````{LANGUAGES.get(source.suffix, 'text')}\n{source.read_text().rstrip()}\n````\n"


def write(path: Path, text: str) -> None:
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text(text)


def gather(source: Path, folder: Path) -> None:
    """Writes the page of `source`, and of all that it links to. The names of C calls become links too."""
    def moved(link: re.Match[str]) -> str:
        if not link["path"]:
            return f"{{c:func}}`{link['call']}`" if link["call"] else link[0]
        target = (source.parent / link["path"]).resolve()
        if not target.exists():
            sys.exit(f"{source.relative_to(ROOT)} links to {link['path']}, which does not exist")
        gather(target, folder)
        return os.path.relpath(place(target), place(source).parent)

    path = folder / place(source)
    if not path.exists():
        write(path, "")  # ends a circle of links
        write(path, LINK.sub(moved, page(source)))


def main(folder: Path) -> None:
    shutil.copytree(MANUAL / "images", folder / "images")
    headers = sorted(INCLUDE.glob("*.h"))
    for header in headers:
        write(folder / place(header), c_reference.page(header))
    write(folder / place(INCLUDE), "# C reference\n\nThese are the headers of the [C interface](api.md).\n" +
          contents([f"c/{header.name}" for header in headers], ":maxdepth: 1"))
    write(folder / "python_reference.md", PYTHON_REFERENCE)
    for source in README, *MANUAL.rglob("*.md"):
        gather(source, folder)


if __name__ == "__main__":
    main(Path(sys.argv[1]))
