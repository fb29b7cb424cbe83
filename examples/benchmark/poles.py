"""What a resonance costs beside an ordinary solve, and what a band diagram costs."""
from typing import Iterator

from paper_examples import Curves
from timing import Solver, print_table

TOLERANCE = 1e-9
SINE_SLAB = "-surface_type sine -surface_amplitude 0.05 -layer_materials 2 -layer_thicknesses 0.4 -substrate 1.45"
GROOVE = "-polarization tm -defect_type binary -defect_depth 1 -defect_width 0.2"
ROD = "-substrate 1 -body1_type circle -body1_radius 0.5 -body1_material 3.5"
# The structure, and a window that holds one pole.
POLES = {"A slab with a sine on it": (SINE_SLAB, "-resonances 1.71,1.8 -resonance_q 20 -bloch_wavenumber 0.3"),
         "A groove in a conductor, TM": (GROOVE, "-resonances 4.62,4.88 -resonance_q 4.1"),
         "A lone rod": (ROD, "-resonances 2.7,2.85 -resonance_q 4.5")}
# Four bands lie in this window at every wavenumber.
BANDS = "-resonances 0.87,1.85 -resonance_q 100 -sweep bloch_wavenumber -sweep_values 0:0.3:50"


def poles(solver: Solver) -> Iterator[list[object]]:
    for title, (structure, window) in POLES.items():
        search = solver.time(f"{structure} {window} -tol {TOLERANCE}")
        (pole,) = search.summary["resonances"]
        plain = solver.time(f"{structure} -wavelength {pole['wavelength']} -angle 10 -tol {TOLERANCE}")
        yield [title, f"{pole['q']:.3g}", f"{pole['error']:.0e}", f"{search.seconds:.2f}", f"{plain.seconds:.2f}",
               f"{search.seconds / plain.seconds:.1f}"]


def bands(solver: Solver) -> list[object]:
    run = solver.time(f"{SINE_SLAB} {BANDS} -tol {TOLERANCE}")
    curves = run.summary["curves"]
    names = [name for name in curves[0] if name.startswith("bands_") and name.endswith("_wavelength")]
    return [len(curves), len(names), sum(row[name] is not None for row in curves for name in names),
            f"{max(row['error_estimate'] for row in curves):.0e}", f"{run.seconds:.1f}"]


def resonances(solver: Solver, _: Curves) -> None:
    print_table(f"One resonance, at -tol {TOLERANCE:.0e}",
                ["Structure", "Q", "Estimate", "Seconds", "A plane wave, seconds", "Ratio"], poles(solver))
    print_table(f"A band diagram of the slab, at -tol {TOLERANCE:.0e}",
                ["Wavenumbers", "Bands", "Poles", "Estimate", "Seconds"], [bands(solver)])
