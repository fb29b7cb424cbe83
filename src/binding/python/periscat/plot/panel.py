"""What the drawing modules share: the user's choices, and the description of one panel."""
from dataclasses import dataclass
from typing import Any, Callable, Mapping, Optional, Sequence

import numpy as np
from numpy.typing import NDArray

# h5py and matplotlib carry no types.
Group = Any
Axes = Any
Array = NDArray[Any]

PARTS = {"real": "Re ${}$", "imag": "Im ${}$", "abs": "$|{}|$"}
SYMBOLS = {"value": "u", "e3": "E_3", "b3": "B_3"}  # the scalar field, and the components of Maxwell's
FAR_LABELS = {"value": "$|F|$", "e3": "$|F|$ of $E_3$", "b3": "$|F|$ of $B_3$"}
ROUNDING = 1e-12  # a component or a power so much smaller than the largest is not drawn
MOST_LABELS = 12
COLOURS = 10  # in matplotlib's cycle
LINE_STYLES = ("-", "--"), (":", "-.")  # for each round of the colours
MOST_STYLES = COLOURS * len(LINE_STYLES)


@dataclass(frozen=True)
class Choices:
    part: str = "real"
    incidence: Optional[int] = None
    point: Optional[int] = None
    only: Sequence[str] = ()
    curves: Sequence[str] = ()


@dataclass(frozen=True)
class Panel:
    name: str
    draw: Callable[[Axes], None]
    polar: bool = False
    aspect: Optional[float] = None  # height over width, for a map that takes a whole row
    size: int = 1  # above 1, it is drawn on a square array of axes


def take_part(values: Array, part: str) -> Array:
    return np.asarray(np.abs(values) if part == "abs" else getattr(values, part))


def part_label(component: str, part: str) -> str:
    return PARTS[part].format(SYMBOLS[component])


def visible(fields: Mapping[str, Array]) -> list[str]:
    """The names of those that do not vanish beside the largest. If all vanish, all."""
    sizes = {name: np.abs(values[np.isfinite(values)]).max(initial=0) for name, values in fields.items()}
    return [name for name, size in sizes.items() if size >= ROUNDING * max(sizes.values())]


def components(incidences: Sequence[Group], table: str) -> list[str]:
    """Those worth drawing in a table of these incidences. None if they lack the table."""
    return visible({name: np.array([incidence[table][name][()] for incidence in incidences])
                    for name in SYMBOLS if f"{table}/{name}" in incidences[0]})


def add_legend(axes: Axes, size: str = "small") -> None:
    """Leaves out a legend so long that it would hide the curves."""
    if 0 < len(axes.get_legend_handles_labels()[1]) <= MOST_LABELS:
        axes.legend(fontsize=size)


def draw_curve(axes: Axes, x: Array, y: Array, label: Optional[str] = None) -> None:
    """Joins the points by ascending x, and marks them where a line alone would hide or overstate them."""
    order = np.argsort(x, kind="stable")
    count = len(axes.lines) % MOST_STYLES
    style = LINE_STYLES[count // COLOURS][count % 2]  # curves often coincide in pairs, as left and right do
    axes.plot(x[order], y[order], linestyle=style, marker="." if np.isfinite(y).sum() <= 40 else "", label=label)


def draw_matrix(axes: Axes, x: Array, y: Array, values: Array, label: str) -> None:
    """Draws values[row, column] at (x[column], y[row]). The coordinates may come in any order, and repeat."""
    (x, columns), (y, rows) = np.unique(x, return_index=True), np.unique(y, return_index=True)
    shown = values[np.ix_(rows, columns)]
    mesh = axes.pcolormesh(cell_edges(x), cell_edges(y), shown, vmin=0, rasterized=True)
    axes.figure.colorbar(mesh, ax=axes, label=label)


def cell_edges(centres: Array) -> Array:
    if len(centres) == 1:
        return np.array([centres[0] - 0.5, centres[0] + 0.5])
    middles = (centres[1:] + centres[:-1]) / 2
    return np.concatenate([[2 * centres[0] - middles[0]], middles, [2 * centres[-1] - middles[-1]]])
