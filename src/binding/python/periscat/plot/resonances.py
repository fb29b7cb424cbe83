"""One search for resonances: where the poles lie, and their fields."""
from functools import partial
from typing import Iterator

import numpy as np

from ..errors import InputError
from .archive import member, members
from .field import MOST_MODES, colour_limit, draw_map, shown_aspect, window
from .outline import draw_outline
from .panel import Array, Axes, Choices, Group, Panel, add_legend, components, take_part
from .quantities import with_unit

BOUND = {"marker": "*", "color": "crimson", "markeredgecolor": "black", "markeredgewidth": 0.5, "markersize": 11,
         "linestyle": "", "label": "bound state", "zorder": 4}
BOUND_HEIGHT = 0.96  # of the axes, at which an infinite Q is marked
HEADROOM = 0.15  # of the decades shown, which are left above the highest finite Q for those marks
CAUSES = {"wood_anomaly": ("tab:orange", "Wood anomaly"), "band_edge": ("tab:green", "band edge"),
          "failed": ("tab:red", "failed")}
SAME_PLACE = 1e-3  # of the window, and of Q: poles so close share a label


def resonance_panels(solve: Group, choices: Choices) -> Iterator[Panel]:
    yield Panel("resonances", partial(draw_poles, solve))
    fields = list(enumerate(members(solve.get("resonance_fields", {}))))
    if choices.incidence is not None and not fields:
        raise InputError("--incidence chooses a resonance's field, and there is none; solve with -grid")
    for index, own in fields[:MOST_MODES] if choices.incidence is None else [
            member(fields, choices.incidence, "--incidence")]:
        for component in components([own], "field"):
            yield Panel("field", partial(draw_resonance, solve, index, component, choices.part),
                        aspect=shown_aspect(solve))


def set_q_axis(axes: Axes, q: Array, least: float) -> None:
    """At least a decade, with room for the bound states on top."""
    highest = max(q[np.isfinite(q)].max(initial=0), 10 * least)
    axes.set(yscale="log", ylabel="$Q$", ylim=(least, highest * (highest / least)**HEADROOM))


def mark_bound_states(axes: Axes, places: Array) -> None:
    if len(places):
        axes.plot(places, np.full(len(places), BOUND_HEIGHT), transform=axes.get_xaxis_transform(), **BOUND)


def shade_unsearched(solve: Group, axes: Axes) -> None:
    """A part has an edge, so that it shows however narrow it is."""
    (bottom, top), seen = axes.get_ylim(), set()
    for part in (entry.attrs for entry in members(solve["unsearched"])):
        colour, cause = CAUSES[part["cause"]]
        axes.fill_between([part["shortest"], part["longest"]], bottom, np.clip(part["q"], bottom, top), color=colour,
                          alpha=0.3, label=None if cause in seen else f"not searched: {cause}")
        seen.add(cause)


def number_poles(axes: Axes, wavelengths: Array, q: Array) -> None:
    near = SAME_PLACE * np.ptp(axes.get_xlim())
    for index, place in enumerate(zip(wavelengths, q)):
        together = np.flatnonzero((np.abs(wavelengths - place[0]) <= near) & np.isclose(q, place[1], rtol=SAME_PLACE))
        bound = np.isinf(place[1])
        if together[0] == index:
            axes.annotate(", ".join(map(str, together)), (place[0], BOUND_HEIGHT) if bound else place, xytext=(6, -3),
                          xycoords=axes.get_xaxis_transform() if bound else "data", textcoords="offset points",
                          fontsize="small")


def draw_poles(solve: Group, axes: Axes) -> None:
    wavelengths, q = solve["resonances/wavelength"][()], solve["resonances/q"][()]
    axes.set(xlim=solve["parameters/resonances"][()], xlabel=with_unit("wavelength", solve),
             title="Resonances" if len(q) else "No resonance was found")
    set_q_axis(axes, q, solve["parameters"].attrs["resonance_q"])
    shade_unsearched(solve, axes)
    if (finite := np.isfinite(q)).any():
        axes.plot(wavelengths[finite], q[finite], "o", label="resonance")
    mark_bound_states(axes, wavelengths[np.isinf(q)])
    number_poles(axes, wavelengths, q)
    add_legend(axes)


def draw_resonance(solve: Group, index: int, component: str, part: str, axes: Axes) -> None:
    shown = take_part(solve[f"resonance_fields/{index}/field/{component}"][()], part)
    draw_map(axes, solve, shown, colour_limit(shown, np.isfinite(shown)), part, component)
    if shown_aspect(solve):
        draw_outline(axes, solve, window(solve))
    wavelength, q = (solve["resonances"][name][index] for name in ("wavelength", "q"))
    axes.set_title(f"Resonance {index}, wavelength {wavelength:.7g}, " + ("bound" if np.isinf(q) else f"$Q$ = {q:.4g}"))
