"""From the keywords of a solve to a command line."""
import os
import re
import shlex
from typing import Any, Mapping

import numpy as np
from numpy.typing import NDArray

from .errors import InputError
from .incidences import Grid, Incident, PlaneWave
from .options import Options, options_of, points, spell, spell_all
from .structure import Junction, Shape, body_options, layer_options

NO_PROBES = np.empty((0, 2))
INCIDENCES = {"incidence", "angle", "theta", "littrow", "source", "source_file", "mode", "mode_near", "resonances"}
# For a keyword that changes, the older ones that would amend it or beat it.
AMENDMENTS = {"(surface|defect|junction)": "{0}_.*", "layers": r"layer\d+_(thickness|material)",
              "bodies": r"body\d+_size", "(.*(?:layer|coating))_(thickness|material)e?s": r"{0}\d+_{1}"}


def keyword_options(name: str, value: Any) -> Options:
    match name:
        case "surface" | "defect":
            return options_of(name, value, Shape, f"{name}_")
        case "layers":
            return layer_options(value)
        case "bodies":
            return body_options(value)
        case "junction":
            return options_of(name, value, Junction, "junction_")
        case "incidence" if isinstance(value, Incident):
            return value.options()
        case "incidence":
            raise InputError("incidence needs a periscat.PlaneWave, Beam, Source or Mode")
        case "grid" if isinstance(value, Grid):
            return value.options()
        case "grid" if isinstance(value, bool):
            return {"grid": "auto" if value else "none"}
        case "wavelength" if np.size(value) > 1:
            raise InputError("wavelength needs one number; for several, use periscat.sweep()")
        case "preview":
            raise InputError("preview is not a keyword; call periscat.preview()")
        case "derivatives" if not isinstance(value, (str, list, tuple)) or not value:
            raise InputError('derivatives needs the names of options, such as ["surface_depth", "substrate:0"]')
        case "operators":
            return spell_all("output_", {name: value})
        case "options" if isinstance(value, Mapping):
            return spell_all("", {str(key).removeprefix("-"): "" if entry is None else entry
                                  for key, entry in value.items()})
        case "options":
            raise InputError("options needs a text, or a dictionary of options and their values")
    return spell_all("", {name: value})


def stated_options(keywords: Mapping[str, Any]) -> tuple[list[str], NDArray[np.float64], Options]:
    """The words of a text of options, the probes, and the other options. A later keyword overrides an earlier one."""
    words: list[str] = []
    options: Options = {}
    probes = NO_PROBES
    for name, value in keywords.items():
        if name == "options" and isinstance(value, str):
            words = split(value)
        elif name == "probes" and value is not None and not isinstance(value, (str, os.PathLike)):
            probes = points(name, value)
        elif value is not None:
            options |= keyword_options(name, value)
    return words, probes, options


def command_line(keywords: Mapping[str, Any]) -> tuple[list[str], NDArray[np.float64]]:
    """The words, and the probes. Keywords override files and a text."""
    words, probes, options = stated_options(keywords)
    if "options_file" in options:
        words = ["-options_file", options.pop("options_file"), *words]
    return [*words, *(word for name, text in options.items() for word in (f"-{name}", text) if word)], probes


def split(text: str) -> list[str]:
    try:
        return shlex.split(text)
    except ValueError as error:
        raise InputError(f"options: {error}") from error


def displaced(changes: Mapping[str, Any]) -> set[str]:
    """The keywords that do not apply to a new kind of incidence, or that state the polarization in the other way."""
    given = {name for name, value in changes.items() if value is not None}
    names = {other for name, other in (("jones", "polarization"), ("polarization", "jones")) if name in given}
    if given & INCIDENCES and "resonances" not in given:
        names |= {"resonance_q", "bloch_wavenumber"}
    if given & {"angle", "theta", "littrow"} or isinstance(changes.get("incidence"), PlaneWave):
        return names | {"axial_index"}
    return names | ({"azimuth", "jones"} if given & INCIDENCES else set())


def merged(problem: Mapping[str, Any], changes: Mapping[str, Any]) -> dict[str, Any]:
    """A new incidence replaces the old. But angle= only turns a Beam, and source= only moves a dipole."""
    given = {name for name, value in changes.items() if value is not None}
    amendable = problem["incidence"].options() if isinstance(problem.get("incidence"), Incident) else {}
    stale = set(changes) | displaced(changes) | (INCIDENCES if given & INCIDENCES - set(amendable) else set())
    kept = {name: value for name, value in problem.items() if name not in stale}
    return kept | {name: value for name, value in changes.items() if name in given}


def with_sizes_split(problem: Mapping[str, Any], changes: Mapping[str, Any]) -> dict[str, Any]:
    """A body's size would beat its new width or height, so it becomes those two."""
    split = dict(problem)
    for name in changes:
        if (body := re.fullmatch(r"(.*body\d+_)(width|height)", name)) and f"{body[1]}size" in split:
            size = spell("size", split.pop(f"{body[1]}size")).split(",")
            split |= zip((f"{body[1]}width", f"{body[1]}height"), size)
    return split


def changed(problem: Mapping[str, Any], changes: Mapping[str, Any]) -> dict[str, Any]:
    """As merged(), but a new object or list takes away the keywords that amended the old one."""
    stale = "|".join(older.format(*match.groups()) for name in changes for newer, older in AMENDMENTS.items()
                     if (match := re.fullmatch(newer, name)))
    kept = {name: value for name, value in problem.items() if not re.fullmatch(stale, name)}
    return merged(with_sizes_split(kept, changes), changes)
