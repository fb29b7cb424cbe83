"""The paper's scheme on few points, and the paper's options that both cell types share."""
from functools import cache

import numpy as np
import pytest

from problems import error
from support import run, solve, values

POINTS = [(0.2, 0.7), (-0.3, 0.4), (0.5, 0.6), (-2.2, 0.8), (1.3, 0.25)]
GRATING = "-surface_type sine -surface_amplitude 0.15 -defect_type flat -wavelength 1.6 -pml_H 1"
SOURCE, PLANE_WAVE = "-source 0.1,0.5", "-angle 20"
THICK = f"{GRATING} -pml_L 2 -pml_S 2"
THIN = f"{GRATING} {SOURCE} -pml_L 0.5 -pml_S 1"  # so that the layer and its lid show in the field
MIRROR = "-surface_type flat -index 1.03 -source 0,1.5 -pml_H 3 -pml_L 2.2 -pml_S 2.8"
LID_HEIGHT = 3 + 2.2 * (1 + 2.8j)
SCHEMES = pytest.mark.parametrize("scheme", ["-cell_type panel", "-cell_type alpert -cell_points 80"],
                                  ids=["panel", "alpert"])


def alpert(points):
    return f"-cell_type alpert -cell_points {points}"


@cache
def field(options):
    return values(solve(options, POINTS)["probes"])


def alpert_error(problem, points, settings=""):
    """Against panel with the same PML."""
    return error(field(f"{problem} {alpert(points)} {settings}"), field(problem))


@pytest.mark.parametrize("incidence", [SOURCE, PLANE_WAVE])
def test_order_of_convergence_is_six(incidence):
    errors = [alpert_error(f"{THICK} {incidence}", points) for points in (32, 64, 128)]
    assert np.all(-np.diff(np.log2(errors)) > 5.8)
    assert errors[-1] < 3e-10


@pytest.mark.parametrize("order", [10, 16])
def test_higher_rules_are_as_accurate_as_the_graded_corners_allow(order):
    problem = f"{THICK} {SOURCE}"
    assert alpert_error(problem, 96, f"-cell_order {order}") < 1e-10
    assert error(field(f"{problem} {alpert(96)} -cell_order {order}"), field(f"{problem} {alpert(96)}")) > 1e-13


def test_estimate_follows_the_error():
    problem = f"{THICK} {SOURCE}"
    summary = solve(f"{problem} {alpert(48)}", POINTS)
    assert 0.5 < summary["error_estimate"] / error(values(summary["probes"]), field(problem)) < 3


@pytest.mark.parametrize("layer", ["-pml_m 2", "-pml_m 6", "-pml_bc neumann", "-pml_m 4 -pml_bc neumann"])
def test_schemes_agree_on_each_layer(layer):
    assert error(field(f"{THIN} {layer}"), field(THIN)) > 1e-3
    assert alpert_error(f"{THIN} {layer}", 80) < 1e-7


@SCHEMES
def test_smooth_profile_equals_the_constant_one_with_its_mean(scheme):
    constant = field(f"{THIN} -pml_S 1.5")
    assert error(field(f"{THIN} -pml_m 6 {scheme}"), constant) < (1e-13 if "panel" in scheme else 1e-7)


@SCHEMES
@pytest.mark.parametrize("lid, reflection", [("dirichlet", -1), ("neumann", 1)])
def test_reference_closed_by_the_pml_on_a_mirror(scheme, lid, reflection):
    """The scattered wave bounces between the mirror and the lid."""
    k, theta, lid_height = 2 * np.pi / 1.6, 1.0, 1 + 0.5 * (1 + 0.4j)
    x1, x2 = np.transpose(POINTS)
    down, up = (np.exp(1j * k * (x1 * np.cos(theta) + sign * x2 * np.sin(theta))) for sign in (-1, 1))
    echo = reflection * np.exp(2j * k * np.sin(theta) * lid_height)
    computed = field(f"-surface_type flat -wavelength 1.6 -theta {theta} -pml_H 1 -pml_L 0.5 -pml_S 0.4 -pml_bc {lid} "
                     f"-reference_closure pml {scheme}")
    assert error(computed, down - (up + echo * down) / (1 + echo)) < (1e-12 if "panel" in scheme else 1e-7)


@SCHEMES
def test_monitor_shows_twenty_doublings_reaching_rounding_at_eleven(scheme):
    options = f"{MIRROR} {scheme} -march_steps 20 -march_monitor"
    discretisation = solve(options)["discretisation"]
    history = np.array(discretisation["riccati_history"])
    assert discretisation["doublings"] == 20 and len(history) == 21
    assert history[:10].min() > 1e-9 and history[11:].max() < 1e-14
    printed = [float(line.split()[-1]) for line in run(options).stdout.splitlines() if "doubling: Riccati" in line]
    np.testing.assert_allclose(printed, history, rtol=1e-6, atol=1e-15)


def test_too_few_doublings_are_refused():
    result = run(f"{MIRROR} -march_steps 3")
    assert result.returncode == 1 and "-march_steps" in result.stderr


def mirror_modes():
    """The transverse and the lateral wavenumbers of the strip between the mirror and the lid."""
    transverse = np.arange(1, 40) * np.pi / LID_HEIGHT
    return transverse, np.sqrt((2 * np.pi * 1.03) ** 2 - transverse ** 2)


def mirror_neumann_norm(x1):
    """That of du/dx1 over the real x2, from the sum of the modes."""
    transverse, lateral = mirror_modes()
    nodes, weights = np.polynomial.legendre.leggauss(60)
    heights = np.r_[3 * (nodes + 1) / 2, 3 + (LID_HEIGHT - 3) * (nodes + 1) / 2]
    flux = np.sin(np.outer(heights, transverse)) @ (np.sin(1.5 * transverse) * np.exp(1j * lateral * x1)) / LID_HEIGHT
    return np.sqrt(np.r_[1.5 * weights, 1.1 * weights] @ np.abs(flux) ** 2)


@SCHEMES
def test_neumann_data_decay_by_the_spectral_radius(scheme):
    summary = solve(f"{MIRROR} {scheme} -cell_wall 0.5 -decay_cells 800")
    radius, tolerance = abs(np.exp(1j * mirror_modes()[1][0])), 1e-10 if "panel" in scheme else 1e-6
    for side in ("left", "right"):
        norms = np.array([row[side] for row in summary["neumann_decay"]])
        assert norms[50] == pytest.approx(mirror_neumann_norm(50.5), abs=tolerance)
        assert summary["spectral_radius"][side] == pytest.approx(radius, abs=tolerance)
        assert norms[-1] / norms[-2] == pytest.approx(summary["spectral_radius"][side], abs=1e-10)
