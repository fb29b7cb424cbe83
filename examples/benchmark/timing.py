"""Times whole processes, and prints tables."""
import json
import os
import re
import shlex
import subprocess
import time
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, Iterable, Sequence

LAUNCHER = ["mpiexec", "--oversubscribe", "-n"]
ENVIRONMENT = {"OMPI_ALLOW_RUN_AS_ROOT": "1", "OMPI_ALLOW_RUN_AS_ROOT_CONFIRM": "1", "OPENBLAS_NUM_THREADS": "1"}
ENOUGH_SECONDS = 4  # after which a command is not repeated
MOST_REPEATS = 7

Points = Sequence[tuple[float, float]]


@dataclass
class Run:
    seconds: float
    megabytes: float
    output: str
    summary: dict[str, Any] = field(default_factory=dict)

    def probes(self) -> list[complex]:
        return [complex(row["re"], row["im"]) for row in self.summary["probes"]]

    def phases(self) -> dict[str, tuple[float, float]]:
        """Seconds and floating-point operations of each of periscat's events in a -log_view."""
        rows = re.findall(r"^Peri(\w+) +\d+ +[\d.]+ +(\S+) +[\d.]+ +(\S+) ", self.output, re.MULTILINE)
        return {name: (float(seconds), float(flops)) for name, seconds, flops in rows}


def run_once(command: Sequence[str], one_core: bool) -> Run:
    cores = {min(os.sched_getaffinity(0))} if one_core else os.sched_getaffinity(0)
    pinned = ["taskset", "--cpu-list", ",".join(map(str, cores))]
    start = time.perf_counter()
    done = subprocess.run([*pinned, "time", "--format", "\n%M", *command], capture_output=True, text=True, check=False,
                          env={**os.environ, **ENVIRONMENT})
    seconds = time.perf_counter() - start
    if done.returncode:
        raise RuntimeError(f"{shlex.join(command)} failed: {done.stderr}")
    return Run(seconds, float(done.stderr.split()[-1]) / 1000, done.stdout)


def quickest(runs: Sequence[Run]) -> Run:
    return min(runs, key=lambda run: run.seconds)


def fastest(command: Sequence[str], one_core: bool = True) -> Run:
    runs = [run_once(command, one_core)]
    while len(runs) < MOST_REPEATS and sum(run.seconds for run in runs) < ENOUGH_SECONDS:
        runs.append(run_once(command, one_core))
    return quickest(runs)


@dataclass
class Solver:
    program: Path
    folder: Path

    def time(self, options: str, probes: Points = (), ranks: int = 0) -> Run:
        """With ranks, under the MPI launcher and on any core."""
        summary, table = self.folder / "summary.json", self.folder / "probes.txt"
        command = [str(self.program), *shlex.split(options), "-quiet", "-json", str(summary)]
        if probes:
            table.write_text("".join(f"{x1!r} {x2!r}\n" for x1, x2 in probes))
            command += ["-probes", str(table)]
        run = fastest([*LAUNCHER, str(ranks), *command] if ranks else command, one_core=not ranks)
        run.summary = json.loads(summary.read_text())
        return run


def relative_error(computed: Sequence[complex], expected: Sequence[complex]) -> float:
    return max(abs(a - b) for a, b in zip(computed, expected, strict=True)) / max(abs(b) for b in expected)


def print_table(title: str, header: Sequence[str], rows: Iterable[Sequence[object]]) -> None:
    """As Markdown, a row at a time, since each takes a while."""
    print(f"\n## {title}\n\n| {' | '.join(header)} |\n|{'---|' * len(header)}", flush=True)
    for row in rows:
        print(f"| {' | '.join(map(str, row))} |", flush=True)
