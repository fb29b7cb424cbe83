"""Prints share/doc/option_list.md from the program's -help. `make option-list` runs it as: option_list.py PROGRAM."""
import re
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import NamedTuple

INCLUDE = Path(__file__).resolve().parents[2] / "include"
SHAPES = ("flat", "sine", "binary", "trapezoid", "sawtooth", "bump", "fourier", "polyline", "file")
PROFILES = ("surface", "defect", "layer1", "layer1_defect")
BODIES = ("circle", "ellipse", "rectangle", "polygon", "file")
OWN_SECTIONS = ("Output and sweeps", "(PeriScat)", "(PeriProfile)", "(PeriMarch)")
GIVEN = "0.125"  # the period and the thicknesses, so that a default which only repeats one of them can be told

# PETSc shows a value as <now A : formerly B> or as <A : B>, where B is the default.
LINE = re.compile(r"^  (-\w+):? (?:<[^>]*? : (?:formerly )?([^>]*)>:? )?(.*) \((\w+)\)\s*$", re.MULTILINE)

INTRODUCTION = """\
# List of options

<!-- `make option-list` writes this page from the help texts in src/. -->

These are the options that `periscat -help` shows, each with the [C call](api.md) that does the same.
[Options](options.md) explains how to give them, and [conventions](conventions.md) defines the words. Lengths are in any
one unit, T is the period, and J = 1, 2, … counts the layers, bodies or coatings.

Each `-surface_` option has counterparts that start with `-defect_`, `-layerJ_` and `-layerJ_defect_`, though a defect
has no `_periods`. Each option of the period, a shape, a layer, a body, a coating or the march has one that starts with
`-junction_`. A counterpart is listed only where it differs.
"""
# An option stands under the header that declares its call; a shape's stands under the start of its name.
TITLES = {"structure": "The wave and the materials", "surface": "The surface", "defect": "The defect",
          "layer1": "A layer's bottom", "body1": "A body's outline", "incidence": "What comes in",
          "requests": "What to compute", "resonances": "Resonances", "derivatives": "Derivatives",
          "output": "Output and sweeps", "method": "Accuracy and method", "march": "The marching operators"}


class Option(NamedTuple):
    name: str
    default: str
    meaning: str
    call: str


def read_help(program: str | Path, shape: str, body: str) -> list[Option]:
    """The program's own options, when every profile has this shape and there is one part of each kind."""
    with tempfile.NamedTemporaryFile("w") as points:
        print("0 1", file=points, flush=True)
        words = [f"-{part}_type {shape}" for part in PROFILES]
        words += [f"-{part}_materials 2 -{part}_thicknesses {GIVEN}" for part in ("layer", "coating")]
        words += [f"-body1_type {body}", "-body1_size 1,1" * (body in ("ellipse", "rectangle")),
                  f"-period {GIVEN} -junction_at 0 -cell_type alpert"]
        tables = ["-source_file", points.name, "-probes", points.name]
        text = subprocess.run([program, "-help", *" ".join(words).split(), *tables],
                              capture_output=True, text=True, check=True).stdout
    options = []
    for section in re.split(r"\n(?=\S)", text):
        if any(title in section.partition("\n")[0] for title in OWN_SECTIONS):
            lines = LINE.findall(section)
            if len(lines) != section.count("\n  -"):
                raise ValueError(f"cannot read every option in this part of -help:\n{section}")
            options += [Option(*line) for line in lines]
    return options


def walk(program: str | Path) -> dict[Option, list[str]]:
    """Every option, with the types of shape, or of body, for which it is shown."""
    types: dict[Option, list[str]] = {}
    for shape, body in zip(SHAPES, 2 * BODIES):
        for option in read_help(program, shape, body):
            types.setdefault(option, []).append(body if "-body" in option.name else shape)
    return types


def counterpart(name: str) -> str:
    """The option that this one is modelled on, or else the same name."""
    if name.startswith("-junction_"):
        return name.replace("junction_", "")
    return re.sub(r"^-(layer1_defect|layer1|defect)_",
                  lambda start: "-defect_" if start[1] == "layer1_defect" else "-surface_", name)


def repeats_another(option: Option, meanings: set[tuple[str, str]]) -> bool:
    """The type of a body is shown twice: first without a default, as the option that adds it."""
    model = counterpart(option.name)
    return ((option.name.endswith("_type") and not option.default) or
            (model != option.name and (model, option.meaning) in meanings))


def topic(name: str, header: str) -> str:
    if header == "profile":
        return name[1:].partition("_")[0]
    return header if header in TITLES else "output"


def cells(option: Option, types: list[str]) -> dict[str, str]:
    """A help text may start with the form of the value, as in "a,b: keeps this range"."""
    form, meaning = re.findall(r"^(?:((?:s or )?\w+,[\w,.]+): )?(.*)", option.meaning)[0]
    if form:
        meaning = meaning[0].upper() + meaning[1:]
    usage = f"{option.name.replace('1_', 'J_')} {form}".strip()
    every = BODIES if option.name.startswith("-body") else SHAPES
    some = [name for name in every if name in types]
    return {"Option": f"`{usage}`",
            **({"Types": ", ".join(some) if len(some) < len(every) else "all"} if "Profile" in option.call else {}),
            "Default": {GIVEN: "", "FALSE": "false", "TRUE": "true"}.get(option.default, option.default),
            "Meaning": re.sub(r"(?<![\w+])-(?!pi\b)[a-z]\w*", r"`\g<0>`", meaning).replace("|", r"\|"),
            "C call": f"`{option.call}()`"}


def table(rows: list[dict[str, str]]) -> str:
    lines = [rows[0], ["---"] * len(rows[0]), *(row.values() for row in rows)]
    return "".join(f"| {' | '.join(line)} |\n" for line in lines)


def page(program: str | Path) -> str:
    headers = {call: path.stem.removeprefix("periscat_") for path in INCLUDE.glob("*.h")
               for call in re.findall(r"PERI_EXTERN PetscErrorCode (\w+)", path.read_text())}
    types = walk(program)
    meanings = {(option.name, option.meaning) for option in types}
    rows: dict[str, list[dict[str, str]]] = {key: [] for key in TITLES}
    for option in types:
        if not repeats_another(option, meanings):
            rows[topic(option.name, headers[option.call])].append(cells(option, types[option]))
    return "\n".join([INTRODUCTION, *(f"## {title}\n\n{table(rows[key])}" for key, title in TITLES.items())])


if __name__ == "__main__":
    print(page(sys.argv[1]), end="")
