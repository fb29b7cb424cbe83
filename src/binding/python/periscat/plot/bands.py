"""A sweep of resonances: the band diagram, or each band's wavelength and Q against the parameter."""
from functools import partial
from typing import Iterator

import numpy as np
from matplotlib.colors import LogNorm

from ..bands import swept_bands
from .archive import members
from .panel import Array, Axes, Group, Panel, add_legend
from .quantities import with_unit
from .resonances import BOUND, mark_bound_states, set_q_axis
from .sweep import mark_failures, parameter_label

FLAT = 1e-12  # of the outline's width: an edge that rises by less is level
MOST_STARS = 3  # a band that is bound at more points is a guided one, and gets small marks


def band_panels(sweep: Group) -> Iterator[Panel]:
    solved = [point for point in members(sweep["points"]) if "resonances" in point]
    if not solved:
        return
    order = np.argsort(sweep["sweep/values"][()], kind="stable")
    values, bands = sweep["sweep/values"][()][order], {name: rows[order] for name, rows in swept_bands(sweep).items()}
    if sweep["sweep"].attrs["parameter"] == "bloch_wavenumber":
        yield Panel("bands", partial(draw_diagram, sweep, solved[0], values, bands))
    else:
        yield Panel("bands", partial(draw_wavelengths, sweep, values, bands["wavelength"]))
    yield Panel("q", partial(draw_q, sweep, values, bands["q"]))


def is_stack(point: Group) -> bool:
    """Whether all interfaces are flat, so that the field has one harmonic."""
    if "edges" not in point or any(name.startswith("body") for name in point["parameters"]):
        return False
    x1, x2, edge = (point["edges"][name][()] for name in ("x1", "x2", "edge"))
    return bool(np.all(np.abs(np.diff(x2)[np.diff(edge) == 0]) <= FLAT * np.ptp(x1)))


def half_spaces(point: Group) -> dict[str, float]:
    """The index across the grooves of the cover, and of a substrate that is neither a metal nor the same."""
    parameters = point["parameters"].attrs
    indices = {"light line": parameters["index"]}
    for part in (entry.attrs for entry in members(point.get("parts", {}))):
        if part["name"] == "substrate" and "n" in part and part["k"] < part["n"] != parameters["index"]:
            indices["in the substrate"] = part["n"]
    axial = parameters.get("axial_index", 0)
    return {label: np.sqrt(index**2 - axial**2) for label, index in indices.items() if index > abs(axial)}


def draw_light_lines(point: Group, values: Array, axes: Axes) -> None:
    """n k0 = |alpha + 2 pi m/T|, for each order m that reaches the window. NaN parts the orders."""
    step, highest = 2 * np.pi / point["parameters"].attrs["period"], 2 * np.pi / point["parameters/resonances"][0]
    for label, index in half_spaces(point).items():
        orders = [0] if is_stack(point) else range(int(np.ceil((-index * highest - values[-1]) / step)),
                                                   int(np.floor((index * highest - values[0]) / step)) + 1)
        corners = []
        for order in orders:
            alphas = np.array([values[0], np.clip(-order * step, values[0], values[-1]), values[-1], np.nan])
            corners += list(zip(alphas, np.abs(alphas + order * step) / index))
        axes.plot(*np.reshape(corners, (-1, 2)).T, color="0.4", linestyle="--" if label == "light line" else ":",
                  linewidth=1, label=label)


def draw_diagram(sweep: Group, point: Group, values: Array, bands: dict[str, Array], axes: Axes) -> None:
    k0, q = bands["value"].real, bands["q"]
    alphas = np.broadcast_to(values[:, None], q.shape)
    draw_light_lines(point, values, axes)
    for band, column in enumerate(k0.T):
        axes.plot(values, column, color="0.6", linewidth=0.8, label=f"_band {band}")
    if (finite := np.isfinite(q)).any():
        dots = axes.scatter(alphas[finite], k0[finite], c=q[finite], s=18, cmap="viridis", zorder=3,
                            norm=LogNorm(q[finite].min(), max(q[finite].max(), 10 * q[finite].min())))
        axes.figure.colorbar(dots, ax=axes, label="$Q$")
    if (bound := np.isinf(q)).any():
        size = {"markersize": 7} if bound.sum(axis=0).max() > MOST_STARS else {}
        axes.plot(alphas[bound], k0[bound], **{**BOUND, **size})
    mark_failures(sweep, axes)
    axes.set(xlabel=with_unit(r"Bloch wavenumber $\alpha$", sweep, "rad/"), ylabel=with_unit("Re $k_0$", sweep, "rad/"),
             ylim=2 * np.pi / point["parameters/resonances"][()][::-1], title="Bands")
    add_legend(axes)


def draw_bands(sweep: Group, values: Array, columns: Array, axes: Axes) -> None:
    for band, column in enumerate(columns.T):
        axes.plot(values, column, ".-", label=f"band {band}" if np.isfinite(column).any() else None)
    axes.update_datalim([(values[0], 1), (values[-1], 1)], updatey=False)  # also where there is no band
    mark_failures(sweep, axes)
    axes.set_xlabel(parameter_label(sweep))


def draw_wavelengths(sweep: Group, values: Array, wavelengths: Array, axes: Axes) -> None:
    draw_bands(sweep, values, wavelengths, axes)
    axes.set_ylabel(with_unit("wavelength", sweep))
    axes.ticklabel_format(axis="y", useOffset=False)
    add_legend(axes)


def draw_q(sweep: Group, values: Array, q: Array, axes: Axes) -> None:
    finite = np.isfinite(q)
    set_q_axis(axes, q, q[finite].min() / 2 if finite.any() else sweep["parameters"].attrs["resonance_q"])
    draw_bands(sweep, values, np.where(finite, q, np.nan), axes)
    mark_bound_states(axes, values[np.isinf(q).any(axis=1)])
    add_legend(axes)
