"""The parameters of a sweep: the keywords that state them, and how a sweep's file lays out its points."""
import math
import re
from typing import Any, Iterable, Sequence

import numpy as np
from numpy.typing import NDArray

from .errors import InputError


def axis_keywords(parameter: str | Sequence[str], values: Any, together: bool) -> tuple[dict[str, Any], int]:
    """The keywords, and the number of points."""
    names, lists = ([parameter], [values]) if isinstance(parameter, str) else (list(parameter), values)
    if not names or not all(isinstance(name, str) and "," not in name for name in names):
        raise InputError('a sweep needs the name of an option, or a list such as ["surface_depth", "wavelength"]')
    lists = list(lists) if np.iterable(lists) else [lists]
    if any(isinstance(own, str) for own in lists):
        raise InputError("a sweep's values must be numbers; see numpy.linspace")
    if len(lists) != len(names):
        raise InputError(f"a sweep of {len(names)} parameters needs a list of values for each, not {len(lists)}; "
                         "transpose a table that has a row for each point")
    options = ["sweep_values"] if len(names) == 1 else [f"sweep_values_{name}" for name in names]
    keywords: dict[str, Any] = {option: np.asarray(own) for option, own in zip(options, lists)}
    keywords["sweep"] = ",".join(names)
    if together:
        return {**keywords, "sweep_together": True}, int(np.size(lists[0]))
    return keywords, math.prod(int(np.size(own)) for own in lists)


def swept_axes(file: Any) -> dict[str, NDArray[np.float64]]:
    sweep = file["sweep"]
    axes = [sweep[f"axes/{i}"] for i in range(len(sweep["axes"]))] if "axes" in sweep else [sweep]
    return {str(axis.attrs["parameter"]): axis["values"][()] for axis in axes}


def swept_shape(file: Any) -> tuple[int, ...]:
    lengths = tuple(len(values) for values in swept_axes(file).values())
    return lengths[:1] if file["sweep"].attrs.get("together") else lengths


def has_whole_points(file: Any) -> bool:
    return not ("axes" in file["sweep"] and file["parameters"].attrs.get("orders_only"))


def column_entries(columns: Iterable[str], name: str) -> int:
    """The length of a solve's list of this name, such as "incidences", from the names of a sweep's columns."""
    return max((int(match[1]) + 1 for column in columns if (match := re.match(rf"{name}_(\d+)_", column))), default=0)
