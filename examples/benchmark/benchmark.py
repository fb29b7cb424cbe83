"""Measure periscat's errors, times and memory beside its baselines, and print them as Markdown tables.

A time is that of the whole process, pinned to one core unless said, and the least of up to seven runs.
"""
import argparse
import sys
from pathlib import Path

from matplotlib.figure import Figure

import conical
import devices
import few_digits
import forecast
import gallery
import gradients
import large
import libraries
import long_cells
import long_rows
import materials
import package
import paper_examples
import plasmonics
import poles
import scaling
import spectra
from timing import Solver

PARTS = {part.__name__: part for part in (paper_examples.accuracy, paper_examples.baselines, paper_examples.phases,
                                          paper_examples.hankel, materials.materials, devices.devices,
                                          conical.conical, spectra.spectra, poles.resonances, gradients.derivatives,
                                          large.large, large.growth, scaling.incidences, scaling.width,
                                          scaling.ranks, long_cells.long_cells, long_rows.rows, plasmonics.plasmonics,
                                          few_digits.digits, libraries.libraries, package.package, forecast.forecast,
                                          gallery.gallery)}


def draw(curves: paper_examples.Curves, path: Path) -> None:
    figure = Figure(figsize=(6.4, 4), layout="constrained")
    axes = figure.add_subplot(xscale="log", yscale="log", xlabel="seconds, whole process", ylabel="relative error")
    for name, points in curves.items():
        axes.plot(*zip(*points), "o-" if name.startswith("Example") else "s", label=name)
    axes.grid(alpha=0.3)
    axes.legend()
    figure.savefig(path, dpi=100)


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("parts", nargs="*", metavar="PART", help=f"any of {', '.join(PARTS)}; all by default")
    parser.add_argument("--program", type=Path, default="build/periscat")
    args = parser.parse_args()
    for name in set(args.parts) - set(PARTS):
        parser.error(f"there is no part called {name}")
    solver = Solver(args.program.resolve(), args.program.resolve().parent / "benchmark")
    solver.folder.mkdir(exist_ok=True)
    curves: paper_examples.Curves = {}
    for name in args.parts or PARTS:
        PARTS[name](solver, curves)
    if curves:
        draw(curves, solver.folder / "error_against_time.png")
        print(f"\nThe plot is in {solver.folder / 'error_against_time.png'}")
    return 0


if __name__ == "__main__":
    sys.exit(main())
