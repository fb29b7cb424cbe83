"""Periodic problems whose cell is long, tall or thick, with -orders_only."""
from typing import Callable, Iterator

from paper_examples import Curves
from timing import Solver, print_table

WAFER = ("-period 1 -wavelength 0.633 -angle 10 -surface_type binary -surface_depth 0.3 -surface_width 0.5 "
         "-layer_materials 1.46 -layer_thicknesses 500 -substrate 1 -tol 1e-4")
X_RAYS = ("-period 833.3333 -wavelength 1.24 -angle 88.19 -surface_type trapezoid -surface_depth 7.5 "
          "-surface_width 616.7 -surface_bottom 531.6 -layer_materials 0.9979+0.00103i -layer_thicknesses 40 "
          "-layer1_type conformal -substrate 0.99956+0.00005i -tol 1e-4")
COATED = ("-period 1600 -wavelength 10 -angle 86 -surface_type sawtooth -surface_blaze 0.5 -surface_antiblaze 4 "
          "-layer_materials 0.985+0.001i,0.96+0.025i -layer_thicknesses 8,4 -layer_repeat 10 -layer1_type conformal "
          "-layer2_type conformal -substrate 0.99+0.02i -tol 1e-3")


def sawtooth(wavelengths: int) -> str:
    return f"-period {wavelengths + 0.3} -surface_type sawtooth -surface_blaze 2 -angle 70 -tol 1e-6"


def deep_sine(periods: int) -> str:
    return f"-period 1.7 -angle 30 -substrate 1.5 -surface_type sine -surface_amplitude {0.85 * periods} -tol 1e-4"


def ripple(wavelengths: int) -> str:
    return f"-period {wavelengths + 0.3} -surface_type sine -surface_amplitude 0.3 -substrate 1.5 -angle 70 -tol 1e-6"


def long_cells(solver: Solver, _: Curves) -> None:
    problems = {"Grooves in a wafer 0.5 mm thick": WAFER, "A sine in glass, 100 periods deep": deep_sine(100),
                "A sawtooth of 1,000 wavelengths": sawtooth(1000), "A gold-coated grating at 1 keV": X_RAYS,
                "A blaze under 20 layers": COATED}
    families: dict[str, tuple[int, Callable[[int], str]]] = {
        "Periods of depth": (100, deep_sine), "Wavelengths in a period, on glass": (100, ripple),
        "Wavelengths in a sawtooth": (100, sawtooth)}

    def rows() -> Iterator[list[object]]:
        for title, options in problems.items():
            run = solver.time(f"{options} -orders_only")
            yield [title, f"{run.summary['parameters']['tol']:.0e}", f"{run.summary['error_estimate']:.0e}",
                   f"{run.seconds:.2f}", f"{run.megabytes:.0f}"]

    def growth() -> Iterator[list[object]]:
        for name, (size, options) in families.items():
            small, large = (solver.time(f"{options(own)} -orders_only") for own in (size, 10 * size))
            yield [name, f"{size} to {10 * size}", f"{large.seconds:.2f}", f"{large.megabytes:.0f}",
                   f"{large.seconds / small.seconds:.1f}", f"{large.megabytes / small.megabytes:.1f}"]
    print_table("Long, tall and thick cells", ["Problem", "-tol", "Estimate", "Seconds", "MB"], rows())
    print_table("Ten times the cell", ["Size", "From and to", "Seconds", "MB", "Time grows", "Memory grows"], growth())
