"""Runs the commands of the gallery and the code of the Python page, and follows the manual's links."""
import os
import re
import sys
from pathlib import Path

import numpy as np
import pytest

from support import BUILD, PACKAGE, ROOT, run

MANUAL = ROOT / "share/doc"
GALLERY = (MANUAL / "gallery.md").read_text()
ENTRIES = re.findall(r"^### .*?\n(.*?)```sh\n(.*?)```\s*!\[.*?\]\(images/(\w+\.png)\)\s*Time: ", GALLERY,
                     re.DOTALL | re.MULTILINE)


def shell(commands):
    path = os.pathsep.join([str(BUILD), str(Path(sys.executable).parent), os.environ["PATH"]])
    result = run(["-ec", commands], program="sh", env={**os.environ, "PATH": path, "PYTHONPATH": str(PACKAGE)})
    assert (result.returncode, result.stderr) == (0, "")
    return result.stdout


@pytest.mark.parametrize("text, commands, picture", ENTRIES, ids=[entry[2] for entry in ENTRIES])
def test_gallery(text, commands, picture):
    """Each sweep keeps only its two ends, and the coupler's design only a few grooves and steps."""
    Path("examples").symlink_to(ROOT / "examples")
    commands = commands.replace("design_coupler.py", "design_coupler.py --grooves 3 --steps 3")
    printed = shell(re.sub(r"(-sweep_values \S+):\d+", r"\1:2", commands))
    assert Path(picture).read_bytes().startswith(b"\x89PNG")
    if picture in ("fit_groove.png", "fit_line.png"):
        values, deviations, truth = np.array(re.findall(r"(\S+) \+- (\S+), truly (\S+)", printed), float).T
        quoted = np.array(re.findall(r"([\d.]+) ± (\d+\.\d+)", text), float).T
        assert (abs(values - truth) < 2 * deviations).all()
        assert (abs(quoted - [values, deviations]) < 5e-4 + 0.1 * deviations).all()
    if picture == "design_coupler.png":
        before, after = map(float, re.findall(r"\d\.\d+", printed)[:2])
        assert after > 1.1 * before and float(re.search(r"differs by (\S+)", printed)[1]) < 1e-3


def test_gallery_has_every_example():
    assert len(ENTRIES) == GALLERY.count("\n### ")
    for path in [*ROOT.glob("examples/*/*.options"), *ROOT.glob("examples/python/*.py")]:
        assert re.sub(r"_(plane|source)\..*", "", path.name) in GALLERY + (MANUAL / "python.md").read_text()


@pytest.mark.parametrize("page", [ROOT / "README.md", MANUAL / "python.md", MANUAL / "conventions.md"],
                         ids=lambda page: page.name)
def test_python_listings(page):
    """A line that ends in `# about X` must give X, to the digits shown."""
    code = "".join(re.findall(r"```python\n(.*?)```", page.read_text(), re.DOTALL))
    code, checks = re.subn(r"^(\S.*?) +# about (\d+\.(\d+))$",
                           lambda line: f"assert round({line[1]}, {len(line[3])}) == {line[2]}, {line[1]}", code,
                           flags=re.MULTILINE)
    assert checks
    Path("listings.py").write_text(code)
    shell("MPLBACKEND=agg python3 listings.py")


def test_links_lead_somewhere():
    for page in ROOT / "README.md", *MANUAL.glob("*.md"):
        for name, anchor in re.findall(r"\]\(([\w./]*)#?([\w-]*)\)", page.read_text()):
            target = page.parent / name if name else page
            assert target.exists(), (page.name, name)
            if anchor:
                headings = re.findall(r"^#+ (.*)", target.read_text(), re.MULTILINE)
                assert anchor in [re.sub(r"[^\w-]", "", title.lower().replace(" ", "-")) for title in headings], (
                    page.name, name, anchor)
