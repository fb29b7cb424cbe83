"""Runs the code of the Python page, and follows the manual's links."""
import os
import re
import sys
from pathlib import Path

import pytest

from interface import c_reference, option_list
from support import BUILD, PACKAGE, PROGRAM, ROOT, run

MANUAL = ROOT / "share/doc"


def shell(commands):
    path = os.pathsep.join([str(BUILD), str(Path(sys.executable).parent), os.environ["PATH"]])
    result = run(["-ec", commands], program="sh", env={**os.environ, "PATH": path, "PYTHONPATH": str(PACKAGE)})
    assert (result.returncode, result.stderr) == (0, "")
    return result.stdout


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


def test_option_list_is_up_to_date():
    assert (MANUAL / "option_list.md").read_text() == option_list.page(PROGRAM), "run `make option-list`"


def test_every_public_call_has_a_comment():
    headers = "".join(header.read_text() for header in ROOT.glob("include/*.h"))
    bare = "PetscErrorCode PeriBare(void)"
    assert c_reference.undescribed(f"{headers}\nPERI_EXTERN {bare};\n") == [bare]


def test_links_lead_somewhere():
    for page in ROOT / "README.md", *MANUAL.rglob("*.md"):
        for name, anchor in re.findall(r"\]\(([\w./]*)#?([\w-]*)\)", page.read_text()):
            target = page.parent / name if name else page
            assert target.exists(), (page.name, name)
            if anchor:
                headings = re.findall(r"^#+ (.*)", target.read_text(), re.MULTILINE)
                assert anchor in [re.sub(r"[^\w-]", "", title.lower().replace(" ", "-")) for title in headings], (
                    page.name, name, anchor)
