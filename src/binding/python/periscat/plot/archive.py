"""Opens an output file and finds its parts."""
import os
from pathlib import Path

import h5py
import numpy as np

from ..errors import InputError
from .panel import Array, Group

FORMAT_VERSION = 1
SOLVE, SWEEP, STRUCTURE = "periscat solve", "periscat sweep", "periscat structure"


def open_archive(path: Path) -> Group:
    try:
        file = h5py.File(path, "r")
    except OSError as error:
        reason = os.strerror(error.errno) if error.errno else "it is no HDF5 file, or is damaged; give that of -output"
        raise InputError(f"cannot read {path}: {reason}") from error
    try:
        check_format(file, path)
    except InputError:
        file.close()
        raise
    return file


def check_format(file: Group, path: Path) -> None:
    if str(file.attrs.get("format")) not in (SOLVE, SWEEP, STRUCTURE) or "format_version" not in file.attrs:
        raise InputError(f"{path} was not written by periscat's -output")
    version = file.attrs["format_version"]
    if version > FORMAT_VERSION:
        raise InputError(f"{path} has format version {version}, and this tool reads up to {FORMAT_VERSION}; update it")


def name_of(file: Group) -> str:
    return "the result" if file.driver == "fileobj" else str(file.filename)


def members(group: Group) -> list[Group]:
    """The entries of a list, which HDF5 itself would give in the order 0, 1, 10, 2."""
    return [group[str(index)] for index in range(len(group))]


def member(entries: list[Group], index: int, option: str) -> Group:
    if not 0 <= index < len(entries):
        raise InputError(f"{option} {index} is out of range: the file has 0 to {len(entries) - 1}")
    return entries[index]


def incidences(solve: Group) -> list[Group]:
    """A lone incidence has its results at the top of the solve."""
    return members(solve["incidences"]) if "incidences" in solve else [solve]


def angles_of_incidence(waves: list[Group]) -> Array:
    """In degrees from the normal, as -angle takes them."""
    return np.array([90 - abs(np.degrees(wave.attrs["theta"])) for wave in waves])


def describe_incidence(incidence: Group) -> str:
    if "source" in incidence:
        return "source at ({:g}, {:g})".format(*incidence["source"][()])
    if "mode" in incidence.attrs:
        return f"mode {incidence.attrs['mode']} from the {incidence.attrs['mode_side']}"
    side = ", from below" if incidence.attrs["theta"] < 0 else ""
    kind = "beam" if "beam_power" in incidence.attrs else "plane wave"
    return f"{kind} at {round(angles_of_incidence([incidence])[0], 9) + 0:g}° from the normal{side}"


def wavelength_in_medium(solve: Group) -> float:
    parameters = solve["parameters"].attrs
    return float(parameters["wavelength"] / parameters["index"])
