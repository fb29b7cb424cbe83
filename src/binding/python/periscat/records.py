"""The tree of an output file, as Python objects. It is read from bytes as names are asked for."""
import contextlib
import io
from dataclasses import dataclass
from types import SimpleNamespace
from typing import Any, Iterable, Iterator, Mapping

import h5py
import numpy as np
from numpy.typing import NDArray

from .polarimetry import JONES, TABLES, with_jones
from .tree import Tree

MAXWELL = 'azimuth=, axial_index=, jones= or polarization="both"'
# What a solve must be given, for a name to be in its result.
ASKED_BY = {"field": "grid=", "grid": "grid=", "probes": "probes=", "far_field": "far_field= or far_field_fan=",
            "power": "power=True", "modes": "modes=True", "spectrum": "spectrum=True", "operators": "operators=True",
            "du_dx1": "gradient=True", "du_dx2": "gradient=True", "fluxes": "flux_through=", "orders": "a plane wave",
            "transmitted_orders": "a plane wave, and a substrate without loss", "scattering_matrix": "mode=",
            "resonances": "resonances=", "unsearched": "resonances=", "bands": "a sweep with resonances=",
            "resonance_fields": "resonances=, with probes= or grid=",
            "directions": 'plane waves and polarization="both"', "polarimetry": 'plane waves and polarization="both"',
            "transmitted_polarimetry": 'plane waves, polarization="both", and a substrate without loss'}
# Why a name is missing from a table that has another: {(the other, the name): the reason}.
OTHER_FORM = {
    ("e3", "value"): "Maxwell's field has e3 and b3", ("s", "value"): "an order of Maxwell's field has s and p",
    ("e3_flux", "value"): "Maxwell's field has e3_flux and b3",
    ("bloch_modes_e3", "bloch_modes"): "Maxwell's field has bloch_modes_e3 and bloch_modes_b3",
    **{("e3", name): "Maxwell's field has e1, e2, b1 and b2, with gradient=True" for name in ("du_dx1", "du_dx2")},
    **{("e3", name): "it needs gradient=True" for name in ("e1", "e2", "b1", "b2")},
    **{("value", name): f"it needs {MAXWELL}" for name in ("s", "p", "e3", "b3", "e1", "e2", "b1", "b2")},
    **{("mueller", name): "an incoherent layer leaves only mueller, psi and delta" for name in ("jones", *JONES)}}
SHOWN = 6  # entries of an array that are printed


def open_image(image: bytes) -> Any:
    return h5py.File(io.BytesIO(image), "r")


def absence(name: str, present: Iterable[str], needs: str | None = None) -> str:
    """Why a name is not among these."""
    names = [key for key in present if not key.startswith("_")]
    reasons = [OTHER_FORM[key, name] for key in names if (key, name) in OTHER_FORM]
    reasons.append(f"it needs {needs}" if needs else f"there are {', '.join(names)}")
    return f"there is no {name}; {reasons[0]}"


class Row(SimpleNamespace):
    """Named values, such as an order's s and p or its polarimetry."""

    def __getattr__(self, name: str) -> Any:
        raise AttributeError(absence(name, vars(self)))


@dataclass(frozen=True)
class Channel:
    """One diffraction order or one mode, as :class:`Channels` gives it. What does not apply to it is ``None``."""

    number: int  #: This is the number of the order or the mode.
    value: complex  #: This is its complex amplitude.
    efficiency: float | None = None  #: This is its share of the incident power.
    power: float | None = None  #: A mode that a source or a plane wave excites has this, in place of an efficiency.
    angle: float | None = None  #: An order leaves at this angle, in radians from the +x1 axis.

    def __getattr__(self, name: str) -> Any:
        raise AttributeError(absence(name, vars(self)))


def row_of(columns: Mapping[str, NDArray[Any]], index: int) -> Channel | Row:
    fields = {name: column[index] if column.ndim > 1 else column[index].item() for name, column in columns.items()}
    return Channel(**fields) if "value" in fields else Row(**fields)


class Channels(Mapping[int, Channel | Row]):
    """A table of orders or modes, which maps their numbers to its rows.

    So ``orders[-1].efficiency`` is one order's, and ``orders.efficiency`` is an array over all of them. An order that
    does not propagate raises ``KeyError``. A row is a :class:`Channel`, except that an order of Maxwell's field has
    ``s`` and ``p`` in place of ``value``. A table of polarimetry has these names instead:

    - ``jones`` is the Jones matrix, indexed [out, in] with s first. Its entries are also ``ss``, ``sp``, ``ps`` and
      ``pp``.
    - ``mueller`` is the 4 by 4 Mueller matrix.
    - ``unpolarized`` is the efficiency in unpolarized light, which is ``mueller[0, 0]``.
    - ``psi`` and ``delta`` are the ellipsometric angles, in degrees.

    With an incoherent layer there is no ``value``, ``s``, ``p`` or ``jones``.
    """

    number: NDArray[np.int64]  #: These are the numbers of the rows.
    value: NDArray[np.complex128]  #: These are their complex amplitudes.
    efficiency: NDArray[np.float64]  #: These are their shares of the incident power.
    power: NDArray[np.float64]  #: Modes have these in place of efficiencies, under a source or a plane wave.
    angle: NDArray[np.float64]  #: The orders leave at these angles, in radians from the +x1 axis.

    def __init__(self, columns: dict[str, NDArray[Any]]) -> None:
        vars(self).update(columns)
        self._rows = {int(number): row_of(columns, i) for i, number in enumerate(self.number)}

    def __getattr__(self, name: str) -> Any:
        """The output's own names for the numbers."""
        if name not in ("order", "mode"):
            raise AttributeError(absence(name, vars(self)))
        return self.number

    def __getitem__(self, number: int) -> Channel | Row:
        if number not in self._rows:
            raise KeyError(f"{number} is not among those that leave: {list(self._rows)}")
        return self._rows[number]

    def __iter__(self) -> Iterator[int]:
        return iter(self._rows)

    def __len__(self) -> int:
        return len(self._rows)

    def __repr__(self) -> str:
        return "\n".join(map(repr, self.values())) or "none"


class Record:
    """A group of the output, whose names are its attributes and its keys. The manual's page on the output defines them.

    A table is a record whose columns are arrays, and a list of groups is a list of records. Printing a record shows the
    names that it has, and asking for one that it lacks tells why.
    """

    def __init__(self, image: bytes | Tree, path: str = "/") -> None:
        self._source, self._path = image, path

    @property
    def _image(self) -> bytes:
        return self._source.image if isinstance(self._source, Tree) else self._source

    def _open(self) -> Any:
        return contextlib.nullcontext(self._source) if isinstance(self._source, Tree) else open_image(self._source)

    def _wrap(self, name: str, group: Any) -> Any:
        names = list(group)
        if "order" in names or {"mode", "value"} <= set(names):
            key = "order" if "order" in names else "mode"
            columns = {"number": group[key][()], **{column: group[column][()] for column in names if column != key}}
            return Channels(with_jones(columns) if name in TABLES else columns)
        if not group.attrs and all(member.isdigit() for member in names):
            return [Record(self._source, f"{group.name}/{index}") for index in range(len(names))]
        return Record(self._source, group.name)

    def __getitem__(self, name: str) -> Any:
        with self._open() as file:
            group = file[self._path]
            if name in group.attrs:
                value = group.attrs[name]
                return value.item() if isinstance(value, np.generic) else value
            if name not in group:
                for several in "incidences", "directions", "resonance_fields":
                    if (first := group.get(f"{several}/0")) is not None and (name in first or name in first.attrs):
                        raise KeyError(f"there is no {name}; see {several}[0].{name} and so on")
                raise KeyError(absence(name, self.keys(), ASKED_BY.get(name)))
            member = group[name]
            return self._wrap(name, member) if isinstance(member, (h5py.Group, Tree)) else member[()]

    def __getattr__(self, name: str) -> Any:
        if name.startswith("_"):
            raise AttributeError(name)
        try:
            return vars(self).setdefault(name, self[name])
        except KeyError as error:
            raise AttributeError(*error.args) from None

    def keys(self) -> list[str]:
        """Return the names that this record has, in alphabetical order."""
        with self._open() as file:
            return sorted([*file[self._path].attrs, *file[self._path]])

    def __iter__(self) -> Iterator[str]:
        return iter(self.keys())

    def __dir__(self) -> list[str]:
        return sorted({*super().__dir__(), *self.keys()})

    def __repr__(self) -> str:
        return f"<{type(self).__name__} with {', '.join(label(name, self[name]) for name in self)}>"


def label(name: str, value: Any) -> str:
    """Short values stand beside their names."""
    if isinstance(value, np.ndarray):
        return f"{name}={value.tolist()}" if value.size <= SHOWN else f"{name}[{', '.join(map(str, value.shape))}]"
    return f"{name}={value!r}" if isinstance(value, (int, float, complex, str)) and len(str(value)) < 60 else name
