"""Draws a fit: a column for each result, with the data and the fit above, and the residuals below."""
import re
from typing import Any, Callable, Mapping, Optional

import numpy as np

from ..measurements import Array, Measurement
from .panel import add_legend
from .quantities import Units, describe_column

COLUMNS = 3  # at most, side by side
SIZE = 5.0, 4.5  # inches, of each
TABLE = r"(orders|polarimetry|modes|probes|far_field|fluxes|resonances)\."  # named without a row
SPELLINGS = {".value": "", ".real": "_re", ".imag": "_im", "].": "_", "]": "", "[": "_", ".": "_"}  # in this order


def abscissae(points: list[tuple[Any, ...]]) -> Array:
    """The points themselves if they are numbers, and otherwise their count."""
    if all(len(point) == 1 and isinstance(point[0], (int, float, np.integer, np.floating)) for point in points):
        return np.array(points, float)[:, 0]
    return np.arange(len(points), dtype=float)


def describe_result(name: str, units: Units) -> tuple[str, list[str]]:
    """As describe_column(), for a name in Python's spelling. An index at its end counts entries, and not orders."""
    stem = re.sub(r"(\[[^]]*\])+$", "", name)
    indices = [int(index) for index in re.findall(r"-?\d+", name.removeprefix(stem))]
    if stem.endswith("].mueller") and len(indices) == 2:
        stem, indices = f"{stem}_{indices[0] % 4 + 1}{indices[1] % 4 + 1}", []
    column = re.sub(TABLE, r"\1[*].", stem)
    for spelling in SPELLINGS.items():
        column = column.replace(*spelling)
    quantity, notes = describe_column(column, units)
    return quantity, notes + [f"entry {', '.join(map(str, indices))}"] * bool(indices)


def draw_measurement(axes: Any, own: Measurement, residuals: Array, places: Array, xlabel: str) -> None:
    """A lone solve's entries lie along the axis. With several points, each entry has a curve."""
    if len(places) == 1:
        places = np.arange(own.data.size, dtype=float)
    order = np.argsort(places)
    curves = (np.reshape(array, (len(places), -1))[order].T for array in (own.data, own.uncertainty, residuals))
    several = own.data.size > len(places)
    for number, (data, spread, gaps) in enumerate(zip(*curves)):
        spread = np.where(np.isnan(data), np.nan, spread)
        axes[0].errorbar(places[order], data, spread, fmt=".", color=f"C{number}", label=None if number else "data")
        axes[0].plot(places[order], data + gaps * spread, "-" if len(places) > 1 else "x", color=f"C{number}",
                     linewidth=1, label=f"fitted, entry {number}" if several else "fitted")
        axes[1].plot(places[order], gaps, ".", color=f"C{number}")
    add_legend(axes[0], "medium")
    axes[1].axhspan(-1, 1, color="0.9", zorder=0)
    axes[1].set(xlabel=xlabel, ylabel="residual, in σ")


def fit_figure(data: list[Measurement], residuals: Mapping[str, Array], points: list[tuple[Any, ...]], xlabel: str,
               length_unit: Optional[str], new_figure: Callable[..., Any]) -> Any:
    columns = min(len(data), COLUMNS)
    rows = -(-len(data) // columns)
    figure = new_figure(figsize=(SIZE[0] * columns, SIZE[1] * rows), constrained_layout=True)
    for own, part in zip(data, figure.subfigures(rows, columns, squeeze=False).flat):
        axes = part.subplots(2, sharex=True, gridspec_kw={"height_ratios": (3, 1)})
        draw_measurement(axes, own, residuals[own.name], abscissae(points), xlabel)
        quantity, notes = describe_result(own.name, Units(length_unit))
        axes[0].set(ylabel=quantity, title=", ".join(notes))
    return figure
