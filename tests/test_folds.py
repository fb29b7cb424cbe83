"""The Sommerfeld integral, folded into one Brillouin zone."""
import re

import pytest

from problems import error
from support import run, solve, values

SINE = "-surface_type sine -surface_amplitude 0.1"


@pytest.mark.parametrize("options, high", [
    ("-substrate 1.5 -wavelength 0.83 -tol 1e-6", (40, 160)),
    ("-wavelength 1 -tol 1e-4", (-9, 70)),  # the Wood anomalies of both directions coincide
    ("-wavelength 0.079 -polarization tm -tol 1e-3", (2, 5)),  # more copies than one fold takes
], ids=["glass", "coincident", "long"])
def test_a_high_point_and_a_high_source_are_reciprocal(options, high):
    """The one is a contour integral, and the other a solve for a sum of plane waves."""
    low = 0.3, 0.15
    up = solve(f"{SINE} {options} -source {low[0]},{low[1]}", [high])
    down = solve(f"{SINE} {options} -source {high[0]},{high[1]}", [low])
    assert max(up["discretisation"]["pml_H"], down["discretisation"]["pml_H"]) < 2
    assert error(values(up["probes"]), values(down["probes"])) < up["parameters"]["tol"]


@pytest.mark.parametrize("incidence", ["-defect_type flat -angle 20", "-source 2,21"])
def test_the_folds_give_what_a_tall_wall_does(incidence):
    options, points = f"{SINE} -wavelength 0.83 {incidence} -gradient -tol 1e-8", [(0.3, 20), (-5, 19)]
    low, tall = solve(options, points), solve(f"{options} -pml_H 21.5", points)
    assert low["discretisation"]["pml_H"] < 2
    assert error(values(low["probes"]), values(tall["probes"])) < 1e-8


def test_more_orders_take_no_more_matrices(tmp_path):
    (tmp_path / "point.txt").write_text("0 200\n")
    counts = []
    for wavelength in 0.83, 0.23:
        result = run(f"{SINE} -wavelength {wavelength} -source 0,0.3 -probes point.txt -tol 1e-4 -info", cwd=tmp_path)
        counts.append(sum(map(int, re.findall(r"Sommerfeld integral took (\d+) matrices", result.stdout))))
    assert 0 < counts[1] <= 2 * counts[0]
