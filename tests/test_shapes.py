"""Each way to describe a surface gives the field of the same surface described another way."""
import numpy as np
import pytest
from scipy.interpolate import CubicSpline

from problems import BINARY, POINTS, SINE, error, listed
from support import run, solve, values

DOVETAIL = "-surface_type trapezoid -surface_depth 0.3 -surface_width 0.2 -surface_bottom 0.6"
WAVE = "-index 1.2 -source 0.1,0.9"


def field(options, tolerance=1e-10):
    return values(solve(f"{options} {WAVE} -tol {tolerance}", POINTS)["probes"])


def polyline(vertices, role="surface"):
    return f"-{role}_type polyline -{role}_vertices {listed(vertices)}"


def table(x1, x2, role="surface", interpolation="spline"):
    np.savetxt("profile.txt", np.column_stack([x1, x2]), fmt="%.17g")
    return f"-{role}_type file -{role}_file profile.txt -{role}_interpolation {interpolation}"


@pytest.mark.parametrize("one, other", [
    ("-surface_type sawtooth -surface_blaze 20", polyline([-0.5, 0, 0.5, np.tan(np.radians(20)), 0.5, 0])),
    ("-surface_type sawtooth -surface_blaze 30 -surface_antiblaze 60", polyline([-0.5, 0, 0.25, 3**0.5 / 4, 0.5, 0])),
    ("-surface_type trapezoid -surface_depth 0.5 -surface_width 0.25 -surface_bottom 0.25", BINARY),
    ("-surface_type trapezoid -surface_depth 0.3 -surface_width 1 -surface_bottom 0",
     polyline([0, -0.3, 0.5, 0, 1, -0.3])),
    (f"{SINE} -surface_phase 0.4",
     f"-surface_type fourier -surface_cos 0,{0.3 * np.sin(0.4)} -surface_sin {0.3 * np.cos(0.4)}"),
    (f"{SINE} -surface_shift 0.25,0.1", "-surface_type fourier -surface_cos 0.1,-0.3"),
    ("-surface_type bump -surface_height 0.4", "-surface_type fourier -surface_cos 0.15,0.2,0.05"),
    (f"{SINE} -defect_type bump -defect_height -0.4",
     f"{SINE} -defect_type fourier -defect_cos -0.15,-0.2,-0.05 -defect_sin 0.3"),
    ("-defect_type binary -defect_depth 0.5 -defect_width 0.25",
     polyline([-0.125, 0, -0.125, -0.5, 0.125, -0.5, 0.125, 0], "defect")),
    (f"{DOVETAIL} {polyline([-0.1, 0, -0.1, -0.5, 0.1, -0.5, 0.1, 0], 'defect')}",
     f"{DOVETAIL} -defect_type binary -defect_depth 0.5 -defect_width 0.2"),
    (f"{DOVETAIL} -defect_type binary -defect_depth 0.5 -defect_width 0.2 -defect_span -0.1,0.1",
     f"{DOVETAIL} -defect_type binary -defect_depth 0.5 -defect_width 0.2"),
    (f"{DOVETAIL} -defect_type flat -defect_close join -defect_shift 0,-0.15 -defect_span -0.1,0.1",
     f"{DOVETAIL} -defect_type binary -defect_depth 0.15 -defect_width 0.2"),
    (f"{BINARY} -defect_type flat -defect_span -0.125,0.125", f"{BINARY} -defect_type flat"),
    ("-defect_type flat -defect_shift 0,0.2 -defect_close join",
     polyline([-0.5, 0, -0.5, 0.2, 0.5, 0.2, 0.5, 0], "defect")),
    (f"{polyline([-0.5, 0.1, 0, 0.5, 0.5, 0.3], 'defect')} -defect_close tilt",
     polyline([-0.5, 0, 0, 0.3, 0.5, 0], "defect")),
    (f"{polyline([-0.5, 0, 0.5, 0.3])} -surface_close join", polyline([-0.5, 0, 0.5, 0.3, 0.5, 0])),
    (f"{polyline([0, 0, 0.45, 0.4, 0.9, 0.2])} -surface_close tilt", polyline([0, 0, 0.5, 0.3, 1, 0]))])
def test_same_surface(one, other):
    assert error(field(one), field(other)) < 1e-10


def test_linear_table():
    vertices = np.array([(0, 0), (0.3, 0.2), (0.3, -0.1), (1, 0)])
    assert error(field(table(*vertices.T, interpolation="linear")), field(polyline(vertices))) < 1e-10


def test_spline_through_many_points_of_a_sine():
    """The spline itself misses the sine by 0.3 (5/384) (2 pi/2000)^4 = 4e-13."""
    x1 = np.arange(2000) / 2000
    assert error(field(f"{table(x1, 0.3 * np.sin(2 * np.pi * x1))} -surface_close join", 1e-9), field(SINE)) < 1e-9


@pytest.mark.parametrize("role, ends", [("surface", "periodic"), ("defect", "not-a-knot")])
def test_spline_through_few_points_is_scipys(role, ends):
    x1, x2 = [-0.5, -0.3, 0, 0.1, 0.35, 0.5], [0, 0.1, -0.15, -0.1, 0.1, 0]
    spline = CubicSpline(x1, x2, bc_type=ends)
    places = np.linspace(-0.47, 0.47, 12)
    probes = [(x, spline(x) + offset) for offset in (1e-10, -1e-10) for x in places]
    summary = solve(f"{table(x1, x2, role)} {WAVE} -verify", [*probes, *POINTS])
    assert [row["in_conductor"] for row in summary["probes"][:24]] == [False] * 12 + [True] * 12
    assert summary["verification"]["difference"] < 1e-10


def test_overhanging_spline_conserves_energy():
    t = np.linspace(0, 2 * np.pi, 17)
    options = table(t / (2 * np.pi) + 0.15 * np.sin(2 * t), 0.25 * np.cos(t))
    assert solve(f"{options} -index 1.2 -angle 40 -tol 1e-8")["efficiency_sum"] == pytest.approx(1, abs=1e-8)


@pytest.mark.parametrize("role, interpolation, allowed", [("surface", "spline", 0.004), ("surface", "linear", 0.008),
                                                          ("defect", "spline", 0.006)])
def test_noisy_scan(role, interpolation, allowed):
    x1 = np.linspace(-0.5, 0.5, 2000)
    noise = np.random.default_rng(1).normal(0, 1e-3, x1.size)
    options = f"{table(x1, 0.3 * np.sin(2 * np.pi * x1) + noise, role, interpolation)} {WAVE} -tol 1e-4"
    options += " -defect_close tilt" * (role == "defect")
    summary = solve(f"{options} -{role}_smooth {allowed}", POINTS)
    profile = summary["parameters"][role]
    assert 2e-3 < profile["smoothed_deviation"] <= allowed and profile["smoothed_terms"] < 40
    clean = field(SINE.replace("surface", role))
    assert error(values(summary["probes"]), clean) < 2 * 2.4 * np.pi * allowed  # the phase of a reflection
    assert f"within {profile['smoothed_deviation']:.3g}" in run(f"{options} -{role}_smooth {allowed}").stdout


def test_points_in_the_conductor_under_an_overhang():
    probes = {(0.2, -0.02): True, (0.2, -0.3): False, (0, -0.41): True, (0, -0.39): False, (1.5, -1e-12): True,
              (1.5, 0): False, (-7.1, 0): False, (-7, -0.1): False, (0.31, -0.39): True}
    surface = "-surface_type trapezoid -surface_depth 0.4 -surface_width 0.2 -surface_bottom 0.6"
    summary = solve(f"{surface} {WAVE} -tol 1e-6", [*probes, POINTS[0]])
    for row, inside in zip(summary["probes"], probes.values()):
        assert row["in_conductor"] == inside and (row["re"] is None) == inside


@pytest.mark.parametrize("polarization", ["te", "tm"])
@pytest.mark.parametrize("height", [1, -1])
def test_sharpest_corners(polarization, height):
    """Angles of 345 and 15 degrees, with probes in the corner and 1e-8 from it."""
    tip = height * 0.05 / np.tan(np.radians(7.5))
    options = f"{polyline([-0.5, 0, -0.05, 0, 0, tip, 0.05, 0, 0.5, 0])} -polarization {polarization} {WAVE} -verify"
    summary = solve(options, [*POINTS, (0, tip), (0, tip + 1e-8), (0.05, 1e-8)])
    assert summary["verification"]["difference"] < 1e-10


def test_a_wide_defect_costs_linearly():
    def layout(periods):
        return solve(f"{BINARY} {SINE.replace('surface', 'defect')} -defect_span 0,{periods} -defect_close join {WAVE} "
                     "-tol 1e-4 -pml_L 3 -pml_S 1")["discretisation"]
    narrow, wide = layout(5), layout(50)
    assert wide["cells"] == narrow["cells"] + 45
    assert max(wide["cell_unknowns"]) == max(narrow["cell_unknowns"])


def test_a_tiny_bump_scatters_like_its_size_squared():
    def far(size):
        return values(solve(f"-period 0.77 -angle 10 -tol 1e-3 -far_field 1 -defect_type bump -defect_height {size} "
                            f"-defect_span {-size},{size}")["far_field"])[0]
    assert far(4e-4) / far(4e-5) == pytest.approx(100, rel=2e-3)


@pytest.mark.parametrize("vertices, closure", [([-0.2, 0, -0.2, -0.3, 0.2, -0.3, 0.2, 0], "none"),
                                               ([-0.2, 5, -0.2, 4.7, 0.2, 4.7, 0.2, 5], "tilt")])
def test_the_depth_of_a_defect_includes_its_upright_ends(vertices, closure):
    summary = solve(f"-defect_type polyline -defect_vertices {','.join(map(str, vertices))} -defect_close {closure} "
                    "-angle 0 -tol 1e-3")
    assert summary["profiles"]["defect"]["depth"] == pytest.approx(0.3)
