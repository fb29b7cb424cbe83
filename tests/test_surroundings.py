"""The program and the library among ranks, terminals, locales and limits."""
import json
import os
import pty
import re
import select
import subprocess
from pathlib import Path

import numpy as np
import pytest

from problems import SINE, listed
from support import TIMEOUT, command, limit_memory, output, run, solve

SMALL = f"{SINE} -defect_type flat -source 0,1 -far_field 1 -tol 1e-4"

CALLER = r"""
#include <locale.h>
#include <periscat.h>

int main(int argc, char **argv)
{
  PeriScat scat;

  PetscCall(SlepcInitialize(&argc, &argv, NULL, NULL));
  if (!setlocale(LC_ALL, "") || *localeconv()->decimal_point != ',') return 3;
  PetscCall(PeriScatCreate(PETSC_COMM_WORLD, &scat));
  PetscCall(PeriScatSetFromOptions(scat));
  PetscCall(PeriScatSolve(scat));
  PetscCall(PeriScatReport(scat, NULL));
  PetscCall(PeriScatWriteJSON(scat, "caller.json"));
  PetscCall(PeriScatDestroy(&scat));
  printf("the caller's half is %.1f\n", 0.5);
  return SlepcFinalize();
}
"""


def test_a_callers_decimal_comma_changes_nothing(flags, tmp_path):
    output("localedef", "-i", "de_DE", "-f", "ISO-8859-1", tmp_path / "de_DE")
    Path("caller.c").write_text(CALLER)
    Path("probes.txt").write_text("0.5 1.5\n")
    output("cc", "caller.c", *flags, "-o", "caller")
    options = (f"{SINE} -source 0,1,2,3 -probes probes.txt -far_field 0.5:2.5:4 -tol 1.5e-4 -cell_ksp_type gmres "
               "-cell_ksp_rtol 1.5e-11")
    shown = output("./caller", *options.split(), env={**os.environ, "LOCPATH": str(tmp_path), "LC_ALL": "de_DE"})
    assert json.loads(Path("caller.json").read_text()) == solve(options)
    assert "depth 0.6," in shown and "half is 0,5" in shown


@pytest.mark.parametrize("ranks", [2, 3])
@pytest.mark.parametrize("tolerance", [1e-15, 3e-15, 1e-14, 3e-14])
def test_a_solve_that_fails_on_some_ranks_stops_them_all(ranks, tolerance):
    """Over this range one iteration is enough for some cells and right-hand sides, and not for others."""
    result = run(f"{SMALL} -cell_ksp_type gmres -cell_ksp_max_it 1 -cell_ksp_rtol {tolerance}", ranks, timeout=60)
    assert result.returncode == 1 and result.stderr.count("\n") == 1 and "-cell_ksp_*" in result.stderr


def test_options_for_the_cells_solver_keep_them_from_being_divided():
    views = [run(f"{SMALL} -cell_deal false -cell_divide {size} -cell_ksp_view", ranks=2).stdout.count("KSP Object")
             for size in (10, 10000)]
    assert views[0] == views[1] > 0


@pytest.mark.parametrize("options, expected", [
    ("-march_type spectral -march_eps_tol 1e-5", "no effect without -spectrum"),
    ("-march_eps_smallest_magnitude", "no effect without -spectrum"),
    ("-march_type spectral -march_radius_eps_ncv 9", "-march_radius_* has no effect"),
    ("-march_st_mat_bogus", "-march_st_mat_bogus had no effect")])
def test_an_inner_option_without_effect_gets_a_warning(options, expected):
    result = run(f"{SMALL} {options}")
    assert result.returncode == 0 and expected in result.stderr


@pytest.mark.parametrize("options", ["-grid -1,1,0,1 -grid_points 5000,4000",
                                     "-period 900.3 -surface_type sawtooth -surface_blaze 1"])
def test_running_out_of_memory_says_so(options):
    result = run(f"-source 0,30 {options} -memory_limit 100", preexec_fn=limit_memory, timeout=60)
    assert result.returncode == 1 and re.fullmatch("periscat: out of memory: .*\n", result.stderr)
    assert "a -memory_limit below what there is names the cause" in result.stderr
    assert "because of" in run(f"-source 0,30 {options} -memory_limit 0.5", preexec_fn=limit_memory).stderr


def read_terminal(options, until):
    """What the terminal has got when the text appears, or the run ends."""
    screen, terminal = pty.openpty()
    shown = b""
    with subprocess.Popen(command(options), stdout=subprocess.DEVNULL, stderr=terminal) as process:
        os.close(terminal)
        try:
            while until.encode() not in shown and select.select([screen], [], [], TIMEOUT)[0]:
                shown += os.read(screen, 4096)
        except OSError:  # the run has ended
            pass
        process.kill()
    os.close(screen)
    return shown.decode()


NOISE = np.column_stack([np.linspace(0, 1, 1001), np.r_[0, np.random.default_rng(0).normal(0, 1e-4, 999), 0]])


@pytest.mark.parametrize("options, advice", [
    (f"-angle 30 -surface_type polyline -surface_vertices {listed(NOISE)}", "-surface_smooth"),
    (f"{SMALL} -far_field_fan 200000", "-far_field_fan"),
    ("-source 0,1 -grid -5.1,5,0,1 -grid_points 3000,2000", "-grid_points")], ids=["corners", "angles", "grid"])
def test_a_long_solve_shows_its_phase_a_forecast_and_advice(options, advice):
    assert re.search(rf"{advice}.*cells, about \d+:\d\d left", read_terminal(options, "left"), re.DOTALL)
