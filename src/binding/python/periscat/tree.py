"""The output of a fresh solve, read from the library's packed bytes. See PeriRunnerGetTree() in periscat_binding.h."""
import functools
import io
import struct
from typing import Any, Iterator

import h5py
import numpy as np

HEADER = struct.Struct("64s6q")
GROUP, TEXT, REAL, INTEGER, FLAG, COMPLEX = range(6)
TYPES: dict[int, Any] = {REAL: np.float64, INTEGER: np.int64, FLAG: np.bool_, COMPLEX: np.complex128}

Entry = tuple[int, int, int, list[int]]  # its kind, where its content starts and ends, and its shape


class Tree:
    """A group, which is read as one of h5py's is: single values are its `attrs`, and all else are its members."""

    def __init__(self, packed: bytes, name: str = "/", start: int = 0, end: int | None = None) -> None:
        self.name, self._packed = name, packed
        self.attrs: dict[str, Any] = {}
        self._members: dict[str, Entry] = {}
        while start < (len(packed) if end is None else end):
            label, kind, size, rank, *shape = HEADER.unpack_from(packed, start)
            key, first, start = label.partition(b"\0")[0].decode(), start + HEADER.size, start + HEADER.size + size
            if kind == GROUP or rank:
                self._members[key] = kind, first, start, shape[:rank]
            elif kind == TEXT:
                self.attrs[key] = packed[first:start].decode()
            else:
                self.attrs[key] = TYPES[kind](struct.unpack_from("d", packed, first)[0] if kind != COMPLEX
                                              else complex(*struct.unpack_from("2d", packed, first)))

    def _member(self, key: str) -> Any:
        kind, start, end, shape = self._members[key]
        if kind == GROUP:
            return Tree(self._packed, f"{self.name.rstrip('/')}/{key}", start, end)
        values = np.frombuffer(memoryview(self._packed)[start:end], complex if kind == COMPLEX else float)
        return values.astype(TYPES[kind]).reshape(shape)

    def __getitem__(self, path: str) -> Any:
        found = self
        for key in filter(None, path.split("/")):
            if not isinstance(found, Tree):
                raise KeyError(path)
            found = found._member(key)
        return found

    def get(self, path: str) -> Any:
        try:
            return self[path]
        except KeyError:
            return None

    def __contains__(self, path: str) -> bool:
        return path in self._members or ("/" in path and self.get(path) is not None)

    def __iter__(self) -> Iterator[str]:
        return iter(sorted(self._members))

    def __len__(self) -> int:
        return len(self._members)

    def _write(self, group: Any) -> None:
        group.attrs.update(self.attrs)
        for key in self._members:
            if isinstance(member := self[key], Tree):
                member._write(group.create_group(key))
            else:
                group[key] = member

    @functools.cached_property
    def image(self) -> bytes:
        """The bytes of its HDF5 file."""
        stream = io.BytesIO()
        with h5py.File(stream, "w") as file:
            self._write(file)
        return stream.getvalue()
