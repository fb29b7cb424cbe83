"""Find the width, the height and the wall angle of lines etched in silica, from psi and Delta at 40 wavelengths.

The data in fit_line.txt are synthetic; put your own measurement in their place. With --simulate, that file is first
made again, by fine solves with noise added. Lengths are in nanometres, and angles in degrees.
"""
import sys
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

import periscat

DATA = Path(__file__).with_suffix(".txt")
TRUTH, GUESS = np.array([70, 80, 84.]), np.array([75, 75, 86.])  # the width at half height, the height, the wall angle
BOUNDS = [(40, 100), (40, 120), (75, 90)]
PSI_NOISE, DELTA_NOISE = 0.01, 0.03
PERIOD = 150
SETUP: dict[str, Any] = dict(unit="nm", period=PERIOD, substrate="silica", angle=65, polarization="both",
                             orders_only=True)


def lines(x: NDArray[np.float64], wavelength: float) -> dict[str, Any]:
    """A Trapezoid is the groove between two lines. All three parameters move its two widths."""
    width, height, wall_angle = x
    lean = height / np.tan(np.radians(wall_angle))
    return dict(surface=periscat.Trapezoid(height, PERIOD - width + lean, PERIOD - width - lean), wavelength=wavelength)


def simulate() -> None:
    wavelengths, noise = np.linspace(410, 800, 40), np.random.default_rng(1)
    exact = [periscat.solve(**SETUP, **lines(TRUTH, wavelength), tol=1e-7).polarimetry[0] for wavelength in wavelengths]
    psi = noise.normal([order.psi for order in exact], PSI_NOISE)
    delta = noise.normal([order.delta for order in exact], DELTA_NOISE)
    np.savetxt(DATA, np.column_stack([wavelengths, psi, delta]), fmt=["%.0f", "%.4f", "%.4f"],
               header="Synthetic, from fit_line.py --simulate. Columns: wavelength in nm, psi and Delta in degrees.")


def fit(rows: NDArray[np.float64], guess: NDArray[np.float64]) -> periscat.Fit:
    """The tolerance is loose because it also covers the derivatives. Psi and Delta come out well within the noise."""
    wavelengths, psi, delta = rows.T
    measured = {"polarimetry[0].psi": (psi, PSI_NOISE), "polarimetry[0].delta": (delta, DELTA_NOISE)}
    return periscat.fit(lines, guess, measured, points=wavelengths, bounds=BOUNDS, tol=0.1, **SETUP)


def main() -> None:
    if "--simulate" in sys.argv:
        simulate()
    rows = np.loadtxt(DATA)
    rough = fit(rows[[0, len(rows) // 2, -1]], GUESS)  # three wavelengths take the long steps
    found = fit(rows, rough.values)
    for name, value, deviation in zip(("width", "height", "wall angle"), found.values, found.deviations):
        print(f"{name} {value:.3f} +- {deviation:.3f}")
    print(f"chi squared {found.chi_squared:.1f}, of {2 * len(rows)} data")
    found.plot("fit_line.png", xlabel="wavelength, in nm", dpi=80)


if __name__ == "__main__":
    main()
