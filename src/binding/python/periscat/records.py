"""The tree of an output file, as Python objects. It is read from the file's bytes as names are asked for."""
import io
from dataclasses import dataclass
from typing import Any, Iterator, Mapping

import h5py
import numpy as np
from numpy.typing import NDArray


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
                hint = "see incidences[0] and so on" if "incidences" in group else "a solve may have to ask for it"
                raise KeyError(f"there is no {name}; {hint}. There are {', '.join(sorted([*group.attrs, *group]))}")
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
        return f"<{type(self).__name__} with {', '.join(self.keys())}>"
