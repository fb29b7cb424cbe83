"""A sweep of several parameters, as maps over two of them."""
import textwrap
from functools import partial
from typing import Iterator

import numpy as np

from ..axes import swept_axes, swept_shape
from ..errors import InputError
from .columns import describe_columns, matching_columns
from .panel import Array, Axes, Choices, Group, Panel, cell_edges
from .quantities import in_words
from .sweep import Curves, axis_label, family_curves, incidence_columns, incidence_count

MOST_MAPS = 6  # of one family
MOST_COLUMNS = 24  # that --curves may choose
LABEL_WIDTH = 50  # characters that fit along a colour bar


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
        for (quantity, notes), values in zip(describe_columns(sweep, columns), columns.values()):
            yield Panel("curves", partial(draw_map, sweep, values, ", ".join([quantity, *notes]), False))
        return
    incidence = choices.incidence or 0
    columns = incidence_columns(sweep, incidence)
    for prefix in "", f"directions_{incidence // 2}_":
        for name in "psi", "delta":
            if (angles := columns.get(f"{prefix}polarimetry_0_{name}")) is not None:
                quantity = f"{in_words(name)} of order 0 (degrees)"
                yield Panel("ellipsometry", partial(draw_map, sweep, angles, quantity, False))
    for family, quantity, curves in family_curves(sweep, columns):
        for label, values in strongest(curves).items():
            words = ", ".join(filter(None, (quantity, label)))
            yield Panel(family.name, partial(draw_map, sweep, values, words, family.logarithmic))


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
    axes.figure.colorbar(drawn, ax=axes, label=textwrap.fill(quantity, LABEL_WIDTH))
    axes.set(xlabel=axis_label(sweep, across), ylabel=axis_label(sweep, up))
