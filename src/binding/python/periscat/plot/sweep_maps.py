"""A sweep of several parameters, as maps over two of them."""
from functools import partial
from typing import Iterator

import numpy as np

from ..axes import swept_axes, swept_shape
from ..errors import InputError
from .panel import Array, Axes, Choices, Group, Panel, cell_edges
from .sweep import FAMILIES, Curves, axis_label, family_curves, incidence_columns, incidence_count, matching_columns

MOST_MAPS = 6  # of one family
MOST_COLUMNS = 24  # that --curves may choose
ANGLES = {"psi": "ψ", "delta": "Δ"}


def shown_axes(sweep: Group) -> list[str]:
    """The last two that vary, the one that runs up first."""
    axes = swept_axes(sweep)
    chosen = sorted(axes, key=lambda name: bool(np.ptp(axes[name])))[-2:]
    return [name for name in axes if name in chosen]


def strongest(curves: Curves) -> Curves:
    """Those with the greatest peaks, in their own order."""
    kept = sorted(curves, key=lambda label: float(np.nanmax(curves[label])))[-MOST_MAPS:]
    return {label: values for label, values in curves.items() if label in kept}


def map_panels(sweep: Group, choices: Choices) -> Iterator[Panel]:
    if choices.curves:
        columns = matching_columns(sweep, choices.curves)
        if len(columns) > MOST_COLUMNS:
            raise InputError(f"--curves matches {len(columns)} columns, and each gets a map; choose {MOST_COLUMNS} "
                             "at most")
        yield from (Panel("curves", partial(draw_map, sweep, values, name, False)) for name, values in columns.items())
        return
    incidence = choices.incidence or 0
    columns = incidence_columns(sweep, incidence)
    for prefix in "", f"directions_{incidence // 2}_":
        for name, symbol in ANGLES.items():
            if (values := columns.get(f"{prefix}polarimetry_0_{name}")) is not None:
                yield Panel("ellipsometry", partial(draw_map, sweep, values, f"{symbol} of order 0 (degrees)", False))
    for family in FAMILIES:
        for label, values in strongest(family_curves(family, columns)).items():
            quantity = ", ".join(filter(None, (family.quantity, label)))
            yield Panel(family.name, partial(draw_map, sweep, values, quantity, family.logarithmic))


def maps_title(sweep: Group, choices: Choices) -> str:
    """The incidence if there are several, and the parameters that are held."""
    count, shown = incidence_count(sweep), shown_axes(sweep)
    notes = [f"Incidence {choices.incidence or 0} of 0 to {count - 1}"] if count > 1 and not choices.curves else []
    if not sweep["sweep"].attrs["together"]:
        notes += [f"{name} = {values[0]:g}" for name, values in swept_axes(sweep).items() if name not in shown]
    return ", ".join(notes)


def draw_map(sweep: Group, values: Array, quantity: str, logarithmic: bool, axes: Axes) -> None:
    lists, (up, across) = swept_axes(sweep), shown_axes(sweep)
    if logarithmic:
        values, quantity = np.log10(np.where(values > 0, values, np.nan)), f"log₁₀ of the {quantity}"
    if sweep["sweep"].attrs["together"]:
        drawn = axes.scatter(lists[across], lists[up], c=values, s=np.clip(2e4 / len(values), 1, 36), rasterized=True)
    else:
        held = tuple(slice(None if name in (up, across) else 1) for name in lists)
        plane = values.reshape(swept_shape(sweep))[held].reshape(len(lists[up]), len(lists[across]))
        (x, columns), (y, rows) = (np.unique(lists[name], return_index=True) for name in (across, up))
        drawn = axes.pcolormesh(cell_edges(x), cell_edges(y), plane[np.ix_(rows, columns)], rasterized=True)
    axes.figure.colorbar(drawn, ax=axes, label=quantity)
    axes.set(xlabel=axis_label(sweep, across), ylabel=axis_label(sweep, up))
