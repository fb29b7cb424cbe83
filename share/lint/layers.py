"""Check the rules of src/ that share/doc/internals.md states, from its text and its compiled objects."""
import argparse
import graphlib
import re
import subprocess
import sys
from pathlib import Path
from typing import Iterator

LAYERS = ["base", "read", "numerics", "physics", "geometry", "march", "cell", "problem", "plan", "periodic",
          "modes", "row", "observe", "resonance", "derivative", "solver", "io", "run", "binding", "cli"]
SOLVER_INSIDES = {"march", "cell", "plan", "row", "observe", "resonance", "derivative", "solver"}
WINDOW = "solver/findings.h"  # through which alone io sees them


def rank(path: str) -> int:
    return LAYERS.index(path.split("/")[0])


def text_faults(name: str, text: str) -> Iterator[str]:
    if not text.startswith("/* "):
        yield f"{name} does not open with a comment on its job"
    for header in re.findall(r'^#include "(\w+/.+)"', text, re.MULTILINE):
        if rank(header) > rank(name):
            yield f"{name} includes {header}, from a later layer"
        if name.startswith("io/") and header.split("/")[0] in SOLVER_INSIDES and header != WINDOW:
            yield f"{name} includes {header}; io reads the solver through {WINDOW}"


def symbols(compiled: Path, which: str) -> set[str]:
    """Names with a dot are the compiler's own."""
    listing = subprocess.run(["nm", "--extern-only", which, compiled], capture_output=True, text=True, check=True)
    return {name for line in listing.stdout.splitlines() if "." not in (name := line.split()[-1])} - {"main"}


def header_faults(root: Path, name: str, defined: set[str]) -> Iterator[str]:
    """The Hankel kernel is compiled once for each processor, and its copies share a header."""
    own = re.sub(r"hankel_\w+", "hankel_variants", name[:-1] + "h")
    headers = [*root.glob(f"src/{own}"), *root.glob("include/*.h")]
    declared = set(re.findall(r"\w+", re.sub(r"/\*.*?\*/", "", "".join(map(Path.read_text, headers)), flags=re.DOTALL)))
    for symbol in sorted(defined - declared):
        yield f"{name} defines {symbol}, which is neither static nor declared in {own} or a public header"


def call_faults(root: Path, objects: Path, sources: list[str]) -> Iterator[str]:
    compiled = {name: objects / "src" / (name[:-1] + "o") for name in sources}
    home = {}
    for name, path in compiled.items():
        defined = symbols(path, "--defined-only")
        home.update(dict.fromkeys(defined, name))
        yield from header_faults(root, name, defined)
    uses = {name: {home[symbol] for symbol in symbols(path, "--undefined-only") if symbol in home}
            for name, path in compiled.items()}
    for name in sources:
        yield from (f"{name} calls {other}, in a later layer" for other in uses[name] if rank(other) > rank(name))
    try:
        graphlib.TopologicalSorter(uses).prepare()
    except graphlib.CycleError as cycle:
        yield f"these call each other: {', '.join(cycle.args[1][1:])}"


def faults(root: Path, objects: Path) -> list[str]:
    names = sorted(str(path.relative_to(root / "src")) for path in root.glob("src/*/*.[ch]"))
    strays = [f"{name} is in no layer" for name in names if name.split("/")[0] not in LAYERS]
    return strays or [*(fault for name in names for fault in text_faults(name, (root / "src" / name).read_text())),
                      *call_faults(root, objects, [name for name in names if name.endswith(".c")])]


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("root", type=Path, help="the folder that holds src/ and include/")
    parser.add_argument("objects", type=Path, help="the folder that holds the objects, under src/")
    arguments = parser.parse_args()
    found = faults(arguments.root, arguments.objects)
    for fault in found:
        print(fault, file=sys.stderr)
    return 1 if found else 0


if __name__ == "__main__":
    sys.exit(main())
