"""What a solve measures: far field, efficiencies, probes and the decay of the Neumann data."""
from dataclasses import replace
from functools import partial
from typing import Iterator

import numpy as np
from matplotlib.ticker import MaxNLocator

from .archive import describe_incidence, split_incidences, wave_axis
from .panel import (FAR_LABELS, Array, Axes, Group, Panel, add_legend, components, draw_curve, draw_matrix, part_label,
                    take_part, visible)
from .quantities import in_unit, units_of, with_unit

DIRECTION_LABEL = "direction (degrees from the $+x_1$ axis)"
MOST_LOBES = 4  # more far fields than this tangle in one polar plot
MOST_SERIES = 6


def observable_panels(incidences: list[Group], part: str) -> Iterator[Panel]:
    for note, series in list(split_incidences(incidences).items())[:MOST_SERIES]:
        for panel in series_panels(series, part):
            yield replace(panel, draw=partial(draw_with_note, panel, note)) if note else panel


def draw_with_note(panel: Panel, note: str, axes: Axes) -> None:
    panel.draw(axes)
    axes.set_title(f"{axes.get_title()}, {note}")


def series_panels(incidences: list[Group], part: str) -> Iterator[Panel]:
    first, several = incidences[0], len(incidences) > 1
    for component in components(incidences, "far_field") if len(incidences) <= MOST_LOBES else ():
        yield Panel("far_field", partial(draw_far_field, incidences, component), polar=True)
    for component in components(incidences, "far_field") if several else ():
        yield Panel("bistatic", partial(draw_bistatic, incidences, component))
    if "orders" in first:
        yield Panel("efficiencies", partial(draw_efficiency_curves if several else draw_efficiency_bars, incidences))
    if "power" in first and several:
        yield Panel("power", partial(draw_power, incidences))
    for component in components(incidences, "probes"):
        yield Panel("probes", partial(draw_probe_matrix, incidences, component) if several else
                    partial(draw_probes, first, component, part))
    if "neumann_decay" in first:
        yield Panel("decay", partial(draw_decay, first))


def point_axis(points: Array, name: str, file: Group) -> tuple[Array, str]:
    """A coordinate that runs one way along the points, or else their numbers."""
    for axis in range(2):
        steps = np.diff(points[:, axis])
        if len(steps) and ((steps > 0).all() or (steps < 0).all()):
            return points[:, axis], with_unit(f"$x_{axis + 1}$ of the {name}", file)
    return np.arange(len(points)), f"{name} number"


def incidence_axis(incidences: list[Group]) -> tuple[Array, str]:
    if "source" in incidences[0]:
        return point_axis(np.array([incidence["source"][()] for incidence in incidences]), "source", incidences[0].file)
    if "mode" in incidences[0].attrs:
        return np.arange(len(incidences)), "port"
    return wave_axis(incidences)


def probe_axis(incidence: Group) -> tuple[Array, str]:
    points = np.column_stack([incidence["probes/x1"][()], incidence["probes/x2"][()]])
    return point_axis(points, "probe", incidence.file)


def magnitudes(incidences: list[Group], table: str, component: str) -> Array:
    return np.array([np.abs(incidence[table][component][()]) for incidence in incidences])


def draw_far_field(incidences: list[Group], component: str, axes: Axes) -> None:
    for incidence, magnitude in zip(incidences, magnitudes(incidences, "far_field", component)):
        draw_curve(axes, incidence["far_field/angle"][()], magnitude, describe_incidence(incidence))
    below = incidences[0]["far_field/angle"][()].min() < 0
    axes.set(thetamin=-180 * below, thetamax=180, rmin=0, title=f"Far field {FAR_LABELS[component]} against direction")
    axes.yaxis.set_major_locator(MaxNLocator(4))
    axes.tick_params(labelsize="small")
    axes.text(0.75, 0.44 if below else 0.14, "$|F|$", transform=axes.transAxes, horizontalalignment="center")
    axes.legend(fontsize="x-small", loc="upper center", bbox_to_anchor=(0.5, -0.06 if below else 0.13), frameon=False)


def draw_bistatic(incidences: list[Group], component: str, axes: Axes) -> None:
    positions, label = incidence_axis(incidences)
    directions = np.degrees(incidences[0]["far_field/angle"][()])
    draw_matrix(axes, positions, directions, magnitudes(incidences, "far_field", component).T, FAR_LABELS[component])
    axes.set(xlabel=label, ylabel=DIRECTION_LABEL, title="Bistatic far field")


def draw_efficiency_bars(incidences: list[Group], axes: Axes) -> None:
    wave = incidences[0]
    if "transmitted_orders" in wave:
        for table, label, offset in (("orders", "in the cover", -0.2), ("transmitted_orders", "in the substrate", 0.2)):
            axes.bar(wave[table]["order"][()] + offset, wave[table]["efficiency"][()], 0.4, label=label)
        add_legend(axes)
    else:
        axes.bar(wave["orders/order"][()], wave["orders/efficiency"][()])
    axes.locator_params(axis="x", integer=True, min_n_ticks=1)
    axes.set(xlabel="diffraction order", ylabel="efficiency", title="Efficiencies")


def draw_efficiency_curves(incidences: list[Group], axes: Axes) -> None:
    angles, axis = wave_axis(incidences)
    for name, label in (("orders", "order"), ("transmitted_orders", "transmitted")):
        tables = [dict(zip(wave[name]["order"][()], wave[name]["efficiency"][()])) for wave in incidences
                  if name in wave]
        for order in sorted({order for table in tables for order in table}):
            draw_curve(axes, angles, np.array([table.get(order, np.nan) for table in tables]), f"{label} {order}")
    if len(incidences[0].get("absorbed_by", ())):
        draw_curve(axes, angles, np.array([wave.attrs["absorbed"] for wave in incidences]), "absorbed")
    axes.set(xlabel=axis, ylabel="efficiency", title="Efficiencies")
    add_legend(axes)


def draw_power(incidences: list[Group], axes: Axes) -> None:
    positions, label = incidence_axis(incidences)
    powers = {name: np.array([incidence["power"].attrs[name] for incidence in incidences])
              for name in ("emitted", "radiated", "guided", "absorbed") if name in incidences[0]["power"].attrs}
    for name in visible(powers):
        draw_curve(axes, positions, powers[name], name)
    axes.set(xlabel=label, ylabel=in_unit("power", units_of(incidences[0].file).power), title="Power")
    add_legend(axes)


def draw_probes(incidence: Group, component: str, part: str, axes: Axes) -> None:
    positions, label = probe_axis(incidence)
    draw_curve(axes, positions, take_part(incidence["probes"][component][()], part))
    axes.set(xlabel=label, ylabel=part_label(component, part), title="Total field at the probes")


def draw_probe_matrix(incidences: list[Group], component: str, axes: Axes) -> None:
    (columns, xlabel), (rows, ylabel) = incidence_axis(incidences), probe_axis(incidences[0])
    draw_matrix(axes, columns, rows, magnitudes(incidences, "probes", component).T, part_label(component, "abs"))
    axes.set(xlabel=xlabel, ylabel=ylabel, title="Total field at the probes")


def draw_decay(incidence: Group, axes: Axes) -> None:
    table = incidence["neumann_decay"]
    for side in ("left", "right"):
        draw_curve(axes, table["cell"][()], table[side][()], side)
    if max(table["left"][()].max(), table["right"][()].max()) > 0:
        axes.set_yscale("log")
    axes.locator_params(axis="x", integer=True)
    data = "the Neumann data" if "axial_index" in incidence.attrs else r"$\partial u/\partial x_1$"
    axes.set(xlabel="periods from the central cells", ylabel=f"norm of {data} on the wall",
             title="Decay of the Neumann data")
    add_legend(axes)
