"""A solve's guided modes: where they lie, and what each carries away."""
from functools import partial
from typing import Iterator

import numpy as np

from .archive import describe_incidence, members
from .panel import Axes, Group, Panel, add_legend
from .quantities import in_unit, units_of

TABLES = {"reflected_modes": "reflected", "transmitted_modes": "transmitted", "left_modes": "to the left",
          "right_modes": "to the right"}
SIDES = {"modes": ("o", "left"), "junction_modes": ("s", "right")}


def guide_panels(solve: Group, shown: list[Group]) -> Iterator[Panel]:
    if not any(len(solve.get(name, ())) for name in SIDES):
        return
    if shown and any(len(shown[0].get(f"{name}/mode", ())) for name in TABLES):
        yield Panel("shares", partial(draw_shares, shown[0]))
    if "modes" in solve["parameters"].attrs:
        yield Panel("indices", partial(draw_indices, solve))


def draw_shares(incidence: Group, axes: Axes) -> None:
    tables = {label: incidence[name] for name, label in TABLES.items() if name in incidence}
    quantity = "efficiency" if "efficiency" in next(iter(tables.values())) else "power"
    for (label, table), offset in zip(tables.items(), (-0.2, 0.2)):
        axes.bar(table["mode"][()] + offset, table[quantity][()], 0.4, label=label)
    axes.locator_params(axis="x", integer=True, min_n_ticks=1)
    ylabel = in_unit(quantity, units_of(incidence.file).power) if quantity == "power" else quantity
    axes.set(xlabel="mode", ylabel=ylabel, title=f"Into the modes, {describe_incidence(incidence)}")
    add_legend(axes)


def draw_indices(solve: Group, axes: Axes) -> None:
    for name, (marker, side) in SIDES.items():
        modes = [mode.attrs for mode in members(solve.get(name, {}))]
        places = np.reshape([(mode["effective_index"], mode["attenuation"]) for mode in modes], (-1, 2))
        axes.plot(*places.T, marker, label=side if "junction_modes" in solve else "")
        for mode, place in zip(modes, places):
            axes.annotate(f"{mode['mode']}, {mode['kind']}", place, xytext=(4, 4), textcoords="offset points",
                          fontsize="small")
    axes.margins(0.2)
    axes.set(xlabel="effective index", ylabel="attenuation of the power, per length", title="Modes")
    add_legend(axes)
