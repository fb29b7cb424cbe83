"""What an adaptive sweep costs, and how far it is from plain solves."""
from typing import Any, Iterator

from paper_examples import Curves
from timing import Solver, print_table

RODS = "-substrate 1 -body1_type circle -body1_radius 0.3 -body1_center 0,0.5 -body1_material 2 -body1_periodic"
GROOVES = "-surface_type binary -surface_depth 0.3 -surface_width 0.5 -substrate 1.5"
# The options, the wavelengths and the tolerance.
SPECTRA = {"Rods at 3°, three resonances": (f"{RODS} -angle 3", "1.06:1.6:2000", 1e-10),
           "The same at 0.01°": (f"{RODS} -angle 0.01", "1.06:1.6:2000", 1e-6),
           "Grooves in glass, across a Wood anomaly": (f"{GROOVES} -angle 20", "0.71:0.93:1000", 1e-4)}
CHECKED = 50  # about so many of the interpolated points are also solved
FAINTEST_ORDER = 1e-3  # the least scale of the orders' error


def amplitudes(row: dict[str, Any], table: str) -> list[complex]:
    return [complex(row[name], row[name.removesuffix("re") + "im"]) for name in sorted(row)
            if name.startswith(table) and name.endswith("_re") and row[name] is not None]


def error(row: dict[str, Any], plain: dict[str, Any]) -> float:
    """As the estimate measures it."""
    pairs = [(amplitudes(row, table), amplitudes(plain, table)) for table in ("orders", "transmitted_orders")]
    return max(abs(a - b) / max(FAINTEST_ORDER, *(abs(each) for each in theirs))
               for ours, theirs in pairs for a, b in zip(ours, theirs, strict=True))


def rows(solver: Solver) -> Iterator[list[object]]:
    for title, (structure, values, tolerance) in SPECTRA.items():
        options = f"{structure} -orders_only -tol {tolerance} -sweep wavelength -sweep_values"
        adaptive = solver.time(f"{options} {values} -sweep_adaptive")
        curves, sweep = adaptive.summary["curves"], adaptive.summary["sweep"]
        checked = [row for row in curves if not row["solved"]][::len(curves) // CHECKED]
        plain = solver.time(f"{options} {','.join(repr(row['wavelength']) for row in checked)}")
        yield [title, len(curves), f"{tolerance:.0e}", sweep["solves"],
               ", ".join(f"{line['width']:.0e}" for line in sweep["lines"]) or "none",
               f"{max(map(error, checked, plain.summary['curves'])):.0e}",
               f"{max(row['error_estimate'] for row in curves):.0e}", f"{adaptive.seconds:.2f}",
               f"{plain.seconds * len(curves) / len(checked):.0f}"]


def spectra(solver: Solver, _: Curves) -> None:
    print_table("Adaptive sweeps", ["Spectrum", "Points", "-tol", "Solves", "Widths of the lines found", "Difference",
                                    "Estimate", "Seconds", "Plain, scaled"], rows(solver))
