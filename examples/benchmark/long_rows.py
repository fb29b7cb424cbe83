"""Photonic-crystal guides, points high above a grating, and rows of many different cells."""
from typing import Iterator

import numpy as np

from paper_examples import Curves
from timing import Points, Solver, print_table

GLASS = "-surface_type sine -surface_amplitude 0.2 -substrate 1.5 -wavelength 0.83 -tol 1e-10"
HIGH = [(0.0, 166.0)]


def rods(rows: int) -> str:
    heights = [height for height in range(-rows, rows + 1) if height]
    bodies = " ".join(f"-body{i}_type circle -body{i}_radius 0.2 -body{i}_material eps:12 -body{i}_periodic "
                      f"-body{i}_center 0,{height}" for i, height in enumerate(heights, 1))
    return f"{bodies} -substrate 1 -period 1 -wavelength 2.857142857 -modes -tol 1e-3"


def grooves(solver: Solver, count: int) -> str:
    """70 nm deep in 220 nm of silicon, with periods from 600 to 660 nm."""
    periods, path = 600 + 60 * np.arange(count) / count, solver.folder / f"grooves_{count}.txt"
    np.savetxt(path, [(x1, -35, period / 2, 70) for x1, period in zip(np.cumsum(periods) - periods, periods)])
    return ("-unit nm -wavelength 1550 -substrate 1.444 -layer_materials 3.476 -layer_thicknesses 220 -mode 0 "
            f"-body1_type rectangle -body1_material 1 -body1_table {path} -tol 1e-8")


def lens(solver: Solver, count: int) -> str:
    """Titania pillars, whose widths follow the phase of a lens that is as wide as its focal length."""
    x1, path = 300.0 * np.arange(count), solver.folder / f"pillars_{count}.txt"
    turns = np.hypot(x1 - 0.49 * x1[-1], x1[-1]) / 633
    np.savetxt(path, [(place, 300, 220 - 140 * (turn % 1), 600) for place, turn in zip(x1, turns)])
    return ("-unit nm -wavelength 633 -substrate 1.46 -period 300 -angle 0 -from_below -far_field 1.3,1.5,1.9 "
            f"-body1_type rectangle -body1_material 2.4 -body1_table {path} -tol 1e-4")


def measured(solver: Solver) -> Iterator[tuple[str, ...]]:
    cases: list[tuple[str, str, Points]] = [
        ("a missing row between two rows of rods a side", rods(2), ()),
        ("the same with five rows", rods(5), ()),
        ("200 wavelengths above a glass grating: a defect under a plane wave", f"{GLASS} -defect_type flat -angle 20",
         HIGH),
        ("the same point, under a source near the grating", f"{GLASS} -source 0,1", HIGH),
        ("the same point, under a high source", f"{GLASS} -source 30,100", HIGH),
        *((f"{count} chirped grooves in silicon, under a mode", grooves(solver, count), ()) for count in (20, 200)),
        *((f"a lens of {count} pillars", lens(solver, count), ()) for count in (100, 1000))]
    for name, options, points in cases:
        run = solver.time(options, points)
        yield name, f"{run.seconds:.1f}", f"{run.megabytes:.0f}", f"{run.summary['error_estimate']:.0e}"


def rows(solver: Solver, _: Curves) -> None:
    print_table("Crystal guides, high points and long rows", ["Problem", "Seconds", "MB", "Estimate"], measured(solver))
