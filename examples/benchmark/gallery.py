"""Times the commands of the manual's gallery, which leave their pictures in the benchmark's folder."""
import os
import re
import sys
from pathlib import Path
from typing import Iterator

from paper_examples import Curves
from timing import Solver, fastest, print_table

ROOT = Path(__file__).resolve().parents[2]


def gallery(solver: Solver, _: Curves) -> None:
    build = solver.program.parent
    if not (solver.folder / "examples").exists():
        (solver.folder / "examples").symlink_to(ROOT / "examples")
    shell = ["env", "--chdir", str(solver.folder), f"PATH={build}:{Path(sys.executable).parent}:{os.environ['PATH']}",
             f"PYTHONPATH={build / 'python'}", "sh", "-ec"]

    def rows() -> Iterator[list[object]]:
        for title, commands in re.findall(r"^### (.*?)$.*?```sh\n(.*?)```", (ROOT / "share/doc/gallery.md").read_text(),
                                          re.DOTALL | re.MULTILINE):
            yield [title, f"{fastest([*shell, commands]).seconds:.1f}"]
    print_table("The gallery", ["Example", "Seconds"], rows())
