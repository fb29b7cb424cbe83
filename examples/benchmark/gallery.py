"""Times the commands of the manual's jobs and gallery, which leave their pictures in the benchmark's folder.

Those in share/doc/images are the same, after `pngquant --strip` has made them smaller.
"""
import os
import re
import sys
from pathlib import Path
from typing import Iterator

from paper_examples import Curves
from timing import Solver, fastest, print_table

ROOT = Path(__file__).resolve().parents[2]
MANUAL = ROOT / "share/doc"


def gallery(solver: Solver, _: Curves) -> None:
    build = solver.program.parent
    shell = ["env", "--chdir", str(solver.folder), f"PYTHONPATH={build / 'python'}", f"EXAMPLES={ROOT / 'examples'}",
             f"PATH={build}:{build / 'examples'}:{Path(sys.executable).parent}:{os.environ['PATH']}", "sh", "-ec"]
    jobs = [page.read_text() for page in sorted(MANUAL.glob("jobs/*.md"))]

    def rows() -> Iterator[list[object]]:
        for text in jobs + (MANUAL / "gallery.md").read_text().split("\n### ")[1:]:
            commands = "".join(re.findall(r"```sh\n(.*?)```", text, re.DOTALL))
            yield [text.splitlines()[0].lstrip("# "), f"{fastest([*shell, commands]).seconds:.1f}"]
    print_table("The jobs and the gallery", ["Example", "Seconds"], rows())
