"""Checks the row for nannos, an RCWA code, in share/doc/conventions.md.

The grating is a lossy staircase on glass, so no symmetry hides a wrong sign. nannos's x, y and z are x1, x3 and -x2.
It needs conda-forge's nannos and h5py. It was run with nannos 2.6.0, pyvista 0.46.5 and VTK 9.5.2.
"""
import sys
from typing import Any, Iterator

import nannos  # type: ignore[import]
import numpy as np
from numpy.typing import NDArray

import periscat

WAVELENGTH, ANGLE, FILM, GLASS = 0.55, 20, 2 + 0.1j, 1.5  # the period is 1
STEP, WIDTHS = 0.15, (0.25, 0.625, 1)  # from the top down, each step fills 0 < x1 < width
PROFILE = [(-0.125, -2 * STEP), (0, -2 * STEP), (0, 0), (WIDTHS[0], 0), (WIDTHS[0], -STEP), (WIDTHS[1], -STEP),
           (WIDTHS[1], -2 * STEP), (0.875, -2 * STEP)]
DEPTH = STEP * len(WIDTHS)
HARMONICS, SAMPLES = 161, 2**17
TOLERANCE = 1e-3  # for the harmonics that nannos leaves out; a wrong sign gives 0.4 or more in an amplitude
# Each wave's azimuth, nannos's polarisation angle psi, and our keywords.
WAVES: dict[str, tuple[float, float, dict[str, Any]]] = {
    "TE": (0, 90, dict(polarization="te")),
    "TM": (0, 0, dict(polarization="tm")),
    "s at azimuth 35": (35, 90, dict(azimuth=35, polarization="s")),
    "p at azimuth 35": (35, 0, dict(azimuth=35, polarization="p")),
    "psi 30 at azimuth -35": (-35, 30, dict(azimuth=-35, jones=(np.sin(np.pi / 6), np.cos(np.pi / 6))))}


def simulate(azimuth: float, psi: float) -> Any:
    lattice = nannos.Lattice(1.0, discretization=SAMPLES)
    x = np.arange(SAMPLES)[:, None] / SAMPLES
    steps = [lattice.Layer(f"step {width}", STEP, np.where(x < width, FILM**2, 1)) for width in WIDTHS]
    layers = [lattice.Layer("Superstrate", epsilon=1), *steps, lattice.Layer("Substrate", epsilon=GLASS**2)]
    return nannos.Simulation(layers, nannos.PlaneWave(WAVELENGTH, (ANGLE, azimuth, psi)), HARMONICS, "tangent")


def amplitude(order: Any, azimuth: float, keywords: dict[str, Any], reflected: bool) -> NDArray[np.complex128]:
    """Our order as nannos gives it: E along x, y and z, scaled by power, at the top or the bottom of the stack."""
    index, a, f = 1 if reflected else GLASS, np.radians(ANGLE), np.radians(azimuth)
    along, axial = np.sin(a) * np.cos(f) + order.number * WAVELENGTH, np.sin(a) * np.sin(f)  # wavenumbers over k0
    vertical = np.sqrt(index**2 - along**2 - axial**2)
    direction = np.array([along, axial, -vertical if reflected else vertical]) / index
    s_vector = np.sign(np.sin(a) + order.number * WAVELENGTH) * np.array([-axial, along, 0]) / np.hypot(along, axial)
    if "azimuth" in keywords:
        s, p = order.s, order.p
    else:
        s, p = (order.value, 0) if keywords["polarization"] == "te" else (0, order.value / index)
    phase = 1 if reflected else np.exp(2j * np.pi / WAVELENGTH * vertical * DEPTH)
    return np.asarray((s * s_vector + p * np.cross(s_vector, direction)) * phase * np.sqrt(vertical / np.cos(a)))


def differences(azimuth: float, psi: float, keywords: dict[str, Any]) -> Iterator[tuple[float, float]]:
    """For each reflected and transmitted order, how far the two codes' efficiencies and amplitudes differ."""
    result = periscat.solve(surface=periscat.Polyline(PROFILE), layers=[periscat.Layer(FILM, DEPTH)], substrate=GLASS,
                            wavelength=WAVELENGTH, angle=ANGLE, orders_only=True, tol=1e-7, **keywords)
    simulation = simulate(azimuth, psi)
    efficiencies = simulation.diffraction_efficiencies(orders=True)
    amplitudes = simulation.diffraction_efficiencies(orders=True, complex=True)
    for side, orders in enumerate([result.orders, result.transmitted_orders]):
        for number in orders.number:
            order, place = orders[number], simulation.get_order_index(int(number))
            yield (abs(order.efficiency - efficiencies[side][place]),
                   np.abs(amplitude(order, azimuth, keywords, side == 0) - amplitudes[side][:, place]).max())


def main() -> None:
    print(f"nannos {nannos.__version__} with {HARMONICS} harmonics: the largest differences from periscat")
    largest = {name: np.max(list(differences(*wave)), axis=0) for name, wave in WAVES.items()}
    for name, (in_efficiency, in_amplitude) in largest.items():
        print(f"{name:22} efficiency {in_efficiency:.1e}   amplitude {in_amplitude:.1e}")
    if not np.max(list(largest.values())) < TOLERANCE:
        sys.exit(f"The codes differ by more than {TOLERANCE}.")


if __name__ == "__main__":
    main()
