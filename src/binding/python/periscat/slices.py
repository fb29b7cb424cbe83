"""Reads an output tree, or a sweep's curves, as slices of arrays whose axes have names and labels.

An array's name is its path, joined by underscores. Each list and table on that path gives it an axis.
"""
import re
from typing import Any, Iterator, NamedTuple

import h5py
import numpy as np
from numpy.typing import NDArray

from .jacobian import ENTRY_KEYS, LABELS
from .tree import Tree

Axes = tuple[tuple[str, Any], ...]  # the name of each, and the whole numbers that label a slice along it

# What states the problem or draws it, and what only repeats other results.
LEFT_OUT = {"format", "format_version", "periscat_version", "conventions", "parameters", "profiles", "discretisation",
            "surface", "edges", "probe_matrix", "far_field_matrix"}
FIELD_PARTS = re.compile(r"(.*_)?(re|im)")
# Lists whose entries have the names that a lone entry would have at the top.
UNNAMED = ("incidences", "directions", "resonance_fields")
INCIDENT = ("source", "theta", "azimuth", "axial_index", "polarization", "mode", "mode_side")
# Columns that number a table's rows.
NUMBERS = ("order", "mode", "cell")
# The curves that only label a row: by its number, or as in the result that is differentiated.
LABEL_COLUMNS = re.compile(r".*_\d+_cell|(.*_)?derivatives_.*_angle")
# The axes of a list, table or array, by the end of its name. Any other's are named after it.
DIMENSIONS = {
    "orders|polarimetry": ("order", "stokes_out", "stokes_in"), "guided_modes": ("guided_mode",),
    "bloch_modes(_e3|_b3)?": ("bloch_mode", "x2", "x1"), "modes": ("mode",), "far_field": ("angle",),
    "field": ("x2", "x1"), "grid_x1": ("x1",), "grid_x2": ("x2",), "probes": ("probe",), "fluxes": ("segment",),
    "derivatives": ("parameter",), "resonance_fields": ("resonance",), "eigenvalues": ("eigenvalue",),
    "power_norms": ("power_norm",), "neumann_decay": ("cell",), "surface_flux": ("surface_node",),
    "junction_operators": ("junction_row", "junction_column"), "operators": ("row", "column"),
    "scattering_matrix": ("port_pair",), "source": ("coordinate",), "mode_planes": ("side",)}


class Slice(NamedTuple):
    name: str
    axes: Axes
    values: NDArray[Any]  # with the axes' lengths, but perhaps without those that are 1


def joined(*names: str) -> str:
    return "_".join(name for name in names if name and name not in UNNAMED)


def dimension(name: str, axis: int = 0) -> str:
    name = name.removeprefix("derivatives_")
    known = next((own for end, own in DIMENSIONS.items() if re.search(f"(^|_)({end})$", name)), ())
    if axis < len(known):
        return known[axis]
    return name.removesuffix("s") if name.endswith("s") and not axis else f"{name}_{axis}"


def array_axes(name: str, shape: tuple[int, ...]) -> Axes:
    return tuple((dimension(name, axis), np.arange(length)) for axis, length in enumerate(shape))


def table_slices(columns: dict[str, NDArray[Any]], path: str, axes: Axes) -> Iterator[Slice]:
    """Derivatives repeat the columns that label the rows, and a field map its real and imaginary parts."""
    numbers = next((columns.pop(name) for name in NUMBERS if name in columns), None)
    for name, values in columns.items():
        if name in ("to", "from") or FIELD_PARTS.fullmatch(name) or (
                path.startswith("derivatives") and name in {*LABELS, "angle"}):
            continue
        own = array_axes(joined(path, name) if path == "grid" else path, values.shape)
        yield Slice(joined(path, name), axes + (own if numbers is None else ((own[0][0], numbers), *own[1:])), values)


def list_slices(entries: list[Any], name: str, path: str, axes: Axes) -> Iterator[Slice]:
    """An entry for a part of the structure goes by that part's name, as in a sweep's curves."""
    for number, entry in enumerate(entries):
        if part := entry.attrs.get("region") or entry.attrs.get("name"):
            yield from group_slices(entry, joined(path, name, part), axes, {"region", "name"})
        else:
            yield from group_slices(entry, joined(path, name), (*axes, (dimension(name), [number])),
                                    ENTRY_KEYS if name == "derivatives" else set() if name in UNNAMED else {"mode"})


def group_slices(group: Any, path: str = "", axes: Axes = (), skipped: set[str] = LEFT_OUT) -> Iterator[Slice]:
    """Of a group of h5py's, or of a Tree."""
    incident = "direction" if "polarimetry" in group else "incidence"
    for name in sorted({*group.attrs, *group} - skipped):
        member = group.attrs[name] if name in group.attrs else group[name]
        if not isinstance(member, (h5py.Group, Tree)):
            values = np.asarray(member)
            yield Slice(joined(path or (incident if name in INCIDENT else ""), name),
                        axes + array_axes(joined(path, name), values.shape), values)
            continue
        parts = {key: member[key] for key in member}
        if not member.attrs and all(key.isdigit() for key in parts):
            yield from list_slices([parts[str(i)] for i in range(len(parts))], name, path, axes)
        elif not member.attrs and not any(isinstance(part, (h5py.Group, Tree)) for part in parts.values()):
            yield from table_slices({key: part[()] for key, part in parts.items()}, joined(path, name), axes)
        else:
            yield from group_slices(member, joined(path, name), axes, set())


def curve_slice(column: str, values: NDArray[Any], points: NDArray[np.int64]) -> Slice:
    """From a name such as incidences_1_orders_-1_efficiency or polarimetry_0_mueller_34, whose indices count from 1."""
    *steps, last = re.split(r"_(-?\d+)_", column)
    path, axes = "", [("point", points)]
    for name, number in zip(steps[::2], steps[1::2]):
        axes.append((dimension(name), np.array([int(number)])))
        path = joined(path, name)
    if steps and (entry := re.fullmatch(r"(.*)_(\d)(\d)", last)):
        axes += [(dimension(path, axis), np.array([int(entry[1 + axis]) - 1])) for axis in (1, 2)]
        last = entry[1]
    return Slice(joined(path or ("incidence" if last in INCIDENT else ""), last), tuple(axes), values[points])


def curve_slices(curves: dict[str, NDArray[Any]], points: NDArray[np.int64]) -> Iterator[Slice]:
    """At these points. The parts _re and _im of a column join, and alone they stand for the column `value`."""
    for column, values in curves.items():
        stem, _, part = column.rpartition("_")
        if part == "re":
            yield curve_slice(f"{stem}_value" if re.search(r"_-?\d+$", stem) else stem,
                              values + 1j * curves[f"{stem}_im"], points)
        elif part != "im" and not LABEL_COLUMNS.fullmatch(column):
            yield curve_slice(column, values, points)
