"""The paper's four examples under a point source: accuracy, phases, baselines and kernels."""
import json
import math
import os
import shutil
import time
from dataclasses import dataclass
from pathlib import Path
from typing import Iterator

import numpy as np
from scipy.special import hankel1

from timing import Points, Run, Solver, fastest, print_table, relative_error, run_once

HERE = Path(__file__).resolve().parent
TOLERANCES = (1e-4, 1e-7, 1e-10, 1e-12)
PAPER_SCHEME = "-cell_type alpert -cell_points 600 -pml_H 3 -pml_L 2.2 -pml_S 2.8 -march_steps 20"
SET_UP_AND_SOLVE = ("Plan", "Assemble", "Factor", "March", "Spectrum", "Row", "Field")

Curves = dict[str, list[tuple[float, float]]]  # seconds and error, by method


@dataclass
class Example:
    name: str
    options: str
    probes: Points
    expected: list[complex]


def examples() -> list[Example]:
    points = [(0.2, 0.7), (-0.3, 2.5), (0.5, 1.1), (1.1, 0.001), (-2.2, 1.0), (5.2, 2.0)]
    k = 2 * math.pi * 1.03
    image = [complex(0.25j * (hankel1(0, k * math.hypot(x1, x2 - 1.5)) - hankel1(0, k * math.hypot(x1, x2 + 1.5))))
             for x1, x2 in points]
    found = [Example("Example 1", "-index 1.03 -source 0,1.5", points, image)]
    cases = {case["name"]: case for case in json.loads((HERE / "../../tests/independent_values.json").read_text())}
    for number in (2, 3, 4):
        case = cases[f"ex{number}_point"]
        found.append(Example(f"Example {number}", case["options"], [(row["x1"], row["x2"]) for row in case["probes"]],
                             [complex(row["re"], row["im"]) for row in case["probes"]]))
    return found


def accuracy(solver: Solver, curves: Curves) -> None:
    def rows() -> Iterator[list[object]]:
        for example in examples():
            for tolerance in TOLERANCES:
                run = solver.time(f"{example.options} -tol {tolerance}", example.probes)
                error = relative_error(run.probes(), example.expected)
                curves.setdefault(example.name, []).append((run.seconds, error))
                yield [example.name, f"{tolerance:.0e}", f"{error:.0e}", f"{run.summary['error_estimate']:.0e}",
                       f"{run.seconds:.3f}", f"{run.megabytes:.0f}"]
    print_table("Accuracy and time", ["Problem", "-tol", "Error", "Estimate", "Seconds", "MB"], rows())


def supercell() -> Run | None:
    if not shutil.which("FreeFem++"):
        print("\nFreeFEM is absent, so the supercell is skipped. Debian has it as freefem++ and libfreefem++.")
        return None
    os.environ.setdefault("FF_LOADPATH", "/usr/lib/freefem++")
    return fastest(["FreeFem++", "-nw", "-v", "0", str(HERE / "supercell.edp"), "20", "16", "5"])


def baselines(solver: Solver, curves: Curves) -> None:
    def row(name: str, example: Example, run: Run, error: float) -> list[object]:
        ours = solver.time(example.options, example.probes)
        curves.setdefault(name, []).append((run.seconds, error))
        return [name, example.name, f"{error:.0e}", f"{run.seconds:.1f}", f"{run.megabytes:.0f}", f"{ours.seconds:.3f}",
                f"{run.seconds / ours.seconds:.0f}"]

    def rows(elements: Run | None) -> Iterator[list[object]]:
        if elements:
            table = np.loadtxt(elements.output.splitlines())
            probes = [(float(x1), float(x2)) for x1, x2, _, _ in table]
            exact = solver.time(f"{examples()[3].options} -tol 1e-12", probes)
            yield row("FreeFEM supercell", examples()[3], elements,
                      relative_error(list(table[:, 2] + 1j * table[:, 3]), exact.probes()))
        for example in examples()[1:]:
            run = solver.time(f"{example.options} {PAPER_SCHEME}", example.probes)
            yield row("alpert", example, run, relative_error(run.probes(), example.expected))
    print_table("Baselines", ["Method", "Problem", "Error", "Seconds", "MB", "periscat at 1e-10, seconds", "Ratio"],
                rows(supercell()))


def kernel_rates(solver: Solver) -> dict[str, float]:
    command = [str(solver.program.parent / "examples/benchmark/kernels"), *examples()[3].options.split(),
               "-arguments", str(solver.folder / "arguments.bin")]
    rates: dict[str, float] = json.loads(run_once(command, one_core=True).output)
    return rates


def hankel(solver: Solver, _: Curves) -> None:
    rates = kernel_rates(solver)
    arguments = np.fromfile(solver.folder / "arguments.bin", complex)
    theirs = math.inf
    for _repeat in range(3):
        start = time.perf_counter()
        hankel1(0, arguments)
        hankel1(1, arguments)
        theirs = min(theirs, time.perf_counter() - start)
    nanoseconds = [f"{seconds / arguments.size * 1e9:.1f}" for seconds in (rates["hankel_seconds"], theirs)]
    print_table("H0 and H1", ["Arguments", "periscat, ns a pair", "SciPy, ns a pair", "Ratio"],
                [[arguments.size, *nanoseconds, f"{theirs / rates['hankel_seconds']:.0f}"]])


def phases(solver: Solver, _: Curves) -> None:
    peak = kernel_rates(solver)["zgemm_gigaflops"]

    def rows() -> Iterator[list[object]]:
        for example in examples():
            events = solver.time(f"{example.options} -log_view", example.probes).phases()
            mapped = solver.time(f"{example.options} -log_view -grid -5.5,5.5,-2,3").phases()["Field"][0]
            total = sum(events[name][0] for name in SET_UP_AND_SOLVE)
            shares = [f"{events[name][1] / events[name][0] / 1e9 / peak:.0%}" for name in ("Factor", "March")]
            yield [example.name, *(f"{events[name][0] * 1e3:.0f}" for name in SET_UP_AND_SOLVE), f"{total * 1e3:.0f}",
                   f"{events['Assemble'][0] / total:.0%}", *shares, f"{mapped * 1e3:.0f}", f"{mapped / total:.1f}"]
    print_table(f"Phases at 1e-10, in milliseconds; zgemm reaches {peak:.0f} GFLOP/s",
                ["Problem", *SET_UP_AND_SOLVE, "All", "Assembly's share", "Factor, of zgemm", "March, of zgemm",
                 "551 x 251 map", "Map over all"], rows())
