"""Runs the program, and keeps each result so that no solve is made twice."""
import hashlib
import os
import subprocess
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Optional

import h5py

from paper_cases import Case, Options

Solve = Any  # an open output file; h5py carries no types


class SolveFailed(Exception):
    """Carries the program's own message."""


def as_arguments(options: Options) -> list[str]:
    return [word for name, value in options.items() if value is not None for word in (f"-{name}", str(value))]


def run_program(command: list[str]) -> dict[str, float]:
    """Returns the cost. Linux counts this script's own memory, about 80 MB, as the least peak of a child."""
    with subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.PIPE, text=True) as process:
        assert process.stderr
        message = " ".join(process.stderr.read().split())
        _, status, usage = os.wait4(process.pid, 0)
    if status:
        raise SolveFailed(message or f"{command[0]} ended with status {os.waitstatus_to_exitcode(status)}")
    return {"cpu_seconds": usage.ru_utime + usage.ru_stime, "peak_megabytes": usage.ru_maxrss / 1024}


def write_solve(program: Path, options: Options, output: Path) -> None:
    """The output gets its name only when it is complete."""
    output.parent.mkdir(parents=True, exist_ok=True)
    partial = output.with_suffix(".partial.h5")
    cost = run_program([str(program), *as_arguments(options), "-quiet", "-output", str(partial)])
    with h5py.File(partial, "r+") as solve:
        solve.attrs.update(cost)
    partial.with_suffix(".xdmf").unlink(missing_ok=True)
    partial.rename(output)


@dataclass(frozen=True)
class Laboratory:
    program: Path
    folder: Path
    cell_type: str = "panel"
    points: Optional[int] = None  # for alpert, in place of the paper's

    def solve(self, case: Case, changes: Options) -> Solve:
        points = (self.points or case.points) if self.cell_type == "alpert" else None
        options: Options = {**case.options, "cell_type": self.cell_type, "cell_points": points, **changes}
        output = self.folder / "solves" / f"{case.name}_{self.fingerprint(options)}.h5"
        if not output.exists():
            write_solve(self.program, options, output)
            print(".", end="", flush=True)
        return h5py.File(output, "r")

    def fingerprint(self, options: Options) -> str:
        """Changes with the options, and when the program is built again."""
        inputs = [self.program.stat().st_mtime_ns, Path(str(options["options_file"])).read_text(),
                  as_arguments(options)]
        return hashlib.sha256(repr(inputs).encode()).hexdigest()[:16]

    def path(self, name: str) -> Path:
        """Where a table or a figure goes. Those of the two cell types can share a folder."""
        return self.folder / (name if self.cell_type == "panel" else f"{self.cell_type}_{name}")
