"""What a solve measures: far field, efficiencies, probes and the decay of the Neumann data."""
from functools import partial
from typing import Iterator

import numpy as np
from matplotlib.ticker import MaxNLocator

from .archive import angles_of_incidence, describe_incidence
from .panel import PARTS, Array, Axes, Group, Panel, add_legend, draw_curve, draw_matrix, take_part

INCIDENCE_LABEL = "angle of incidence (degrees from the normal)"
DIRECTION_LABEL = "direction (degrees from the $+x_1$ axis)"
MOST_LOBES = 4  # more far fields than this tangle in one polar plot


def observable_panels(incidences: list[Group], part: str) -> Iterator[Panel]:
    first, several = incidences[0], len(incidences) > 1
    if "far_field" in first and len(incidences) <= MOST_LOBES:
        yield Panel("far_field", partial(draw_far_field, incidences), polar=True)
    if "far_field" in first and several:
        yield Panel("bistatic", partial(draw_bistatic, incidences))
    if "orders" in first:
        yield Panel("efficiencies", partial(draw_efficiency_curves if several else draw_efficiency_bars, incidences))
    if "power" in first and several:
        yield Panel("power", partial(draw_power, incidences))
    if "probes" in first and several:
        yield Panel("probes", partial(draw_probe_matrix, incidences))
    if "probes" in first and not several:
        yield Panel("probes", partial(draw_probes, first, part))
    if "neumann_decay" in first:
        yield Panel("decay", partial(draw_decay, first))


def point_axis(points: Array, name: str) -> tuple[Array, str]:
    """A coordinate that runs one way along the points, or else their numbers."""
    for axis in range(2):
        steps = np.diff(points[:, axis])
        if len(steps) and ((steps > 0).all() or (steps < 0).all()):
            return points[:, axis], f"$x_{axis + 1}$ of the {name}"
    return np.arange(len(points)), f"{name} number"


def incidence_axis(incidences: list[Group]) -> tuple[Array, str]:
    if "source" in incidences[0]:
        return point_axis(np.array([incidence["source"][()] for incidence in incidences]), "source")
    if "mode" in incidences[0].attrs:
        return np.arange(len(incidences)), "port"
    return angles_of_incidence(incidences), INCIDENCE_LABEL


def probe_axis(incidence: Group) -> tuple[Array, str]:
    return point_axis(np.column_stack([incidence["probes/x1"][()], incidence["probes/x2"][()]]), "probe")


def magnitudes(incidences: list[Group], table: str) -> Array:
    return np.array([np.abs(incidence[table]["value"][()]) for incidence in incidences])


def draw_far_field(incidences: list[Group], axes: Axes) -> None:
    for incidence, magnitude in zip(incidences, magnitudes(incidences, "far_field")):
        draw_curve(axes, incidence["far_field/angle"][()], magnitude, describe_incidence(incidence))
    below = incidences[0]["far_field/angle"][()].min() < 0
    axes.set(thetamin=-180 * below, thetamax=180, rmin=0, title="Far field $|F|$ against direction")
    axes.yaxis.set_major_locator(MaxNLocator(4))
    axes.tick_params(labelsize="small")
    axes.text(0.75, 0.44 if below else 0.14, "$|F|$", transform=axes.transAxes, horizontalalignment="center")
    axes.legend(fontsize="x-small", loc="upper center", bbox_to_anchor=(0.5, -0.06 if below else 0.13), frameon=False)


def draw_bistatic(incidences: list[Group], axes: Axes) -> None:
    positions, label = incidence_axis(incidences)
    directions = np.degrees(incidences[0]["far_field/angle"][()])
    draw_matrix(axes, positions, directions, magnitudes(incidences, "far_field").T, "$|F|$")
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
    angles = angles_of_incidence(incidences)
    for name, label in (("orders", "order"), ("transmitted_orders", "transmitted")):
        tables = [dict(zip(wave[name]["order"][()], wave[name]["efficiency"][()])) for wave in incidences
                  if name in wave]
        for order in sorted({order for table in tables for order in table}):
            draw_curve(axes, angles, np.array([table.get(order, np.nan) for table in tables]), f"{label} {order}")
    if len(incidences[0].get("absorbed_by", ())):
        draw_curve(axes, angles, np.array([wave.attrs["absorbed"] for wave in incidences]), "absorbed")
    axes.set(xlabel=INCIDENCE_LABEL, ylabel="efficiency", title="Efficiencies")
    add_legend(axes)


def draw_power(incidences: list[Group], axes: Axes) -> None:
    positions, label = incidence_axis(incidences)
    for name in ["emitted", "radiated", "guided"] + ["absorbed"] * ("absorbed" in incidences[0]["power"].attrs):
        draw_curve(axes, positions, np.array([incidence["power"].attrs[name] for incidence in incidences]), name)
    axes.set(xlabel=label, ylabel="power", title="Power")
    add_legend(axes)


def draw_probes(incidence: Group, part: str, axes: Axes) -> None:
    positions, label = probe_axis(incidence)
    draw_curve(axes, positions, take_part(incidence["probes/value"][()], part))
    axes.set(xlabel=label, ylabel=PARTS[part], title="Total field at the probes")


def draw_probe_matrix(incidences: list[Group], axes: Axes) -> None:
    (columns, xlabel), (rows, ylabel) = incidence_axis(incidences), probe_axis(incidences[0])
    draw_matrix(axes, columns, rows, magnitudes(incidences, "probes").T, "$|u|$")
    axes.set(xlabel=xlabel, ylabel=ylabel, title="Total field at the probes")


def draw_decay(incidence: Group, axes: Axes) -> None:
    table = incidence["neumann_decay"]
    for side in ("left", "right"):
        draw_curve(axes, table["cell"][()], table[side][()], side)
    if max(table["left"][()].max(), table["right"][()].max()) > 0:
        axes.set_yscale("log")
    axes.locator_params(axis="x", integer=True)
    axes.set(xlabel="periods from the central cells", ylabel=r"norm of $\partial u/\partial x_1$ on the wall",
             title="Decay of the Neumann data")
    add_legend(axes)
