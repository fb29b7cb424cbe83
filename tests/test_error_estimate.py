"""The answer is right to -tol, or the program says that it is not."""
import json
import re
import sys
from pathlib import Path

import h5py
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
    (f"{SINE} -theta {np.pi / 2 + 1e-14}", POINTS, "grazing"),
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
    summary = solve(f"{BINARY} -defect_type flat -index {1 + offset} -theta {np.pi / 2} -tol 1e-8 -verify", POINTS)
    assert summary["verification"]["difference"] < summary["verification"]["estimate"] < 1e-8


def test_verify_finds_the_true_error():
    true, summary = against("ex4_point", "-tol 1e-3 -verify")
    assert summary["verification"]["difference"] == pytest.approx(true, rel=0.2)


def test_part_of_the_survey():
    result = run(["-B", ROOT / "examples/survey/survey.py", "--program", PROGRAM, "--first", 10, "--count", 9,
                  "--longest", 5, "--jobs", 1], program=sys.executable)
    assert result.returncode == 0, result.stdout + result.stderr
    assert "9 met, 0 warned, 0 silent miss" in result.stdout


def test_part_of_the_survey_of_loose_tolerances():
    result = run(["-B", ROOT / "examples/survey/survey.py", "--program", PROGRAM, "--loose", "--first", 8,
                  "--count", 6, "--longest", 4, "--jobs", 1], program=sys.executable)
    assert result.returncode == 0, result.stdout + result.stderr
    assert "6 met, 0 warned, 0 silent miss" in result.stdout


@pytest.mark.parametrize("material",
                         ["1.5 -polarization te", "3.7+0.01i -polarization tm", "0.2+5.2i -polarization tm"])
def test_loose_orders_are_within_their_estimate_on_a_smaller_mesh(material):
    grating = "-surface_type binary -surface_depth 0.3 -surface_width 0.5 -wavelength 0.8 -angle 20"
    loose, usual, tight = (solve(f"{grating} -substrate {material} {more}")
                           for more in ("-orders_only -tol 1e-4", "-tol 1e-4", "-orders_only -tol 1e-8"))
    exact = values(tight["orders"])
    assert abs(values(loose["orders"]) - exact).max() / abs(exact).max() < loose["error_estimate"] < 1e-4
    assert loose["discretisation"]["cell_unknowns"][0] < 0.8 * usual["discretisation"]["cell_unknowns"][0]


def weak_corner(seed):
    """A shallow grating of two facets, and a probe beside its slight bend."""
    draw = np.random.default_rng(seed)
    period = draw.uniform(2, 9)
    x1, x2 = period * draw.uniform(0.25, 0.75), period * draw.choice([-1, 1]) * 10 ** draw.uniform(-4, -1.5)
    return (f"-period {period} -surface_type polyline -surface_vertices 0,0,{x1},{x2},{period},0 "
            f"-angle {draw.uniform(-60, 60)} -polarization {'te' if seed % 3 else 'tm'}"), (x1, x2 + 1e-8)


@pytest.mark.parametrize("seed", range(9))
def test_the_estimate_covers_the_error_beside_a_weak_corner(seed):
    options, probe = weak_corner(seed)
    exact = values(solve(f"{options} -tol 1e-11", [probe, (0.3, 0.7)])["probes"])
    for tolerance in (1e-3, 1e-4, 1e-6):
        summary = solve(f"{options} -tol {tolerance}", [probe, (0.3, 0.7)])
        assert error(values(summary["probes"]), exact) < max(summary["error_estimate"], 1e-11) <= tolerance


def test_a_grid_point_on_a_weak_corner_counts_though_it_is_not_sampled():
    """A Dirichlet field vanishes at the corner, and the point is 1e-8 above it."""
    summary = solve("-period 4.68 -surface_type polyline -surface_vertices 0,0,2.17,-0.002,4.68,0 -angle -55 -tol 1e-3 "
                    "-grid 0,4.34,-0.00199999,1 -grid_points 201,101 -output field.h5")
    with h5py.File("field.h5") as file:
        field = np.abs(file["field/value"][()])
    assert field[0, 100] / np.nanmax(field) < summary["error_estimate"] + 1e-7


def test_a_verification_that_does_not_fit_leaves_the_result():
    options = f"{SINE} -defect_type flat -source 0,1 -far_field 1 -tol 1e-4"
    limit = re.search(r"solved with.* about (\S+) GB", run(f"{options} -scat_view").stdout)[1]
    summary = solve(f"{options} -verify -memory_limit {1.2 * float(limit)}")
    assert "verification" not in summary and "-verify was left out" in summary["cautions"]
    assert summary["far_field"] == solve(options)["far_field"]


@pytest.mark.parametrize("same", [
    f"{SINE} -defect_type sine -defect_amplitude 0.3 -defect_span -1.5,1.2", "-defect_type flat",
    f"{SINE} -defect_type bump -defect_height 0", f"{SINE} -defect_type fourier -defect_sin 0.3",
    f"{BINARY} -defect_type polyline -defect_vertices 0.6,0,0.875,0,0.875,-0.5,1.125,-0.5,1.125,0,1.2,0"])
def test_a_defect_that_changes_nothing_scatters_nothing(same):
    summary = solve(f"{same} -wavelength 0.9 -angle 20 -far_field_fan 3 -power -tol 1e-8")
    assert "scatters nothing" in summary["cautions"]
    assert not values(summary["far_field"]).any() and summary["power"]["radiated"] == 0


def test_a_faint_defect_still_scatters():
    faint, strong = (solve(f"{SINE} -wavelength 0.9 -angle 20 -far_field 1 -tol 1e-3 -defect_type bump "
                           f"-defect_height {height}") for height in (1e-8, 1e-5))
    assert "cautions" not in faint and error(1e3 * values(faint["far_field"]), values(strong["far_field"])) < 2e-3


def test_part_of_the_survey_of_materials():
    result = run(["-B", ROOT / "examples/survey/survey.py", "--program", PROGRAM, "--materials", "--first", 29,
                  "--count", 4, "--jobs", 1], program=sys.executable)
    assert result.returncode == 0, result.stdout + result.stderr
    assert "4 met, 0 warned, 0 silent miss" in result.stdout


def test_part_of_the_survey_of_guides():
    result = run(["-B", ROOT / "examples/survey/survey.py", "--program", PROGRAM, "--guides", "--first", 112,
                  "--count", 2, "--jobs", 1], program=sys.executable)
    assert result.returncode == 0, result.stdout + result.stderr
    assert "2 met, 0 warned, 0 silent miss" in result.stdout


def test_part_of_the_survey_of_conical_problems():
    result = run(["-B", ROOT / "examples/survey/survey.py", "--program", PROGRAM, "--conical", "--first", 15,
                  "--count", 2, "--jobs", 1], program=sys.executable)
    assert result.returncode == 0, result.stdout + result.stderr
    assert "2 met, 0 warned, 0 silent miss" in result.stdout
