"""The C interface is whole: every option and every result has its call, and every call checks its handle."""
import re
from pathlib import Path

import h5py
import numpy as np
import pytest

import interface
from support import BUILD, PROGRAM, ROOT, output, run, words

HEADERS = re.sub(r"/\*.*?\*/", "", "".join(header.read_text() for header in ROOT.glob("include/*.h")), flags=re.DOTALL)
CALLS = {name: [" ".join(parameter.split()) for parameter in parameters.split(",")]
         for name, parameters in re.findall(r"PERI_EXTERN PetscErrorCode (\w+)\((.*?)\);", HEADERS, re.DOTALL)}

# These options do something once, and leave no setting to read back.
ACTIONS = {"-output": "PeriScatWriteHDF5", "-json": "PeriScatWriteJSON", "-quiet": "PeriScatReport",
           "-scat_view": "PeriScatView", "-preview": "PeriRunnerRun"}


def parameter_names(call):
    return [re.search(r"(\w+)(\[\d*\])?$", parameter)[1] for parameter in CALLS[call]]


def getter_of(setter):
    stated = setter.replace("Set", "GetStated", 1)
    return stated if stated in CALLS else setter.replace("Set", "Get", 1)


def test_every_option_names_its_setter():
    exported = output("nm", "-D", "--defined-only", BUILD / "libperiscat.so").split()
    lines = [(option.name, option.call) for option in interface.option_list.walk(PROGRAM)]
    assert {"-junction_layer1_defect_crop", "-body1_size", "-cell_order", "-march_monitor"} <= dict(lines).keys()
    for option, call in lines:
        assert call in CALLS and call in exported, option
        if option in ACTIONS:
            assert call == ACTIONS[option]
        else:
            assert "Set" in call and getter_of(call) in CALLS and getter_of(call) in exported, option


def test_every_setter_has_a_getter_of_the_same_arguments():
    setters = [call for call in CALLS if re.match(r"Peri[A-Z][a-z]+Set(?!Up$|FromOptions$)", call)]
    assert len(setters) > 50
    for setter in setters:
        assert parameter_names(getter_of(setter)) == parameter_names(setter), setter


def compiled(source, flags):
    Path("program.c").write_text("#include <periscat.h>\n" + source)
    output("cc", "-Wall", "-Werror", "program.c", *flags, "-o", "program")
    return "./program"


def test_every_call_refuses_a_wrong_handle(flags):
    calls = [call for call, parameters in CALLS.items()
             if re.fullmatch(r"Peri(Scat|Profile|March|Sweep) \w+", parameters[0])]
    tries = "".join(f'if ({call}(handle{", 0" * (len(CALLS[call]) - 1)}) != code) puts("{call}");\n' for call in calls)
    assert len(calls) > 150
    assert output(compiled("static void Try(void *handle, PetscErrorCode code) {" + tries + """}
        int main(void) {
          KSP other;
          PetscCall(SlepcInitializeNoArguments());
          PetscCall(KSPCreate(PETSC_COMM_SELF, &other));
          PetscCall(PetscPushErrorHandler(PetscReturnErrorHandler, NULL));
          Try(NULL, PETSC_ERR_ARG_NULL);
          Try(other, PETSC_ERR_ARG_WRONG);
          PetscCall(PetscPopErrorHandler());
          PetscCall(KSPDestroy(&other));
          return SlepcFinalize();
        }""", flags)) == ""


# Solves, and prints the first values of each name that it reads, after a t for a text or an n for numbers.
READER = r"""
int main(int argc, char **argv) {
  char kind, name[256], text[4096];
  PetscScalar values[8];
  PetscInt count;
  PeriScat scat;
  PetscCall(SlepcInitialize(&argc, &argv, NULL, NULL));
  PetscCall(PeriScatCreate(PETSC_COMM_WORLD, &scat));
  PetscCall(PeriScatSetFromOptions(scat));
  PetscCall(PeriScatSolve(scat));
  PetscCall(PeriScatWriteHDF5(scat, "solve.h5", PETSC_TRUE));
  for (puts("solved"); scanf(" %c %255s", &kind, name) == 2; putchar('\0'))
    if (kind == 't') {
      PetscCall(PeriScatGetOutputText(scat, name, sizeof text, text));
      fputs(text, stdout);
    } else {
      PetscCall(PeriScatGetOutputNumbers(scat, name, 8, values, &count));
      printf("%d", (int)count);
      for (int i = 0; i < count && i < 8; i++) printf(" %.17g%+.17gj", creal(values[i]), cimag(values[i]));
    }
  PetscCall(PeriScatDestroy(&scat));
  return SlepcFinalize();
}"""


def leaves(group, path=""):
    for name, value in group.attrs.items():
        yield path + name, value
    for name, member in group.items():
        yield from leaves(member, f"{path}{name}/") if isinstance(member, h5py.Group) else [(path + name, member[()])]


@pytest.mark.parametrize("options", [
    "-surface_type sine -surface_amplitude 0.1 -defect_type flat -angle 10,20 -far_field 1 -power -verify -gradient "
    "-grid_points 3,2 -spectrum_modes 1 -decay_cells 2",
    "-wavelength 1.5 -layer_materials 2 -layer_thicknesses 0.2 -substrate 1.2 -junction_at 0 "
    "-junction_layer_thicknesses 0.25 -mode 0 -power -derivatives junction_layer_thicknesses"],
    ids=["grating", "junction"])
def test_every_result_has_a_getter(options, flags):
    program, arguments = compiled(READER, flags), words("-tol 1e-3 " + options)
    output(program, *arguments)
    with h5py.File("solve.h5") as file:
        written = dict(leaves(file))
    asked = "".join(f"{'t' if isinstance(value, str) else 'n'} {name}\n" for name, value in written.items())
    answers = output(program, *arguments, input=asked).removeprefix("solved\n").split("\0")[:-1]
    assert len(answers) == len(written) > 80
    for (name, value), answer in zip(written.items(), answers):
        if isinstance(value, str):
            assert answer == value, name
        else:
            count, *numbers = answer.split()
            assert int(count) == np.size(value), name
            np.testing.assert_array_equal([complex(number) for number in numbers], np.ravel(value)[:8], name)


@pytest.mark.parametrize("program", ["arguments", "settings", "sweeps"])
def test_on_two_ranks(program):
    result = run([], ranks=2, program=BUILD / "tests" / "unit" / program)
    assert result.returncode == 0, result.stdout + result.stderr
