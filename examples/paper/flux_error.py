"""The paper's E_rel: the error of the scattered field's scaled flux on -1/2 < x1 < 1/2, in the maximum norm."""
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray
from scipy.special import hankel1

from laboratory import Solve

Array = NDArray[Any]

ROUNDING = 1e-14


@dataclass(frozen=True)
class Segment:
    """Points and upward unit normals are complex numbers x1 + i x2."""
    points: Array
    normals: Array
    weights: Array
    total_flux: Array


def wavenumber(solve: Solve) -> float:
    parameters = solve["parameters"].attrs
    return float(2 * np.pi * parameters["index"] / parameters["wavelength"])


def surface_slope(solve: Solve, x1: Array) -> Array:
    """On the central period, which is flat in all the examples but the sine without a defect."""
    surface = solve["parameters/surface"].attrs
    if surface["type"] != "sine" or solve["parameters/defect"].attrs["type"] != "none":
        return np.zeros_like(x1)
    return np.asarray(2 * np.pi * surface["amplitude"] * np.cos(2 * np.pi * x1 + surface["phase"]))


def central_segment(solve: Solve) -> Segment:
    table = solve["surface_flux"]
    inside = np.abs(table["x1"][()]) < 0.5 + ROUNDING  # graded nodes can round onto a corner
    x1, x2, weights, flux = (table[name][()][inside] for name in ("x1", "x2", "weight", "value"))
    normals = 1j - surface_slope(solve, x1)
    return Segment(x1 + 1j * x2, normals / np.abs(normals), weights, flux)


def source_flux(k: float, source: complex, segment: Segment) -> Array:
    offsets = segment.points - source
    cosines = (offsets * segment.normals.conj()).real / np.abs(offsets)
    return np.asarray(-0.25j * k * hankel1(1, k * np.abs(offsets)) * cosines)


def incident_flux(solve: Solve, segment: Segment) -> Array:
    k = wavenumber(solve)
    if "source" in solve:
        return source_flux(k, complex(*solve["source"]), segment)
    turn = np.exp(1j * solve.attrs["theta"])  # takes the direction of travel to the x1 axis
    return np.asarray(1j * k * (turn * segment.normals).real * np.exp(1j * k * (turn * segment.points).real))


def scaled_scattered_flux(solve: Solve) -> Array:
    segment = central_segment(solve)
    return np.asarray(segment.weights * (segment.total_flux - incident_flux(solve, segment)))


def relative_error(computed: Array, exact: Array) -> float:
    """Over the points where the exact value is finite."""
    known = np.isfinite(exact)
    return float(np.abs(computed[known] - exact[known]).max() / np.abs(exact[known]).max())


def error_against_image(solve: Solve) -> float:
    """For a source above the flat mirror."""
    segment = central_segment(solve)
    exact = -segment.weights * source_flux(wavenumber(solve), complex(*solve["source"]).conjugate(), segment)
    return relative_error(scaled_scattered_flux(solve), exact)


def error_against(solve: Solve, reference: Solve) -> float:
    own, other = central_segment(solve).points, central_segment(reference).points
    if own.shape != other.shape or np.abs(own - other).max() > ROUNDING:
        raise ValueError(f"{solve.filename} and {reference.filename} have different flux nodes")
    return relative_error(scaled_scattered_flux(solve), scaled_scattered_flux(reference))
