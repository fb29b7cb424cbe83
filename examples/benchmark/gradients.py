"""What derivatives cost beside the solve alone."""
import math
from typing import Iterator

from paper_examples import Curves
from timing import Solver, print_table

TOLERANCE = 1e-8
CORNERS = 50
VERTICES = ",".join(f"{j / CORNERS - 0.5!r},{0.1 * math.sin(2 * math.pi * j / CORNERS) * (j % CORNERS > 0)!r}"
                    for j in range(CORNERS + 1))
POLYLINE = f"-surface_type polyline -surface_vertices {VERTICES}"
COEFFICIENTS = ",".join(f"{0.05 * math.sin(j * j) / j**2!r}" for j in range(1, 51))
SERIES = f"-surface_type fourier -surface_cos {COEFFICIENTS} -surface_sin {COEFFICIENTS}"
SINE = "-surface_type fourier -surface_sin 0.1" + ",0" * 99
WAVE = "-wavelength 0.8 -angle 20"
ON_GLASS = f"{WAVE} -substrate 1.5 -orders_only"
# The problem, and its parameters.
CASES = {"A polyline's vertices on glass; the orders, TE": (f"{POLYLINE} {ON_GLASS}", "surface_vertices"),
         "The same in TM": (f"{POLYLINE} {ON_GLASS} -polarization tm", "surface_vertices"),
         "A defect's vertices in a sine; one far field":
             (f"-surface_type sine -surface_amplitude 0.05 -defect_type polyline -defect_vertices {VERTICES} {WAVE} "
              "-far_field 1", "defect_vertices"),
         "The periodic part's vertices, with a defect; one far field":
             (f"{POLYLINE} -defect_type flat {WAVE} -far_field 1", "surface_vertices"),
         "A Fourier series' coefficients on glass; the orders": (f"{SERIES} {ON_GLASS}", "surface_cos,surface_sin"),
         "The harmonics that a plain sine lacks; the orders": (f"{SINE} {ON_GLASS}", "surface_sin")}


def rows(solver: Solver) -> Iterator[list[object]]:
    for title, (problem, names) in CASES.items():
        alone = solver.time(f"{problem} -tol {TOLERANCE}")
        both = solver.time(f"{problem} -tol {TOLERANCE} -derivatives {names}")
        yield [title, len(both.summary["derivatives"]), f"{alone.seconds:.2f}", f"{both.seconds / alone.seconds:.1f}",
               f"{both.megabytes / alone.megabytes:.1f}"]


def derivatives(solver: Solver, _: Curves) -> None:
    print_table(f"Derivatives, at -tol {TOLERANCE:.0e}",
                ["Problem", "Parameters", "Seconds without", "Time, ratio", "Memory, ratio"], rows(solver))
