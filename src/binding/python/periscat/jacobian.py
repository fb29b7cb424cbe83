"""Gathers the entries of a group's `derivatives` into arrays whose last axis runs over the parameters."""
import functools
import re
from typing import Any, Mapping

import h5py
import numpy as np
from numpy.typing import ArrayLike, NDArray

from .errors import Error, InputError
from .matrices import dense_matrix
from .names import look_up
from .polarimetry import JONES, TABLES
from .records import Channels, Row, absence, open_image

LABELS = {"order", "mode", "x1", "x2", "to", "from"}  # they name a table's rows, and are not derivatives
ENTRY_KEYS = {"parameter", "index", "warning"}
GROUPS = ("incidences", "directions")


def members(group: Any) -> list[Any]:
    return [group[str(i)] for i in range(len(group))]


def names_in(group: Any) -> list[str]:
    return [*(group.attrs.keys() - ENTRY_KEYS), *group]


def gathered_member(groups: list[Any], name: str, is_label: bool = False) -> Any:
    """From the same group of each parameter."""
    if name in groups[0].attrs:
        return int(groups[0].attrs[name]) if is_label else np.array([own.attrs[name] for own in groups])
    if not isinstance(groups[0][name], h5py.Dataset):
        return gathered([own[name] for own in groups], name)
    return groups[0][name][()] if is_label else np.stack([own[name][()] for own in groups], axis=-1)


def gathered(groups: list[Any], table: str) -> Any:
    """In the form that the result itself has."""
    labels = LABELS | ({"angle"} if table == "far_field" else set())
    values = {name: gathered_member(groups, name, name in labels) for name in names_in(groups[0])}
    if table in ("modes", "junction_modes"):
        return [values[str(i)] for i in range(len(values))]
    if table == "scattering_matrix":
        ports = round(len(values["value"])**0.5)
        return values["value"].reshape(ports, ports, len(groups))
    if table in TABLES and JONES[0] in values:
        values["jones"] = np.stack([values[name] for name in JONES], axis=1).reshape(-1, 2, 2, len(groups))
    if "order" in values or {"mode", "value"} <= values.keys():
        return Channels({"number": values.pop("order" if "order" in values else "mode"), **values})
    return Row(**values)


def entries(file: Any, path: str) -> list[Any]:
    return members(file[path].get("derivatives", ()))


def any_entries(file: Any) -> list[Any]:
    """Of a solve. With several incidences, its root may have none."""
    return members(file.get("incidences/0/derivatives" if "incidences/0" in file else "derivatives") or ())


def parameter_names(file: Any) -> list[str]:
    """Of a solve. One of an option's several numbers has its index after a colon."""
    found = [(entry.attrs["parameter"], entry.attrs["index"]) for entry in any_entries(file)]
    asked = file["parameters"].attrs["derivatives"].split(",") if found else []
    indexed = {name for name, index in found if index or f"{name}:0" in asked}
    return [f"{name}:{index}" if name in indexed else name for name, index in found]


class Jacobian:
    """The derivatives of a solve's results, which ``result.jacobian`` gives under the results' own names.

    Each array has its result's shape, and then an axis of parameters. So ``jacobian.orders.efficiency`` has a row for
    each order. Several incidences have ``jacobian.incidences[i]`` and ``jacobian.directions[i]``. A derivative that
    does not exist is NaN, and an :class:`InputWarning` from the solve says why.
    """

    def __init__(self, image: bytes, path: str = "/") -> None:
        self._image, self._path = image, path

    @functools.cached_property
    def parameters(self) -> list[str]:
        """These are the names along the last axis, such as ``"surface_depth"`` or ``"substrate:1"``."""
        with open_image(self._image) as file:
            return parameter_names(file)

    @functools.cached_property
    def _names(self) -> list[str]:
        """A lone incidence or direction is the root itself."""
        with open_image(self._image) as file:
            first = file[self._path].get("derivatives/0")
            names = [] if first is None else names_in(first)
            if self._path == "/":
                names += ["incidences", *["directions"] * ("directions" in file or "polarimetry" in names)]
        return sorted(names)

    def _read(self, name: str) -> Any:
        with open_image(self._image) as file:
            if name not in GROUPS:
                return gathered_member(entries(file, self._path), name)
            return [Jacobian(self._image, group.name) for group in members(file[name])] if name in file else [self]

    def __getattr__(self, name: str) -> Any:
        if name.startswith("_"):
            raise AttributeError(name)
        if name not in self._names:
            raise AttributeError(absence(f"derivative of {name}", self._names))
        return vars(self).setdefault(name, self._read(name))

    def __dir__(self) -> list[str]:
        return sorted({*super().__dir__(), *self._names})

    def __repr__(self) -> str:
        return f"<Jacobian of {', '.join(self._names)} in {', '.join(self.parameters)}>"

    def gradient(self, weights: Mapping[str, ArrayLike]) -> NDArray[np.float64]:
        """Return the gradient of the real part of a weighted sum of results.

        :param weights: The weight of each result, by the text that would follow ``result.``, as in
            ``{"orders[-1].efficiency": 1, "far_field.value": w}``. A weight is one number, or has its result's shape.
        :raises Error: If a derivative whose weight is not 0 does not exist.
        """
        total = np.zeros(len(self.parameters))
        for name, weight in weights.items():
            rates = rates_of(self, name)
            factors = shaped(f"the weight of {name}", weight, rates.shape[:-1])
            total += np.real(factors[factors != 0] @ existing(self, name, rates[factors != 0]))
        return total

    def to_petsc(self, name: str, *, comm: Any = None) -> Any:
        """Return a copy of one result's derivatives as a dense ``petsc4py.PETSc.Mat``.

        The matrix has a column for each parameter, and a row for each number of the result, whose last index runs
        fastest. Its entries are complex, but the parameters are real.

        :param name: The result, such as ``"orders.efficiency"`` or ``"far_field.value"``.
        :param comm: A communicator, as for :meth:`Result.to_petsc`.
        :raises Error: If a derivative does not exist, or petsc4py is missing or built for another PETSc.
        """
        return dense_matrix(existing(self, name, rates_of(self, name).reshape(-1, len(self.parameters))), comm)


def rates_of(jacobian: Jacobian, name: str) -> NDArray[Any]:
    rates = look_up(jacobian, name)
    if re.search(r"(\.x[12]|far_field\.angle)\b", name) or not rates.ndim:
        raise InputError(f"{name} is not a result with derivatives")
    return rates


def shaped(what: str, value: ArrayLike, shape: tuple[int, ...]) -> NDArray[Any]:
    array = np.asarray(value)
    if array.shape not in ((), shape) or array.dtype.kind not in "biufc" or not np.isfinite(array).all():
        raise InputError(f"{what} needs a finite number" + (f", or an array of the shape {shape}" if shape else ""))
    return np.broadcast_to(array, shape)


def existing(jacobian: Jacobian, name: str, rates: NDArray[Any]) -> NDArray[Any]:
    """These rows of derivatives, or an Error with the reason why one does not exist."""
    for column in np.flatnonzero(~np.isfinite(rates).all(axis=0))[:1]:
        with open_image(jacobian._image) as file:
            cause = any_entries(file)[column].attrs.get("warning") or file.attrs.get("cautions", "")
        raise Error(f"{name} has no derivative in parameter {column}, {jacobian.parameters[column]}" +
                    (f": {'; '.join(cause.splitlines())}" if cause else ""))
    return rates


def jacobian_of(image: bytes, path: str) -> Jacobian:
    with open_image(image) as file:
        if not any_entries(file):
            raise KeyError(absence("jacobian", (), "derivatives=, and a solve that gives results"))
    return Jacobian(image, path)
