"""The tree of an output file, as Python objects. It is read from the file's bytes as names are asked for."""
import io
from dataclasses import dataclass
from typing import Any, Iterator, Mapping

import h5py
import numpy as np
from numpy.typing import NDArray

# What a solve must be given, for a name to be in its result.
ASKED_BY = {"field": "grid=", "grid": "grid=", "probes": "probes=", "far_field": "far_field= or far_field_fan=",
            "power": "power=True", "modes": "modes=True", "spectrum": "spectrum=True", "operators": "operators=True",
            "du_dx1": "gradient=True", "du_dx2": "gradient=True", "fluxes": "flux_through=", "orders": "a plane wave",
            "transmitted_orders": "a plane wave, and a substrate without loss", "scattering_matrix": "mode="}
SHOWN = 6  # entries of an array that are printed


def open_image(image: bytes) -> Any:
    return h5py.File(io.BytesIO(image), "r")


@dataclass(frozen=True)
class Channel:
    """One diffraction order, or one mode."""

    number: int
    value: complex  # its amplitude
    efficiency: float | None = None  # its share of the incident power
    power: float | None = None  # in place of that, what a mode carries from a source or a plane wave
    angle: float | None = None  # at which an order leaves, in radians from the +x1 axis


class Channels(Mapping[int, Channel]):
    """Orders or modes, by their numbers. Each field of a Channel is also an array over all of them."""

    number: NDArray[np.int64]
    value: NDArray[np.complex128]
    efficiency: NDArray[np.float64]
    power: NDArray[np.float64]
    angle: NDArray[np.float64]

    def __init__(self, columns: dict[str, NDArray[Any]]) -> None:
        vars(self).update(columns)
        self._rows = {int(number): Channel(**{name: column[i].item() for name, column in columns.items()})
                      for i, number in enumerate(self.number)}

    def __getattr__(self, name: str) -> Any:
        """The output's own names for the numbers."""
        if name not in ("order", "mode"):
            columns = ", ".join(key for key in vars(self) if not key.startswith("_"))
            raise AttributeError(f"there is no {name}; there are {columns}")
        return self.number

    def __getitem__(self, number: int) -> Channel:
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
    """A group of the output, with its names as attributes or keys. A table's are its columns, as arrays."""

    def __init__(self, image: bytes, path: str = "/") -> None:
        self._image, self._path = image, path

    def _wrap(self, name: str, group: Any) -> Any:
        names = list(group)
        if "value" in names and (key := next((key for key in ("order", "mode") if key in names), None)):
            return Channels({"number" if column == key else column: group[column][()] for column in names})
        if not group.attrs and all(member.isdigit() for member in names):
            return [Record(self._image, f"{group.name}/{index}") for index in range(len(names))]
        return Record(self._image, group.name)

    def __getitem__(self, name: str) -> Any:
        with open_image(self._image) as file:
            group = file[self._path]
            if name in group.attrs:
                value = group.attrs[name]
                return value.item() if isinstance(value, np.generic) else value
            if name not in group:
                hint = (f"see incidences[0].{name} and so on" if name in group.get("incidences/0", ()) else
                        f"it needs {ASKED_BY[name]}" if name in ASKED_BY else f"there are {', '.join(self.keys())}")
                raise KeyError(f"there is no {name}; {hint}")
            return group[name][()] if isinstance(group[name], h5py.Dataset) else self._wrap(name, group[name])

    def __getattr__(self, name: str) -> Any:
        if name.startswith("_"):
            raise AttributeError(name)
        try:
            return vars(self).setdefault(name, self[name])
        except KeyError as error:
            raise AttributeError(*error.args) from None

    def keys(self) -> list[str]:
        with open_image(self._image) as file:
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
