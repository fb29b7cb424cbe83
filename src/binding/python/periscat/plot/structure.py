"""The structure alone, as the program understood it."""
from functools import partial
from typing import Iterator

import numpy as np

from .field import ASPECTS
from .outline import draw_outline
from .panel import Array, Axes, Group, Panel, add_legend

MARKS = {"source": {"marker": "*", "color": "gold", "markeredgecolor": "black", "markersize": 11},
         "probes": {"marker": "+", "color": "tab:blue"}}


def outline(file: Group, axis: str) -> Array:
    return np.asarray(file["edges" if len(file.get("edges/x1", ())) else "surface"][axis][()])


def points_in_view(file: Group, name: str) -> Array:
    points = np.reshape(file["parameters"].get(name, []), (-1, 2))
    x1 = outline(file, "x1")
    return np.asarray(points[(points[:, 0] >= x1.min()) & (points[:, 0] <= x1.max())])


def window(file: Group) -> tuple[float, float, float, float]:
    x1 = outline(file, "x1")
    x2 = np.concatenate([outline(file, "x2"), *(points_in_view(file, name)[:, 1] for name in MARKS)])
    margin = 0.25 * (np.ptp(x2) or file["profiles/surface"].attrs["period"])
    return x1.min(), x1.max(), x2.min() - margin, x2.max() + margin


def structure_panels(file: Group) -> Iterator[Panel]:
    left, right, bottom, top = window(file)
    aspect = float(np.clip((top - bottom) / (right - left), *ASPECTS))
    yield Panel("structure", partial(draw_structure, file), aspect=aspect)


def draw_structure(file: Group, axes: Axes) -> None:
    left, right, bottom, top = window(file)
    draw_outline(axes, file, np.array([left, right, bottom, top]), tinted=True)
    if "defect" in file["profiles"]:
        axes.axvspan(*file["profiles/defect/span"][()], color="tab:orange", alpha=0.15, zorder=1.5 * ("edges" in file),
                     label="defect")
    if "junction" in file["parameters"]:
        axes.axvline(file["parameters/junction"].attrs["at"], color="tab:red", linestyle=":", label="joint")
    for name, style in MARKS.items():
        if len(points := points_in_view(file, name)):
            axes.plot(*points.T, linestyle="", label=name, **style)
    unit = f" ({file['parameters'].attrs['unit']})" if "unit" in file["parameters"].attrs else ""
    to_scale = ASPECTS[0] <= (top - bottom) / (right - left) <= ASPECTS[1]
    axes.set(xlim=(left, right), ylim=(bottom, top), xlabel=f"$x_1${unit}", ylabel=f"$x_2${unit}",
             aspect="equal" if to_scale else "auto")
    figures = "Period {period:g}, depth {depth:g}, {corners} corners".format(**file["profiles/surface"].attrs)
    axes.set_title(figures + ("" if to_scale else "; heights not to scale"))
    add_legend(axes)
