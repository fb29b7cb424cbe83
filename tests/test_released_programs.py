"""Programs written against a release still compile, link and give their answers."""
import os
import re
import sys
from pathlib import Path

import pytest

import interface
import periscat
from support import BUILD, PACKAGE, PROGRAM, RELEASES, output

each_release = pytest.mark.parametrize("release", RELEASES, ids=lambda release: release.name)

NUMBER = r"[-+]?\d+\.\d+(?:e[-+]\d+)?"
# What each example's own tolerance and printing allow. Its errors and misfits are below this too.
AGREEMENT = {"first_solve": 1e-10, "coupled_helmholtz": 1e-8, "own_blocks": 1e-12, "fit_defect": 1e-6,
             "devices": 1e-5}


def each_file(pattern):
    found = {f"{release.name}-{path.stem}": path for release in RELEASES for path in sorted(release.glob(pattern))}
    return pytest.mark.parametrize("path", found.values(), ids=found)


@each_release
def test_exported_symbols_remain(release):
    exported = output("nm", "-D", "--defined-only", BUILD / "libperiscat.so").split()[2::3]
    assert set((release / "symbols.txt").read_text().split()) <= set(exported)


def promises(release):
    """C text that compiles after today's headers only if they keep the release's declarations and values."""
    text = "".join(header.read_text() for header in sorted(release.glob("include/*.h")))
    text = re.sub(r"/\*.*?\*/", "", text, flags=re.DOTALL)
    declarations = re.findall(r"^PERI_EXTERN [^;]*;", text, re.MULTILINE)
    assert len(declarations) == len((release / "symbols.txt").read_text().split())
    types = re.findall(r"^typedef (?!enum)[^;]*;", text, re.MULTILINE)
    names = re.findall(r'^#define PERI(?:PROFILE|MARCH)\w+ "\w+"', text, re.MULTILINE)
    values = [f'_Static_assert({name} == {value}, "{name}");'
              for members in re.findall(r"typedef enum {(.*?)}", text, re.DOTALL)
              for value, name in enumerate(re.findall(r"\w+", members))]
    assert types and names and values
    return "\n".join(["#include <periscat.h>", *types, *declarations, *names, *values, ""])


@each_release
def test_signatures_and_values_are_unchanged(release, flags):
    Path("promises.c").write_text(promises(release))
    assert output("cc", "-fsyntax-only", "-Werror", *flags, "promises.c") == ""


def assert_same_answers(now, source):
    """How many steps TAO takes depends on PETSc's version."""
    now, before = (re.sub(r"iterations \d+", "", text) for text in (now, source.with_suffix(".txt").read_text()))
    assert re.sub(NUMBER, "", now) == re.sub(NUMBER, "", before)
    assert [float(word) for word in re.findall(NUMBER, now)] == pytest.approx(
        [float(word) for word in re.findall(NUMBER, before)], rel=0, abs=AGREEMENT[source.stem])


@each_file("examples/*.c")
def test_example_gives_its_answers(path, flags):
    output("cc", "-Wall", "-Werror", path, *flags, "-o", "example")
    assert_same_answers(output("./example"), path)


@each_file("python/*.py")
def test_script_gives_its_answers(path):
    assert_same_answers(output(sys.executable, "-W", "error::UserWarning", path,
                               env={**os.environ, "PYTHONPATH": str(PACKAGE)}), path)


@each_file("python/signatures.txt")
def test_python_names_and_parameters_remain(path):
    """A parameter that was needed may have become optional."""
    lines = interface.python(periscat)
    assert not set(path.read_text().splitlines()) - {*lines, *(line.removesuffix(" optional") for line in lines)}


@each_file("options.txt")
def test_options_remain(path):
    assert not set(path.read_text().split()) - set(interface.options(PROGRAM))
