"""The answer is right to -tol, or the program says that it is not."""
import json
import sys
from pathlib import Path

import numpy as np
import pytest

from problems import BINARY, EXAMPLE4, POINTS, SINE, error, mirror
from support import PROGRAM, ROOT, run, solve, values

CASES = {case["name"]: case for case in json.loads(Path(__file__).with_name("independent_values.json").read_text())}


def against(name, extra):
    case = CASES[name]
    summary = solve(f"{case['options']} {extra}", [(row["x1"], row["x2"]) for row in case["probes"]])
    return error(values(summary["probes"]), values(case["probes"])), summary


@pytest.mark.parametrize("name", ["ex3_point", "ex4_plane"])
def test_looser_tolerances_are_met_with_fewer_unknowns(name):
    sizes = []
    for tolerance in (1e-3, 1e-7, 1e-12):
        true, summary = against(name, f"-tol {tolerance}")
        assert true < tolerance and summary["error_estimate"] <= tolerance
        sizes.append(sum(summary["discretisation"]["cell_unknowns"]))
    assert sizes[0] < sizes[1] < sizes[2]


@pytest.mark.parametrize("name, pml", [("ex3_point_n1", "-pml_H 3 -pml_L 2.2 -pml_S 2.8"),
                                       ("ex4_point", "-pml_L 0.4 -pml_S 1"),
                                       ("ex4_plane", "-pml_L 1 -pml_S 1 -pml_bc neumann")])
def test_estimate_of_a_fixed_pml_that_is_too_short(name, pml):
    true, summary = against(name, f"{pml} -tol 1e-8")
    assert true > 1e-7 and summary["outcome"] == "fixed"
    assert true / 2 < summary["error_estimate"] < 10 * true


def test_estimate_of_a_fixed_pml_far_along_the_surface():
    summary = solve("-index 1.03 -source 0,1.5 -pml_H 3 -pml_L 2.2 -pml_S 2.8", [(100.2, 1)])
    true = error(values(summary["probes"]), mirror(2.06 * np.pi, (0, 1.5), [(100.2, 1)]))
    assert true > 1e-3 and summary["error_estimate"] == pytest.approx(true, rel=0.5)


@pytest.mark.parametrize("given", [{"S": 2.5}, {"H": 4.0}, {"L": 9.0}, {"S": 1.5, "L": 7.0, "H": 2.6}], ids=str)
def test_what_is_given_of_the_pml_is_obeyed(given):
    true, summary = against("ex4_point", " ".join(f"-pml_{name} {value}" for name, value in given.items()))
    assert {name: summary["discretisation"][f"pml_{name}"] for name in given} == given
    assert true < 1e-10


@pytest.mark.parametrize("options, probes, cause", [
    (f"{EXAMPLE4} -source 0,1 -tol 1e-16", POINTS, "rounding"),
    ("-source 0,1", [(0.3, 1e-9)], "rounding"),
    (f"{SINE} -theta {np.pi / 2 + 1e-14!r}", POINTS, "grazing"),
    (f"{BINARY} -source 0,1 -tol 1e-3", [(3e7, 1)], "longest PML")])
def test_a_missed_tolerance_is_written_with_its_cause(options, probes, cause):
    summary = solve(options, probes, status=2)
    assert summary["outcome"] == "missed" and cause in summary["warning"]
    assert summary["error_estimate"] > summary["parameters"]["tol"]


def test_the_warning_is_one_line():
    result = run("-source 0,1 -tol 1e-16")
    assert result.returncode == 2 and result.stderr.count("\n") == 1 and "-tol" in result.stderr


@pytest.mark.parametrize("offset", [1e-10, -1e-3])
def test_near_a_whole_number_of_half_wavelengths(offset):
    summary = solve(f"{BINARY} -defect_type flat -index {1 + offset!r} -theta {np.pi / 2!r} -tol 1e-8 -verify", POINTS)
    assert summary["verification"]["difference"] < summary["verification"]["estimate"] < 1e-8


def test_verify_finds_the_true_error():
    true, summary = against("ex4_point", "-tol 1e-3 -verify")
    assert summary["verification"]["difference"] == pytest.approx(true, rel=0.2)


def test_part_of_the_survey():
    result = run(["-B", ROOT / "examples/survey/survey.py", "--program", PROGRAM, "--first", 10, "--count", 9,
                  "--longest", 5, "--jobs", 1], program=sys.executable)
    assert result.returncode == 0, result.stdout + result.stderr
    assert "9 met, 0 warned, 0 silent miss" in result.stdout
