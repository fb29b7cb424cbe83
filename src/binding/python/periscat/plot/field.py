"""Maps over the grid: the total field and the Bloch modes."""
from functools import partial
from typing import Iterator, Optional

import numpy as np

from .archive import describe_incidence, describe_polarization, wavelength_in_medium
from .outline import CONDUCTOR, draw_outline
from .panel import Array, Axes, Group, Panel, cell_edges, components, draw_curve, part_label, take_part, visible
from .quantities import with_unit

MOST_MODES = 12
MODE_ARRAYS = {"value": "bloch_modes", "e3": "bloch_modes_e3", "b3": "bloch_modes_b3"}
ASPECTS = (0.12, 0.8)  # a window beyond these is stretched to fit


def field_panels(solve: Group, incidence: Group, part: str) -> Iterator[Panel]:
    for component in components([incidence], "field"):
        yield Panel("field", partial(draw_field, solve, incidence, part, component=component),
                    aspect=shown_aspect(solve))


def mode_panels(solve: Group, part: str) -> Iterator[Panel]:
    arrays = {component: solve[name] for component, name in MODE_ARRAYS.items() if name in solve}
    for mode in range(min(max(map(len, arrays.values()), default=0), MOST_MODES)):
        for component in visible({component: array[mode] for component, array in arrays.items()}):
            yield Panel("modes", partial(draw_mode, solve, mode, component, part), aspect=shown_aspect(solve))


def window(solve: Group) -> Array:
    return np.concatenate([solve["grid"][axis][()][[0, -1]] for axis in ("x1", "x2")])


def true_aspect(solve: Group) -> float:
    left, right, bottom, top = window(solve)
    return float((top - bottom) / (right - left))


def shown_aspect(solve: Group) -> Optional[float]:
    """None for a grid that is a single line."""
    left, right, bottom, top = window(solve)
    return None if left == right or bottom == top else float(np.clip(true_aspect(solve), *ASPECTS))


def colour_limit(shown: Array, trusted: Array) -> float:
    """The largest magnitude among the trusted points, or, with none of those, nearly the largest of all."""
    finite = np.isfinite(shown)
    if (finite & trusted).any():
        return float(np.abs(shown[finite & trusted]).max()) or 1.0
    return (float(np.percentile(np.abs(shown[finite]), 99)) if finite.any() else 0.0) or 1.0


def away_from_source(solve: Group, incidence: Group) -> Array:
    """Close to a source the field grows without bound, and would use up the colour scale."""
    x1, x2 = np.meshgrid(solve["grid/x1"][()], solve["grid/x2"][()])
    if "source" not in incidence:
        return np.full(x1.shape, True)
    source = incidence["source"][()]
    return np.asarray(np.hypot(x1 - source[0], x2 - source[1]) > wavelength_in_medium(solve) / 4)


def draw_cut(axes: Axes, solve: Group, shown: Array, label: str) -> None:
    left, right = window(solve)[:2]
    axis, line = (2, shown[:, 0]) if left == right else (1, shown[0])
    draw_curve(axes, solve[f"grid/x{axis}"][()], line)
    axes.set(xlabel=with_unit(f"$x_{axis}$", solve), ylabel=label)


def draw_map(axes: Axes, solve: Group, shown: Array, limit: float, part: str, component: str = "value") -> None:
    if shown_aspect(solve) is None:
        return draw_cut(axes, solve, shown, part_label(component, part))
    extent = np.concatenate([cell_edges(solve["grid"][axis][()])[[0, -1]] for axis in ("x1", "x2")])
    image = axes.imshow(np.clip(shown, -limit, limit), origin="lower", extent=extent, interpolation="nearest",
                        cmap="magma" if part == "abs" else "RdBu_r", vmin=0 if part == "abs" else -limit, vmax=limit,
                        aspect="equal" if true_aspect(solve) == shown_aspect(solve) else "auto")
    axes.figure.colorbar(image, cax=axes.inset_axes([1.015, 0, 0.018, 1]), label=part_label(component, part))
    axes.set(xlim=window(solve)[:2], ylim=window(solve)[2:], xlabel=with_unit("$x_1$", solve),
             ylabel=with_unit("$x_2$", solve), facecolor=CONDUCTOR)


def draw_field(solve: Group, incidence: Group, part: str, axes: Axes, component: str = "value") -> None:
    shown = take_part(incidence["field"][component][()], part)
    draw_map(axes, solve, shown, colour_limit(shown, away_from_source(solve, incidence)), part, component)
    if shown_aspect(solve):
        draw_outline(axes, solve, window(solve))
    if "source" in incidence and shown_aspect(solve):
        axes.plot(*incidence["source"][()], "*", color="gold", markeredgecolor="black", markersize=11, label="source")
    words = "Total field", describe_polarization(solve, incidence), describe_incidence(incidence)
    axes.set_title(", ".join(filter(None, words)))


def has_defect(parameters: Group) -> bool:
    parts = [parameters, *(parameters[name] for name in parameters if name.startswith(("layer", "body")))]
    return "junction" in parameters or any(part["defect"].attrs["type"] != "none" if "defect" in part
                                           else "missing" in part or not part.attrs["periodic"] for part in parts)


def draw_mode(solve: Group, mode: int, component: str, part: str, axes: Axes) -> None:
    shown = take_part(solve[MODE_ARRAYS[component]][mode], part)
    draw_map(axes, solve, shown, colour_limit(shown, np.isfinite(shown)), part, component)
    # The file's outline has the defect, which a mode does not see. Its missing values show the conductor instead.
    if shown_aspect(solve) and not has_defect(solve["parameters"]):
        draw_outline(axes, solve, window(solve))
    axes.set_title(f"Bloch mode {mode} of $R^+$, eigenvalue {solve['spectrum/right/eigenvalues/value'][mode]:.5f}")
