"""Derivatives against identities: shifts, scalings and energy. And their error estimate."""
import sys

import numpy as np
import pytest
from numpy.testing import assert_allclose

from differences import derivatives
from support import PROGRAM, ROOT, run, solve, values

GROOVES = "-surface_type trapezoid -surface_depth 0.2 -surface_width 0.5 -surface_bottom 0.3 -surface_shift 0,0"
WAVE = "-wavelength 0.8 -angle 25 -orders_only"
K = 2 * np.pi / 0.8


def test_a_shift_turns_the_orders_phases():
    """The order m gains exp(-i (alpha_m - alpha_0) s1 - i (beta_m + beta_0) s2)."""
    summary = solve(f"{GROOVES} {WAVE} -substrate 0.2+3i -polarization tm -derivatives surface_shift -tol 1e-8")
    orders, (along, up) = summary["orders"], summary["derivatives"]
    alpha = K * np.sin(np.radians(25)) + 2 * np.pi * np.array([0, *(row["order"] for row in orders)])
    beta = np.sqrt(K**2 - alpha**2)
    assert_allclose(values(along["orders"]), -1j * (alpha[1:] - alpha[0]) * values(orders), atol=1e-7)
    assert_allclose(values(up["orders"]), -1j * (beta[1:] + beta[0]) * values(orders), atol=1e-7)
    assert_allclose([row["efficiency"] for row in along["orders"] + up["orders"]], 0, atol=1e-7)


def test_a_shift_of_everything_is_a_shift_of_the_probe():
    summary = solve("-surface_type sine -surface_amplitude 0.1 -body1_type rectangle -body1_size 0.3,0.2 "
                    "-body1_center 0.1,0.5 -body1_material conductor -source -0.4,0.9 -wavelength 1.3 "
                    "-gradient -tol 1e-8 "
                    "-derivatives surface_shift:0+body1_center:0+source:0,surface_shift:1+body1_center:1+source:1",
                    [(0.7, 0.6), (-2, 0.4)])
    for axis, entry in enumerate(summary["derivatives"], 1):
        gradient = [complex(row[f"du_dx{axis}_re"], row[f"du_dx{axis}_im"]) for row in summary["probes"]]
        assert_allclose(values(entry["probes"]), -np.array(gradient), atol=1e-7)


@pytest.mark.parametrize("light", ["-polarization te", "-polarization tm", "-azimuth 40 -jones 1,1i"])
def test_scaling_all_lengths_changes_nothing_and_energy_is_kept(light):
    summary = solve(f"-surface_type sine -surface_amplitude 0.1 {WAVE} -layer_materials 2 -layer_thicknesses 0.3 "
                    f"-substrate 1.4 {light} -tol 1e-8 -derivatives "
                    "period+0.8*wavelength+0.1*surface_amplitude+0.3*layer1_thickness,"
                    "surface_amplitude,layer1_material:0,angle")
    scaling, *others = summary["derivatives"]
    assert_allclose(list(next(iter(derivatives(summary).values())).values()), 0, atol=1e-7)
    assert len(scaling["transmitted_orders"]) > 1
    for entry in others:
        rates = [row["efficiency"] for row in entry["orders"] + entry["transmitted_orders"]]
        assert abs(sum(rates)) < 1e-7 * max(map(abs, rates)) > 1e-10


def test_the_estimate_covers_the_derivatives_at_a_metals_corner():
    def found(tolerance):
        summary = solve(f"{GROOVES} {WAVE} -substrate 0.2+3i -polarization tm -derivatives surface_width "
                        f"-tol {tolerance}")
        return values(summary["derivatives"][0]["orders"]), summary["error_estimate"]

    exact, _ = found(1e-9)
    for tolerance in 1e-3, 1e-6:
        rates, estimate = found(tolerance)
        assert abs(rates - exact).max() / abs(exact).max() < estimate <= tolerance


def test_part_of_the_survey():
    result = run(["-B", ROOT / "examples/survey/survey.py", "--program", PROGRAM, "--derivatives", "--first", 1,
                  "--count", 1, "--jobs", 1], program=sys.executable)
    assert result.returncode == 0, result.stdout + result.stderr
    assert "1 met, 0 warned, 0 silent miss" in result.stdout
