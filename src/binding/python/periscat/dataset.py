"""Joins the slices of a solve or a sweep into an xarray Dataset. xarray is imported only then."""
import importlib
import math
import re
from typing import Any, Iterable, Iterator

import numpy as np
from numpy.typing import NDArray

from .axes import swept_axes, swept_shape
from .errors import Error
from .jacobian import any_entries, parameter_names
from .slices import Slice, curve_slices, group_slices, table_slices
from .units import OPTION_UNITS, RESULT_UNITS, unit_of

STOKES = list("IQUV")
NAMED_LABELS = {"stokes_out": STOKES, "stokes_in": STOKES, "side": ["left", "right"], "coordinate": ["x1", "x2"]}
COORDINATES = re.compile(r"(incidence|direction)_.*|(probes|grid|surface_flux)_x[12]|far_field_angle")
# Dimensions whose rows are labelled by such a coordinate, and not by their numbers.
INDEXED_BY = {"x1": "grid_x1", "x2": "grid_x2", "angle": "far_field_angle"}


def xarray() -> Any:
    try:
        return importlib.import_module("xarray")
    except ImportError as error:
        raise Error(f"to_xarray() needs xarray: {error}") from None


def filled(slices: list[Slice], labels: dict[str, NDArray[np.int64]]) -> NDArray[Any]:
    """Where no slice lies it has NaN, or an empty text."""
    shape = tuple(len(labels[name]) for name, _ in slices[0].axes)
    kind = np.result_type(*{own.values.dtype for own in slices})
    if kind.kind in "biu" and sum(own.values.size for own in slices) < math.prod(shape):
        kind = np.dtype(float)
    array = np.full(shape, {"f": np.nan, "c": complex(np.nan, np.nan), "U": ""}.get(kind.kind, 0), kind)
    for _, axes, values in slices:
        places = [np.searchsorted(labels[name], np.asarray(numbers)) for name, numbers in axes]
        array[np.ix_(*places)] = values.reshape([len(place) for place in places])
    return array


def aligned(slices: Iterable[Slice]) -> Any:
    """Each dimension runs over all the labels that any slice has along it."""
    arrays: dict[str, list[Slice]] = {}
    found: dict[str, list[Any]] = {}
    for own in slices:
        arrays.setdefault(own.name, []).append(own)
        for name, numbers in own.axes:
            found.setdefault(name, []).append(numbers)
    labels = {name: np.unique(np.concatenate(lists)) for name, lists in found.items()}
    return xarray().Dataset(
        {name: ([axis for axis, _ in own[0].axes], filled(own, labels)) for name, own in sorted(arrays.items())},
        {name: NAMED_LABELS.get(name, numbers) for name, numbers in labels.items() if name not in INDEXED_BY})


def unfolded(dataset: Any, dimension: str, axes: dict[str, Any]) -> Any:
    """With all combinations of these axes' values in place of a dimension, the last running fastest."""
    def reshaped(array: Any) -> tuple[list[str], NDArray[Any]]:
        at = array.dims.index(dimension)
        return ([*array.dims[:at], *axes, *array.dims[at + 1:]],
                array.values.reshape(*array.shape[:at], *map(len, axes.values()), *array.shape[at + 1:]))

    arrays = {name: reshaped(array) if dimension in array.dims else array.variable for name, array in dataset.items()}
    return xarray().Dataset(arrays, {**dataset.drop_dims(dimension).coords, **axes})


def without_repeats(array: Any, dimensions: Iterable[str]) -> Any:
    """Drops each of these dimensions along which a Variable has one value, apart from gaps."""
    for name in set(dimensions) & set(array.dims):
        axis, values = array.get_axis_num(name), array.values
        gaps = values == "" if values.dtype.kind == "U" else np.isnan(values)
        if values.size:
            first = np.take_along_axis(values, np.expand_dims(gaps.argmin(axis), axis), axis)
            if (gaps | (values == first)).all():
                array = xarray().Variable([own for own in array.dims if own != name], first.squeeze(axis))
    return array


def with_coordinates(dataset: Any, swept: Iterable[str], renamed: dict[str, str]) -> Any:
    """What came in, and where it was observed, label the results."""
    for name in [name for name in dataset if COORDINATES.fullmatch(name)]:
        shared = [] if name.startswith(("incidence", "direction")) else ["incidence", "resonance", "band"]
        array = without_repeats(dataset.variables[name], [*swept, *shared])
        indexes = [renamed.get(own, own) for own, label in INDEXED_BY.items() if label == name and array.ndim == 1]
        dataset = dataset.drop_vars(name).assign_coords({(*indexes, name)[0]: array})
    return dataset


def finished(dataset: Any, file: Any, parameters: list[str], options: dict[str, NDArray[np.float64]]) -> Any:
    """Labels the dimensions, and gives the units. A swept option keeps its name, and a result's dimension gives way."""
    renamed = {name: f"outgoing_{name}" for name in options if name in dataset.dims}
    dataset = dataset.rename(renamed)
    if "port_pair" in dataset.dims:
        ports = np.arange(math.isqrt(dataset.sizes["port_pair"]))
        dataset = unfolded(dataset, "port_pair", {"to_port": ports, "from_port": ports})
    if dataset.sizes.get("parameter") == len(parameters):
        dataset = dataset.assign_coords(parameter=parameters)
    if options and len(swept_shape(file)) == len(options):
        dataset = unfolded(dataset, "point", options)
    elif options:
        dataset = dataset.assign_coords({name: ("point", values) for name, values in options.items()})
    dataset = with_coordinates(dataset, ["point", *options], renamed)
    length = file["parameters"].attrs.get("unit")
    for name, array in dataset.variables.items():
        if unit := unit_of(name, OPTION_UNITS if name in options else RESULT_UNITS, length):
            array.attrs["units"] = unit
    return dataset.assign_attrs(periscat_version=file.attrs["periscat_version"], **file["conventions"].attrs)


def solve_dataset(file: Any) -> Any:
    return finished(aligned(group_slices(file)), file, parameter_names(file), {})


def point_slices(point: Any, number: int) -> Iterator[Slice]:
    """In a sweep a resonance goes by its band."""
    bands = point["resonances/band"][()] if "resonances/band" in point else None
    for name, axes, values in group_slices(point, axes=(("point", [number]),)):
        if name != "resonances_band":
            yield Slice(name, tuple(("band", bands[own]) if axis == "resonance" and bands is not None else (axis, own)
                                    for axis, own in axes), values)


def sweep_dataset(file: Any) -> Any:
    """A point that has no whole solve has its numbers only in the curves."""
    options = swept_axes(file)
    points = [file["points"][str(number)] for number in range(len(file["points"]))]
    whole = np.array(["parameters" in point for point in points])
    slices = [own for number, point in enumerate(points) for own in point_slices(point, number)]
    rows = np.flatnonzero(~whole & [point.attrs["outcome"] != "failed" for point in points])
    if len(rows):
        slices += curve_slices({name: column[()] for name, column in file["curves"].items()
                                if name not in (*options, "solved")}, rows)
    if "lines" in file["sweep"]:
        slices += table_slices({name: column[()] for name, column in file["sweep/lines"].items()}, "lines", ())
    stated = file["parameters"].attrs.get("derivatives", "").split(",")
    parameters = next((parameter_names(point) for point in points if any_entries(point)), stated)
    dataset = finished(aligned(slices), file, parameters, options)
    for name in {"lines_position", "lines_width"} & set(dataset):
        dataset.variables[name].attrs.update(dataset[next(iter(options))].attrs)
    return dataset
