"""Band diagrams: frequency against Bloch wavenumber, from a sweep over the wavelength."""
from functools import partial
from typing import Iterator

import numpy as np

from .archive import incidences, members, wavelength_in_medium
from .panel import Array, Axes, Group, Panel, add_legend

LEAST_MODULUS = 0.9  # of an eigenvalue that counts as near the unit circle
STYLES = {"guided": ("o", "crimson"), "lossy": ("s", "darkorange"), "leaky": ("^", "tab:blue"), "stopped": ("x", "0.3")}


def dispersion_panels(sweep: Group) -> Iterator[Panel]:
    """One for each side of a junction, whose names have a prefix."""
    if sweep["sweep"].attrs["parameter"] != "wavelength":
        return
    points = [point for point in members(sweep["points"])
              if point.attrs["outcome"] != "failed" and point.attrs.get("solved", True)]
    for side in ["", "junction_"][:1 + ("junction" in sweep["parameters"])]:
        if len({period(point, side) for point in points}) > 1:  # a flat stack, whose cells go with the wavelength
            continue
        if any("spectrum" in point or modes(point, side) for point in points):
            yield Panel("dispersion", partial(draw_dispersion, points, side))


def period(point: Group, side: str) -> float:
    return float(point["discretisation"].attrs.get(f"{side}cell_width", point["parameters"].attrs["period"]))


def frequency(point: Group, side: str) -> float:
    return period(point, side) / wavelength_in_medium(point)


def fold(turns: Array) -> Array:
    """Into [0, 1/2]: by reciprocity each wave has a twin with the opposite wavenumber."""
    return np.asarray(np.abs(turns - np.round(turns)))


def modes(point: Group, side: str) -> list[tuple[str, float]]:
    """The kind and the Bloch wavenumber of each."""
    if f"{side}modes" in point:
        return [(mode.attrs["kind"], mode.attrs["bloch_wavenumber"]) for mode in members(point[f"{side}modes"])]
    table = incidences(point)[0].get(f"{side.replace('_', '/')}guided_modes/bloch_wavenumber", [])
    return [("guided", wavenumber) for wavenumber in table]


def axial_index(point: Group) -> float:
    return float([*incidences(point), point["parameters"]][0].attrs.get("axial_index", 0))


def draw_light_lines(points: list[Group], side: str, axes: Axes) -> None:
    """That of the cover, and that of a transparent substrate. An axial index leaves less of k across the grooves."""
    frequencies = np.array([frequency(point, side) for point in points])
    parts = [part.attrs for part in members(points[0].get("parts", {}))]
    cover, axial = parts[0]["n"] if parts else points[0]["parameters"].attrs["index"], axial_index(points[0])
    indices = {"light line": cover}
    indices.update({"in the substrate": part["n"] for part in parts
                    if part["name"] == "substrate" and part.get("k") == 0 and part["n"] != cover})
    ratios = {label: np.sqrt(index**2 - axial**2) / cover for label, index in indices.items() if index > abs(axial)}
    for (label, ratio), style in zip(ratios.items(), ("--", ":")):
        low, high = 0.95 * frequencies.min() * ratio, 1.05 * frequencies.max() * ratio
        corners = np.r_[low, np.arange(np.ceil(2 * low), 2 * high) / 2, high]
        axes.plot(fold(corners), corners / ratio, color="0.4", linestyle=style, linewidth=1, label=label)


def draw_eigenvalues(points: list[Group], side: str, axes: Axes) -> None:
    name = "left" if "junction" in points[0]["parameters"] and not side else "right"
    spectra = [point[f"spectrum/{name}/eigenvalues/value"][()] for point in points]
    eigenvalues = np.concatenate(spectra)
    frequencies = np.repeat([frequency(point, side) for point in points], [len(spectrum) for spectrum in spectra])
    near = np.abs(eigenvalues) >= LEAST_MODULUS
    dots = axes.scatter(fold(np.angle(eigenvalues[near]) / (2 * np.pi)), frequencies[near], s=9,
                        c=np.abs(eigenvalues[near]), cmap="viridis_r", vmin=LEAST_MODULUS, vmax=1,
                        label=f"eigenvalues of $R^{'+' if name == 'right' else '-'}$")
    axes.figure.colorbar(dots, ax=axes, label="modulus of the eigenvalue")


def draw_dispersion(points: list[Group], side: str, axes: Axes) -> None:
    draw_light_lines(points, side, axes)
    if "spectrum" in points[0]:
        draw_eigenvalues(points, side, axes)
    for kind, (marker, colour) in STYLES.items():
        dots = np.array([(wavenumber * period(point, side) / (2 * np.pi), frequency(point, side))
                         for point in points for own, wavenumber in modes(point, side) if own == kind])
        if len(dots):
            axes.plot(fold(dots[:, 0]), dots[:, 1], marker, color=colour, fillstyle="none", label=f"{kind} modes")
    axes.set(xlabel=r"Bloch wavenumber $|\beta| T / 2\pi$", ylabel=r"frequency $k T / 2\pi$", xlim=(-0.01, 0.51),
             title="Dispersion" + " right of the junction" * bool(side))
    add_legend(axes)
