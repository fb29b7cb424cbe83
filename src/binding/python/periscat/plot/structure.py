"""The structure alone, as the program understood it."""
from functools import partial
from itertools import count, takewhile
from typing import Iterator, Optional

import numpy as np

from .field import ASPECTS
from .outline import draw_outline
from .panel import Array, Axes, Group, Panel, add_legend
from .quantities import with_unit

MARKS = {"source": {"marker": "*", "color": "gold", "markeredgecolor": "black", "markersize": 11},
         "probes": {"marker": "+", "color": "tab:blue"}}
FACE_MARGIN = 0.08  # of the width: the least that is shown of an incoherent layer

Window = tuple[float, float, float, float]


def outline(file: Group, axis: str) -> Array:
    return np.asarray(file["edges" if len(file.get("edges/x1", ())) else "surface"][axis][()])


def points_in_view(file: Group, name: str) -> Array:
    points = np.reshape(file["parameters"].get(name, []), (-1, 2))
    x1 = outline(file, "x1")
    return np.asarray(points[(points[:, 0] >= x1.min()) & (points[:, 0] <= x1.max())])


def incoherent_layers(file: Group) -> dict[str, float]:
    """The x2 halfway through each, from the top down."""
    layers, middles, level = file["parameters"], {}, 0.0
    for name in takewhile(layers.__contains__, (f"layer{number}" for number in count(1))):
        level -= layers[name].attrs["thickness"]
        if layers[name].attrs.get("incoherent"):
            middles[name] = level + layers[name].attrs["thickness"] / 2
    return middles


def window(file: Group, highest: float, lowest: float) -> Window:
    """Round all that lies between two heights."""
    x1 = outline(file, "x1")
    x2 = np.concatenate([outline(file, "x2"), *(points_in_view(file, name)[:, 1] for name in MARKS)])
    x2 = x2[(lowest < x2) & (x2 < highest)]
    margin = 0.25 * (np.ptp(x2) or file["profiles/surface"].attrs["period"])
    if np.isfinite([lowest, highest]).any():
        margin = max(margin, FACE_MARGIN * np.ptp(x1))
    return x1.min(), x1.max(), max(x2.min() - margin, lowest), min(x2.max() + margin, highest)


def structure_panels(file: Group) -> Iterator[Panel]:
    """Incoherent layers are too thick to draw, so each face between them has a panel of its own."""
    middles = incoherent_layers(file)
    heights = [np.inf, *middles.values(), -np.inf]
    for face, above in enumerate([None, *middles]):
        left, right, bottom, top = box = window(file, heights[face], heights[face + 1])
        aspect = float(np.clip((top - bottom) / (right - left), *ASPECTS))
        yield Panel("structure", partial(draw_structure, file, box, above), aspect=aspect)


def surface_figures(file: Group) -> str:
    """Where nothing repeats, the surface's period is only a scale for drawing, and not the stated one."""
    surface = file["profiles/surface"].attrs
    if surface["depth"]:
        return "Period {period:g}, depth {depth:g}, {corners} corners".format(**surface)
    stated = surface["period"] == file["parameters"].attrs["period"]
    return "Flat surface" + (f", period {surface['period']:g}" if stated else "")


def draw_structure(file: Group, box: Window, above: Optional[str], axes: Axes) -> None:
    """`above` names the incoherent layer whose back this is."""
    left, right, bottom, top = box
    draw_outline(axes, file, np.array([left, right, bottom, top]), tinted=True)
    if "defect" in file["profiles"]:
        axes.axvspan(*file["profiles/defect/span"][()], color="tab:orange", alpha=0.15, zorder=1.5 * ("edges" in file),
                     label="defect")
    if "junction" in file["parameters"]:
        axes.axvline(file["parameters/junction"].attrs["at"], color="tab:red", linestyle=":", label="joint")
    for name, style in MARKS.items():
        if len(points := points_in_view(file, name)):
            axes.plot(*points.T, linestyle="", label=name, **style)
    to_scale = ASPECTS[0] <= (top - bottom) / (right - left) <= ASPECTS[1]
    axes.set(xlim=(left, right), ylim=(bottom, top), xlabel=with_unit("$x_1$", file), ylabel=with_unit("$x_2$", file),
             aspect="equal" if to_scale else "auto")
    figures = surface_figures(file)
    if above:
        figures = f"The back of {above}, which is incoherent and {file['parameters'][above].attrs['thickness']:g} thick"
        axes.ticklabel_format(axis="y", useOffset=False)
    axes.set_title(figures + ("" if to_scale else "; heights not to scale"))
    add_legend(axes)
