"""A sweep's results against its parameter."""
import re
from functools import partial
from typing import Collection, Iterator, Optional

import numpy as np

from ..axes import column_entries
from ..polarimetry import swept_table
from ..units import OPTION_UNITS, unit_of
from .archive import AZIMUTH_LABEL, INCIDENCE_LABEL, member, members
from .observables import DIRECTION_LABEL
from .panel import FAR_LABELS, Array, Axes, Group, Panel, add_legend, draw_curve, draw_matrix, visible
from .polarimetry import TABLES, polarimetry_panels
from .quantities import FAMILIES, INFIXES, Family, curve_label, in_unit, in_words, quantity_label, units_of

Curves = dict[str, Array]
Labelled = Collection[tuple[str, Array]]

PARAMETER_LABELS = {"angle": INCIDENCE_LABEL, "theta": "theta (radians)", "azimuth": AZIMUTH_LABEL}
MOST_DIRECTIONS = 8  # more than this make a map


def sweep_panels(sweep: Group, incidence: int) -> Iterator[Panel]:
    columns = incidence_columns(sweep, incidence)
    yield from order_zero_panels(sweep, columns, incidence // 2)
    yield from far_field_panels(sweep, columns)
    for family, quantity, curves in family_curves(sweep, columns):
        yield Panel(family.name, partial(draw_curves, sweep, curves.items(), quantity, family.logarithmic))


def order_zero_panels(sweep: Group, columns: Curves, direction: int) -> Iterator[Panel]:
    curves = {}
    for name, place in TABLES.items():
        stem = name.replace("/", "_")
        table = swept_table(columns, stem) or swept_table(columns, f"directions_{direction}_{stem}")
        for row in np.flatnonzero(np.equal(table.get("number", []), 0)):
            curves[place] = sweep["sweep/values"][()], {key: column[row] for key, column in table.items()}
    return polarimetry_panels(curves, parameter_label(sweep), partial(mark_failures, sweep))


def incidence_count(sweep: Group) -> int:
    """0 for a lone incidence."""
    return column_entries(sweep["curves"], "incidences")


def incidence_columns(sweep: Group, incidence: int) -> Curves:
    """The columns under the names that they have with a lone incidence, and `_abs` for each complex one."""
    prefix = member([f"incidences_{index}_" for index in range(incidence_count(sweep) or 1)], incidence,
                    "--incidence")
    columns = {name.removeprefix(prefix): sweep["curves"][name][()] for name in sweep["curves"]
               if name.startswith(prefix) or not name.startswith("incidences_")}
    for stem in [name.removesuffix("_re") for name in columns if name.endswith("_re")]:
        columns[stem + "_abs"] = np.hypot(columns[stem + "_re"], columns[stem + "_im"])
    return columns


def family_matches(family: Family, columns: Curves) -> list[re.Match[str]]:
    """Its columns that have a number, by their rows."""
    matches = [match for name, values in columns.items()
               if (match := re.fullmatch(family.pattern, name)) and np.isfinite(values).any()]
    return sorted(matches, key=lambda match: [int(number) for number in re.findall(r"-?\d+", match.string)])


def family_curves(sweep: Group, columns: Curves) -> Iterator[tuple[Family, str, Curves]]:
    """Each family that has any, with its quantity. The parts of the power balance that vanish are left out."""
    for family in FAMILIES:
        if matches := family_matches(family, columns):
            curves = {curve_label(family, match): columns[match.string] for match in matches}
            if family.name == "power":
                curves = {label: curves[label] for label in visible(curves)}
            yield family, quantity_label(family, matches[0], units_of(sweep)), curves


def far_field_panels(sweep: Group, columns: Curves) -> Iterator[Panel]:
    directions = np.degrees(sweep["parameters"].get("far_field", []))
    fields = {component: np.array([columns[f"far_field_{index}_{infix}abs"] for index in range(len(directions))])
              for component, infix in INFIXES.items() if f"far_field_0_{infix}abs" in columns}
    for component in visible(fields):
        rows, quantity = fields[component], f"far field {FAR_LABELS[component]}"
        if len(directions) > MOST_DIRECTIONS:
            yield Panel("far_field", partial(draw_far_field_map, sweep, directions, rows, quantity))
        else:
            moving = sweep["sweep"].attrs["parameter"] == "far_field"
            curves = {"" if moving else f"{direction:g}°": row for direction, row in zip(directions, rows)}
            yield Panel("far_field", partial(draw_curves, sweep, curves.items(), quantity, False))


def parameter_label(sweep: Group) -> str:
    return axis_label(sweep, str(sweep["sweep"].attrs["parameter"]))


def axis_label(sweep: Group, name: str) -> str:
    return PARAMETER_LABELS.get(name) or in_unit(in_words(name), unit_of(name, OPTION_UNITS, units_of(sweep).length))


def mark_failures(sweep: Group, axes: Axes) -> None:
    label: Optional[str] = "failed"
    for value, point in zip(sweep["sweep/values"][()], members(sweep["points"])):
        if point.attrs["outcome"] == "failed":
            axes.axvline(value, color="red", linestyle=":", linewidth=0.8, label=label)
            label = None


def mark_solves(sweep: Group, curves: Labelled, axes: Axes) -> None:
    """In an adaptive sweep, a dot for each point that was solved, and a rule for each narrow line."""
    if "solved" not in sweep["curves"]:
        return
    solved = sweep["curves/solved"][()]
    axes.plot(np.tile(sweep["sweep/values"][()][solved], len(curves)),
              np.concatenate([values[solved] for _, values in curves]), "k.", markersize=3, label="solved")
    for index, position in enumerate(sweep["sweep/lines/position"]):
        axes.axvline(position, color="0.6", linewidth=0.5, zorder=0, label=None if index else "narrow line")


def draw_curves(sweep: Group, curves: Labelled, quantity: str, logarithmic: bool, axes: Axes) -> None:
    for label, values in curves:
        draw_curve(axes, sweep["sweep/values"][()], values, label)
    mark_solves(sweep, curves, axes)
    mark_failures(sweep, axes)
    axes.set(xlabel=parameter_label(sweep), ylabel=quantity, yscale="log" if logarithmic else "linear")
    add_legend(axes)


def draw_far_field_map(sweep: Group, directions: Array, magnitudes: Array, quantity: str, axes: Axes) -> None:
    draw_matrix(axes, sweep["sweep/values"][()], directions, magnitudes, quantity)
    axes.set(xlabel=parameter_label(sweep), ylabel=DIRECTION_LABEL)
