"""Chooses the panels that a file can fill, and lays them out."""
import io
from pathlib import Path
from typing import Any, Callable, Iterator, Optional

from matplotlib.figure import Figure

from ..axes import has_whole_points
from ..errors import InputError
from .archive import STRUCTURE, SWEEP, incidences, member, members, name_of, own_polarization
from .bands import band_panels
from .columns import column_panel
from .dispersion import dispersion_panels
from .field import field_panels, mode_panels
from .files import replace_file
from .modes import guide_panels
from .observables import observable_panels
from .panel import PARTS, Choices, Group, Panel
from .polarimetry import PANELS, direction_panels
from .resonances import resonance_panels
from .spectrum import spectrum_panels
from .structure import structure_panels
from .sweep import incidence_count, sweep_panels
from .sweep_maps import map_panels, maps_title

FORMATS = (".png", ".pdf", ".svg")
RESOLUTIONS = range(20, 1201)
PANEL_WIDTH, PANEL_HEIGHT = 5.5, 4.0  # inches
MAP_MARGINS = 1.9, 1.0  # inches beside a map, and above and below it


def solve_panels(solve: Group, choices: Choices) -> Iterator[Panel]:
    if "resonances" in solve:
        yield from resonance_panels(solve, choices)
        return
    shown = incidences(solve)
    if choices.incidence is not None:
        shown = [member(shown, choices.incidence, "--incidence")]
    if shown:
        yield from field_panels(solve, shown[0], choices.part)
        yield from observable_panels(shown, choices.part)
    if choices.incidence is None:
        yield from direction_panels(solve)
    yield from guide_panels(solve, shown)
    yield from spectrum_panels(solve)
    yield from mode_panels(solve, choices.part)


def available_panels(file: Group, choices: Choices) -> list[Panel]:
    if file.attrs["format"] == STRUCTURE:
        return list(structure_panels(file))
    if file.attrs["format"] != SWEEP:
        if choices.point is not None or choices.curves:
            raise InputError(f"--point and --curves are for sweeps, and {name_of(file)} holds a single solve")
        return list(solve_panels(file, choices))
    if choices.point is None:
        if "axes" in file["sweep"]:
            return list(map_panels(file, choices))
        if choices.curves:
            return [column_panel(file, choices.curves)]
        return [*band_panels(file), *dispersion_panels(file), *sweep_panels(file, choices.incidence or 0)]
    if not has_whole_points(file):
        raise InputError("--point needs a whole solve, which a sweep of several options does not keep with "
                         "-orders_only; see --curves")
    point = member(members(file["points"]), choices.point, "--point")
    if point.attrs["outcome"] == "failed":
        raise InputError(f"point {choices.point} failed: {point.attrs['warning']}")
    if not point.attrs.get("solved", True):
        raise InputError(f"--point {choices.point} was interpolated; choose one that has 1 in the column 'solved'")
    return list(solve_panels(point, choices))


def chosen_panels(file: Group, choices: Choices) -> list[Panel]:
    panels = available_panels(file, choices)
    if not panels and file.attrs["format"] == SWEEP and choices.point is None:
        raise InputError(f"{name_of(file)} holds nothing to draw: every point of the sweep failed")
    if not panels:
        raise InputError(f"{name_of(file)} holds nothing to draw; solve with -grid, -probes, -far_field_fan or "
                         "-spectrum")
    names = dict.fromkeys(panel.name for panel in panels)
    for name in choices.only:
        if name not in names:
            raise InputError(f"--only: {name_of(file)} has no panel '{name}'; it has {', '.join(names)}")
    return [panel for panel in panels if panel.name in (choices.only or names)]


def arrange(panels: list[Panel]) -> list[list[Panel]]:
    """A map takes a row, and the other panels go in pairs."""
    rows: list[list[Panel]] = []
    for panel in panels:
        if rows and len(rows[-1]) == 1 and not panel.aspect and not rows[-1][0].aspect:
            rows[-1].append(panel)
        else:
            rows.append([panel])
    return rows


def sweep_title(sweep: Group, incidence: int, panels: list[Panel]) -> str:
    """Which of several incidences is shown. Polarimetry belongs to a direction, which has two."""
    count = incidence_count(sweep)
    if all(panel.name in PANELS for panel in panels):
        return f"Direction {incidence // 2} of 0 to {count // 2 - 1}" if count > 2 else ""
    if count < 2:
        return ""
    shown = next(point[name] for point in members(sweep["points"]) if (name := f"incidences/{incidence}") in point)
    return ", ".join(filter(None, (f"Incidence {incidence} of 0 to {count - 1}", own_polarization(shown))))


def add_axes(strip: Any, row: list[Panel], column: int) -> Any:
    panel = row[column]
    if panel.size > 1:
        return strip.subplots(panel.size, panel.size, sharex=True, subplot_kw={"label": panel.name})
    return strip.add_subplot(1, len(row), column + 1, label=panel.name, polar=panel.polar)


def make_figure(file: Group, choices: Choices, new_figure: Callable[..., Any] = Figure) -> Figure:
    """Each panel's axes carry its name as their label."""
    panels = chosen_panels(file, choices)
    rows = arrange(panels)
    width = PANEL_WIDTH * (2 if any(len(row) == 2 or row[0].aspect for row in rows) else 1.2)
    heights = [row[0].aspect * (width - MAP_MARGINS[0]) + MAP_MARGINS[1] if row[0].aspect else PANEL_HEIGHT
               for row in rows]
    figure = new_figure(figsize=(width, sum(heights)), constrained_layout=True)
    for row, strip in zip(rows, figure.subfigures(len(rows), 1, height_ratios=heights, squeeze=False)[:, 0]):
        for column, panel in enumerate(row):
            panel.draw(add_axes(strip, row, column))
    if file.attrs["format"] == SWEEP and choices.point is None and "axes" in file["sweep"]:
        figure.suptitle(maps_title(file, choices))
    elif file.attrs["format"] == SWEEP and choices.point is None and not choices.curves:
        if title := sweep_title(file, choices.incidence or 0, panels):
            figure.suptitle(title)
    return figure


def draw(file: Group, choices: Choices, output: Optional[Path], dpi: int) -> Figure:
    if choices.part not in PARTS:
        raise InputError(f"--part must be one of {', '.join(PARTS)}")
    return deliver(lambda new_figure: make_figure(file, choices, new_figure), output, dpi)


def deliver(make: Callable[[Callable[..., Any]], Figure], output: Optional[Path], dpi: int) -> Figure:
    """Writes the picture, or without an output hands it to pyplot. `make` is given what creates an empty figure."""
    if dpi not in RESOLUTIONS:
        raise InputError(f"--dpi must be from {RESOLUTIONS[0]} to {RESOLUTIONS[-1]}")
    if output is None:
        from matplotlib import pyplot  # which looks for a display

        return make(pyplot.figure)
    if output.suffix.lower() not in FORMATS:
        raise InputError(f"-o {output} must end in one of {', '.join(FORMATS)}")
    figure, picture = make(Figure), io.BytesIO()
    figure.savefig(picture, format=output.suffix[1:].lower(), dpi=dpi)
    replace_file(output, picture.getvalue())
    return figure
