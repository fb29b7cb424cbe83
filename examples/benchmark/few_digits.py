"""Gratings to three or four digits, beside the Fourier modal method. All times are of the processor."""
import json
import os
import subprocess
import sys
import time
from typing import TYPE_CHECKING, Any, Callable, Iterator

import numpy as np

from fourier_modal import Grooves
from timing import ENVIRONMENT, Solver, print_table

if TYPE_CHECKING:
    from paper_examples import Curves

# The substrate, whether the polarization is TM, and the tolerance.
GRATINGS = {"1.5, TE": (1.5, False, 1e-4), "3.7+0.01i, TM": (3.7 + 0.01j, True, 1e-4),
            "0.2+5.2i, TM": (0.2 + 5.2j, True, 1e-3)}
SWEPT = np.linspace(0.71, 0.93, 1000)
CHECKED = slice(None, None, 37)
HARMONIC_RATIO = 1.15  # between the numbers of harmonics that are tried
REPEATS = 3


def least_seconds(work: Callable[[], object]) -> float:
    seconds = []
    for _ in range(REPEATS):
        start = time.process_time()
        work()
        seconds.append(time.process_time() - start)
    return min(seconds)


def modal_error(grooves: Grooves, wavelength: float, highest: int, exact: Any) -> float:
    tables = [exact[name] for name in ("orders", "transmitted_orders") if name in exact]
    return max(float(abs(efficiencies[highest + orders.number] - orders.efficiency).max())
               for efficiencies, orders in zip(grooves.efficiencies(wavelength, highest), tables))


def fewest_harmonics(grooves: Grooves, exact: list[Any], tolerance: float) -> int:
    """The highest order with which all efficiencies are within the tolerance."""
    highest = 3
    while any(modal_error(grooves, wavelength, highest, result) > tolerance
              for wavelength, result in zip(SWEPT[CHECKED], exact)):
        highest = int(HARMONIC_RATIO * highest) + 1
    return highest


def measure(title: str) -> list[object]:
    import periscat

    substrate, tm, tolerance = GRATINGS[title]
    grooves, wavelengths = Grooves(substrate, tm, 0.3, 0.5, 20), SWEPT[CHECKED]
    problem: dict[str, Any] = {"surface_type": "binary", "surface_depth": grooves.depth, "surface_width": grooves.width,
                               "substrate": substrate, "polarization": "tm" if tm else "te", "angle": grooves.angle,
                               "orders_only": True, "tol": tolerance}
    solver = periscat.Solver(**problem)
    exact = [solver.solve(wavelength=wavelength, tol=1e-8) for wavelength in wavelengths]
    results = [solver.solve(wavelength=wavelength, tol=tolerance) for wavelength in wavelengths]
    error = max(abs(result.orders.value - tight.orders.value).max() / abs(tight.orders.value).max()
                for result, tight in zip(results, exact))
    highest = fewest_harmonics(grooves, exact, tolerance)
    modal = least_seconds(lambda: [grooves.efficiencies(wavelength, highest) for wavelength in wavelengths])
    loop = least_seconds(lambda: [solver.solve(wavelength=wavelength).orders.efficiency for wavelength in wavelengths])
    swept = least_seconds(lambda: periscat.sweep("wavelength", SWEPT, adaptive=True, **problem))
    return [title, f"{tolerance:.0e}", 2 * highest + 1, f"{1e3 * modal / len(wavelengths):.2f}",
            f"{1e3 * loop / len(wavelengths):.2f}", f"{error:.0e}",
            f"{max(result.error_estimate for result in results):.0e}", f"{1e3 * swept / len(SWEPT):.2f}"]


def rows(solver: Solver) -> Iterator[list[object]]:
    """Each is measured in a process of its own, which has the package and one thread."""
    for title in GRATINGS:
        done = subprocess.run([sys.executable, "-B", __file__, title], capture_output=True, text=True, check=True,
                              env={**os.environ, **ENVIRONMENT, "PYTHONPATH": str(solver.program.parent / "python")})
        yield json.loads(done.stdout)


def digits(solver: Solver, _: "Curves") -> None:
    print_table("A few digits, in milliseconds a point",
                ["Substrate", "-tol", "Harmonics", "RCWA", "A solve from Python", "Error", "Estimate",
                 "In an adaptive sweep of 1,000"], rows(solver))


if __name__ == "__main__":
    print(json.dumps(measure(sys.argv[1])))
