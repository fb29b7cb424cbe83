"""Metal bars in TM, through the wavelengths at which their corners have plasmons."""
from typing import Iterator

from paper_examples import Curves
from timing import Run, Solver, print_table, relative_error

BARS = ("-unit nm -period 500 -angle 0 -polarization tm -orders_only -body1_type rectangle -body1_size 100,15 "
        "-body1_center 0,7.5 -body1_periodic")
CASES = (("Gold wires on a film", "-body1_material gold -layer_materials 1.84 -layer_thicknesses 15 -substrate 1.46",
          1e-8, (515, 565, 650)),
         ("Silver bars on silica", "-body1_material silver -substrate silica", 1e-6, (340, 365, 400)))


def orders(run: Run) -> list[complex]:
    return [complex(row["re"], row["im"]) for side in ("orders", "transmitted_orders") for row in run.summary[side]]


def plasmonics(solver: Solver, _: Curves) -> None:
    def rows() -> Iterator[list[object]]:
        for title, materials, tolerance, wavelengths in CASES:
            for wavelength in wavelengths:
                run, finer = (solver.time(f"{BARS} {materials} -wavelength {wavelength} -tol {tol}")
                              for tol in (tolerance, 1e-11))
                yield [title, wavelength, f"{tolerance:.0e}", f"{relative_error(orders(run), orders(finer)):.0e}",
                       f"{run.summary['error_estimate']:.0e}", f"{run.seconds:.2f}", f"{run.megabytes:.0f}"]
    print_table("Corners of metals", ["Problem", "nm", "-tol", "Error", "Estimate", "Seconds", "MB"], rows())
