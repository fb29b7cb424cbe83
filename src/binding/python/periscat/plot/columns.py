"""The columns of a sweep that --curves chooses, with their labels."""
from fnmatch import fnmatchcase
from functools import partial
from typing import Sequence

import numpy as np

from ..axes import swept_axes
from ..errors import InputError
from ..jacobian import any_entries, parameter_names
from .archive import incidences, members, own_polarization
from .panel import MOST_STYLES, Axes, Group, Panel
from .quantities import GROUPS, describe_column, in_words, units_of
from .sweep import Curves, axis_label, draw_curves

MOST_QUANTITIES = 2  # that one axis names

Description = tuple[str, list[str]]  # a quantity and its notes


def matching_columns(sweep: Group, patterns: Sequence[str]) -> Curves:
    curves = {}
    for pattern in patterns:
        names = [name for name in sweep["curves"] if fnmatchcase(name, pattern)]
        if not names:
            raise InputError(f"--curves: no column matches '{pattern}'; the sweep's CSV table has their names")
        curves.update({name: sweep["curves"][name][()] for name in names})
    return curves


def fuller_notes(sweep: Group) -> dict[str, str]:
    """What the file adds to the numbers of far-field directions, incidences and parameters."""
    angles = [] if "far_field" in swept_axes(sweep) else np.degrees(sweep["parameters"].get("far_field", []))
    notes = {f"direction {index}": f"direction {index} at {angle:g}°" for index, angle in enumerate(angles)}
    point = next((point for point in members(sweep["points"]) if "parameters" in point), None)
    if point is None:
        return notes
    for index, incidence in enumerate(incidences(point)):
        note = GROUPS["incidences"].format(index)
        notes[note] = ", ".join(filter(None, (note, own_polarization(incidence))))
    for index, name in enumerate(parameter_names(point) if any_entries(point) else ()):
        notes[GROUPS["derivatives"].format(index)] = f"with respect to {in_words(name)}"
    return notes


def describe_columns(sweep: Group, columns: Curves) -> list[Description]:
    options, units, fuller = swept_axes(sweep), units_of(sweep), fuller_notes(sweep)
    plain = [(axis_label(sweep, name), []) if name in options else describe_column(name, units) for name in columns]
    return [(quantity, [fuller.get(note, note) for note in notes]) for quantity, notes in plain]


def column_panel(sweep: Group, patterns: Sequence[str]) -> Panel:
    return Panel("curves", partial(draw_columns, sweep, matching_columns(sweep, patterns)))


def draw_columns(sweep: Group, columns: Curves, axes: Axes) -> None:
    """The title has the notes that all curves share, and the legend what sets each apart."""
    described = describe_columns(sweep, columns)
    quantities = list(dict.fromkeys(quantity for quantity, _ in described))
    shared = [note for note in described[0][1] if all(note in notes for _, notes in described)]
    labels = [", ".join([quantity] * (len(quantities) > 1) + [note for note in notes if note not in shared])
              for quantity, notes in described]
    ylabel = ",\n".join(quantities) if len(quantities) <= MOST_QUANTITIES else "several quantities"
    draw_curves(sweep, list(zip(labels, columns.values())), ylabel, False, axes)
    axes.set_title(", ".join(shared))
    if not axes.get_legend() and 1 < len(columns) <= MOST_STYLES:
        axes.legend(fontsize="x-small", loc="center left", bbox_to_anchor=(1, 0.5), handlelength=4)
