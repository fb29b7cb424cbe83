"""Spells Python values as the program's options. What they mean, and whether they are valid, is left to the library."""
import dataclasses
import numbers
import os
from typing import Any, Mapping

import numpy as np
from numpy.typing import ArrayLike, NDArray

from .errors import InputError

Options = dict[str, str]  # by name, without the dash
Material = complex | str | os.PathLike[str]


def spell(name: str, value: object) -> str:
    if isinstance(value, (str, os.PathLike)):
        return str(os.fspath(value))
    if isinstance(value, (bool, np.bool_)):
        return "" if value else "false"  # a viewer's option would take "true" for its type
    if isinstance(value, numbers.Real):
        return str(value) if isinstance(value, numbers.Integral) else repr(float(value))
    if isinstance(value, numbers.Complex):
        return f"{float(value.real)!r}{float(value.imag):+}i"
    if isinstance(value, (np.ndarray, list, tuple, range)):
        return ",".join(spell(name, entry) for entry in (value.ravel() if isinstance(value, np.ndarray) else value))
    raise InputError(f"{name} needs a number, a text or an array, not {type(value).__name__}")


def points(name: str, value: ArrayLike) -> NDArray[np.float64]:
    """One pair x1, x2, or rows of them. Two long rows would be read as other points, and so are refused."""
    try:
        array = np.asarray(value).astype(float, casting="same_kind")
    except (TypeError, ValueError) as error:
        raise InputError(f"{name} needs real numbers, in rows x1, x2") from error
    if array.ndim not in (1, 2) or array.shape[-1] != 2:
        raise InputError(f"{name} needs rows x1, x2, not the shape {array.shape}; see numpy.column_stack")
    return np.ascontiguousarray(array.reshape(-1, 2))


def spell_all(prefix: str, values: Mapping[str, Any]) -> Options:
    """None is not given."""
    return {prefix + name: spell(prefix + name, points(prefix + name, value) if is_points(name, value) else value)
            for name, value in values.items() if value is not None}


def is_points(name: str, value: object) -> bool:
    return name.rpartition("_")[2] in ("vertices", "source") and not isinstance(value, str)


class Stated:
    """A dataclass whose fields are options of the same names."""

    def options(self, prefix: str = "") -> Options:
        return spell_all(prefix, {field.name: getattr(self, field.name) for field in dataclasses.fields(self)})


def options_of(name: str, value: object, kind: type[Stated], prefix: str) -> Options:
    if value is not None and not isinstance(value, kind):
        hint = "; a body goes in bodies=[...], and points in a Polyline" if kind.__name__ == "Shape" else ""
        raise InputError(f"{name} needs a periscat.{kind.__name__}, not {type(value).__name__}{hint}")
    return {} if value is None else value.options(prefix)
