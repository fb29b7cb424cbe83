"""A sweep's results against its parameter."""
import re
from dataclasses import dataclass
from fnmatch import fnmatchcase
from functools import partial
from typing import Iterator, Optional, Sequence

import numpy as np

from ..axes import column_entries
from ..errors import InputError
from ..polarimetry import swept_table
from .archive import AZIMUTH_LABEL, INCIDENCE_LABEL, member, members
from .observables import DIRECTION_LABEL
from .panel import FAR_LABELS, Array, Axes, Group, Panel, add_legend, draw_curve, draw_matrix, part_label, visible
from .polarimetry import TABLES, polarimetry_panels
from .resonances import with_unit

Curves = dict[str, Array]

PARAMETER_LABELS = {"angle": INCIDENCE_LABEL, "theta": "theta (radians)", "azimuth": AZIMUTH_LABEL,
                    "frequency": "frequency (Hz)"}
INFIXES = {"value": "", "e3": "e3_", "b3": "b3_"}  # a component in the name of a column
MOST_DIRECTIONS = 8  # more than this make a map


@dataclass(frozen=True)
class Family:
    """The columns that share a panel. A curve's label takes the pattern's groups."""
    name: str
    pattern: str
    label: str
    quantity: str
    logarithmic: bool = False


FAMILIES = (
    Family("efficiencies", r"orders_(-?\d+)_efficiency", "order {}", "efficiency"),
    Family("efficiencies", r"transmitted_orders_(-?\d+)_efficiency", "order {}", "efficiency in the substrate"),
    Family("efficiencies", r"absorbed_by_(\w+)_share", "{}", "share absorbed"),
    Family("efficiencies", r"junction_orders_(-?\d+)_efficiency", "order {}", "efficiency right of the junction"),
    Family("shares", r"(reflected|transmitted|left|right)_modes_(\d+)_efficiency", "{}, mode {}", "share in the modes"),
    Family("shares", r"(left|right)_modes_(\d+)_power", "{}, mode {}", "power in the modes"),
    Family("indices", r"(junction_|)modes_(\d+)_effective_index", "{}mode {}", "effective index"),
    Family("attenuation", r"(junction_|)modes_(\d+)_attenuation", "{}mode {}", "attenuation per length"),
    Family("fluxes", r"fluxes_(\d+)_power", "segment {}", "power through the segments"),
    Family("power", r"power_(emitted|radiated|radiated_up|radiated_down|guided|absorbed)", "{}", "power"),
    Family("power", r"power_purcell_factor", "", "Purcell factor"),
    Family("power", r"power_cross_section", "", "scattering cross-section"),
    *(Family("probes", rf"probes_(\d+)_{infix}abs", "probe {}", f"{part_label(component, 'abs')} at the probes")
      for component, infix in INFIXES.items()),
    Family("guided", r"guided_modes_(\d+)_bloch_wavenumber", "mode {}", "Bloch wavenumber"),
    Family("guided", r"guided_modes_(\d+)_power_(left|right)", "mode {}, {}", "guided power"),
    Family("radius", r"spectral_radius_(left|right)", "{}", "spectral radius"),
    Family("error", r"(error_estimate|riccati_residual)", "{}", "relative error", logarithmic=True),
)


def sweep_panels(sweep: Group, incidence: int) -> Iterator[Panel]:
    columns = incidence_columns(sweep, incidence)
    yield from order_zero_panels(sweep, columns, incidence // 2)
    yield from far_field_panels(sweep, columns)
    for family in FAMILIES:
        if curves := family_curves(family, columns):
            yield Panel(family.name, partial(draw_curves, sweep, curves, family.quantity, family.logarithmic))


def order_zero_panels(sweep: Group, columns: Curves, direction: int) -> Iterator[Panel]:
    curves = {}
    for name, place in TABLES.items():
        stem = name.replace("/", "_")
        table = swept_table(columns, stem) or swept_table(columns, f"directions_{direction}_{stem}")
        for row in np.flatnonzero(np.equal(table.get("number", []), 0)):
            curves[place] = sweep["sweep/values"][()], {key: column[row] for key, column in table.items()}
    return polarimetry_panels(curves, parameter_label(sweep), partial(mark_failures, sweep))


def matching_columns(sweep: Group, patterns: Sequence[str]) -> Curves:
    curves = {}
    for pattern in patterns:
        names = [name for name in sweep["curves"] if fnmatchcase(name, pattern)]
        if not names:
            raise InputError(f"--curves: no column matches '{pattern}'; the sweep's CSV table has their names")
        curves.update({name: sweep["curves"][name][()] for name in names})
    return curves


def column_panel(sweep: Group, patterns: Sequence[str]) -> Panel:
    return Panel("curves", partial(draw_curves, sweep, matching_columns(sweep, patterns), ", ".join(patterns),
                                   False))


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


def family_curves(family: Family, columns: Curves) -> Curves:
    matches = [match for name in columns if (match := re.fullmatch(family.pattern, name))]
    matches.sort(key=lambda match: [int(number) for number in re.findall(r"-?\d+", match.string)])
    return {family.label.format(*match.groups()).replace("_", " "): columns[match.string]
            for match in matches if np.isfinite(columns[match.string]).any()}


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
            yield Panel("far_field", partial(draw_curves, sweep, curves, quantity, False))


def parameter_label(sweep: Group) -> str:
    return axis_label(sweep, str(sweep["sweep"].attrs["parameter"]))


def axis_label(sweep: Group, name: str) -> str:
    return with_unit(name, sweep) if name in ("wavelength", "period") else PARAMETER_LABELS.get(name, name)


def mark_failures(sweep: Group, axes: Axes) -> None:
    label: Optional[str] = "failed"
    for value, point in zip(sweep["sweep/values"][()], members(sweep["points"])):
        if point.attrs["outcome"] == "failed":
            axes.axvline(value, color="red", linestyle=":", linewidth=0.8, label=label)
            label = None


def mark_solves(sweep: Group, curves: Curves, axes: Axes) -> None:
    """In an adaptive sweep, a dot for each point that was solved, and a rule for each narrow line."""
    if "solved" not in sweep["curves"]:
        return
    solved = sweep["curves/solved"][()]
    axes.plot(np.tile(sweep["sweep/values"][()][solved], len(curves)),
              np.concatenate([values[solved] for values in curves.values()]), "k.", markersize=3, label="solved")
    for index, position in enumerate(sweep["sweep/lines/position"]):
        axes.axvline(position, color="0.6", linewidth=0.5, zorder=0, label=None if index else "narrow line")


def draw_curves(sweep: Group, curves: Curves, quantity: str, logarithmic: bool, axes: Axes) -> None:
    for label, values in curves.items():
        draw_curve(axes, sweep["sweep/values"][()], values, label)
    mark_solves(sweep, curves, axes)
    mark_failures(sweep, axes)
    axes.set(xlabel=parameter_label(sweep), ylabel=quantity, yscale="log" if logarithmic else "linear")
    add_legend(axes)


def draw_far_field_map(sweep: Group, directions: Array, magnitudes: Array, quantity: str, axes: Axes) -> None:
    draw_matrix(axes, sweep["sweep/values"][()], directions, magnitudes, quantity)
    axes.set(xlabel=parameter_label(sweep), ylabel=DIRECTION_LABEL)
