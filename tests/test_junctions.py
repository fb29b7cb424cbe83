"""Junctions and finite gratings: identities on seeded random guides, and plane waves against other methods."""
import numpy as np
import pytest
from scipy.special import hankel1

from problems import error, listed
from stratified import K
from support import run, solve, values

POINTS = [(-2.3, 0.4), (0.1, 0.5), (0.9, -0.1), (4.2, 0.7)]
GRATINGS = ("-period 0.8 -surface_type sine -surface_amplitude 0.1 -junction_at 0.2 -junction_period 0.55 "
            "-junction_surface_amplitude 0.05 -junction_surface_shift 0,0.1")


def random_guide(seed):
    """A corrugated slab, with a bump across its junction to a thicker one. Odd seeds have loss, and seed 2 is in TM."""
    draw = np.random.default_rng(seed)
    core = f"{draw.uniform(2, 2.3):.3f}" + "+0.01i" * (seed % 2)
    return (f"-polarization {'tm' if seed == 2 else 'te'} -substrate 1.2 -layer_materials {core} "
            f"-layer_thicknesses {draw.uniform(0.2, 0.24)} -period {draw.uniform(0.15, 0.2)} -surface_type sine "
            f"-surface_amplitude {draw.uniform(0.005, 0.02)} -surface_phase {draw.uniform(0, 6)} -defect_type bump "
            f"-defect_height {draw.uniform(0.02, 0.08)} -defect_span -0.2,0.2 -tol 1e-8")


def matrix(summary):
    return values(summary["scattering_matrix"]).reshape(len(summary["incidences"]), -1)


@pytest.mark.parametrize("seed", [0, 1, 2])
def test_scattering_matrix(seed):
    """It is symmetric, the powers add up, and neither the PML nor the walls move it."""
    options = (f"{random_guide(seed)} -junction_at 0.05 -junction_layer_thicknesses 0.5 -junction_surface_type flat "
               "-mode 0 -junction_mode 0,1 -mode_side both")
    summary = solve(f"{options} -power")
    assert error(matrix(summary), matrix(summary).T) < 1e-8 < 1e-3 * np.abs(matrix(summary)).min()
    for port in summary["incidences"]:
        shares = [row["efficiency"] for row in port["reflected_modes"] + port["transmitted_modes"]]
        assert abs(sum(shares) + port["power"]["radiated"] + port["power"]["absorbed"] - 1) < 1e-8
    moved = solve(f"{options} -pml_H 0.4 -pml_S 0.7 -cell_wall 0.031")
    assert moved["discretisation"]["row"] != summary["discretisation"]["row"]
    assert error(matrix(moved), matrix(summary)) < 1e-8


@pytest.mark.parametrize("seed, incidence", [(3, "-mode 0"), (4, "-angle 20"), (6, "-source 0.4,0.3")])
def test_equal_sides_change_nothing(seed, incidence):
    options = f"{random_guide(seed)} {incidence} -far_field 0.7,-2 -modes -mode_planes -1,1"
    plain, joined = solve(options, POINTS), solve(f"{options} -junction_at 0.13", POINTS)
    for name in "probes", "far_field", "transmitted_modes" if seed == 3 else "right_modes":
        assert error(values(joined[name]), values(plain[name])) < 1e-8


def test_each_side_has_its_own_orders_and_spectrum():
    options = "-surface_type sine -angle 10 -spectrum -pml_H 0.5 -pml_L 4 -pml_S 1 -tol 1e-6"
    joined = solve(f"{GRATINGS} {options}".replace("-surface_type sine ", "", 1))
    left = solve(f"{options} -period 0.8 -surface_amplitude 0.1")
    right = solve(f"{options} -period 0.55 -surface_amplitude 0.05 -surface_shift 0,0.1")
    for side, own, alone in (("left", joined, left), ("right", joined["junction"], right)):
        assert error(values(own["orders"]), values(alone["orders"])) < 1e-6
        assert error(*(values(each["spectrum"][side]["eigenvalues"][:2]) for each in (joined, alone))) < 1e-6


@pytest.mark.parametrize("materials, angle", [("", 1.1), ("-substrate 1.5 -polarization tm", -2.2)])
def test_plane_wave_is_the_far_field_of_a_source(materials, angle):
    options, index = f"{GRATINGS} {materials} -tol 1e-8", 1.5 if angle < 0 else 1
    theta = np.copysign(np.pi, angle) - angle
    sources = solve(f"{options} -source {listed(POINTS[:2])} -far_field {angle}")["incidences"]
    wave = solve(f"{options} -theta {theta} -far_field 0.6", POINTS[:2])
    factor = np.exp(0.25j * np.pi) / np.sqrt(8 * np.pi * K * index) * index**2
    assert error([values(each["far_field"])[0] for each in sources], factor * values(wave["probes"])) < 1e-8
    back = solve(f"{options} -theta {np.pi - 0.6} -far_field {angle}")
    assert error(values(back["far_field"]), values(wave["far_field"]) * index**1.5) < 1e-8


def step_by_nystrom(height, theta, points):
    """TE on the conductor x2 = height sin^2(pi x1/2), 0 < x1 < 1, which is level beyond.

    It solves du/dn/2 + K' du/dn = du_inc/dn.
    The level parts go off into complex x1, where the kernel dies. There is no PML above, no cell and no march.
    """
    nodes, weights = np.polynomial.legendre.leggauss(16)
    far, near = 3 + np.linspace(0, 5, 11) * 1j, np.r_[0, 2.0**np.arange(-5, 0), np.linspace(1, 3, 5)]
    ends = np.r_[-far[:0:-1], -near[:0:-1], np.linspace(0, 1, 25), 1 + near[1:], 1 + far[1:]]
    x1 = (ends[:-1, None] + np.diff(ends)[:, None] * (nodes + 1) / 2).ravel()
    dx1, t = (np.diff(ends)[:, None] * weights / 2).ravel(), np.pi * np.clip(x1.real, 0, 1)
    x2, slope = height * np.sin(t / 2)**2, height * np.pi / 2 * np.sin(t)
    bend = height * np.pi**2 / 2 * np.cos(t) * (abs(x1.real - 0.5) < 0.5)

    def distance(d1, d2):
        return np.exp(0.25j * np.pi) * np.sqrt((d1**2 + d2**2) / 1j)

    d1, d2 = x1[:, None] - x1, x2[:, None] - x2
    rho = distance(d1, d2) + np.eye(len(x1))
    kernel = -0.25j * K * hankel1(1, K * rho) * (d2 - slope[:, None] * d1) / rho
    np.fill_diagonal(kernel, bend / (4 * np.pi * (1 + slope**2)))
    direction = K * np.array([np.cos(theta), -np.sin(theta)])
    forcing = 1j * (direction[1] - slope * direction[0]) * np.exp(1j * (direction[0] * x1 + direction[1] * x2))
    flux = np.linalg.solve(np.eye(len(x1)) / 2 + kernel * dx1, forcing)
    green = 0.25j * hankel1(0, K * distance(points[:, :1] - x1, points[:, 1:] - x2))
    return np.exp(1j * points @ direction) - green @ (flux * dx1)


def test_plane_wave_on_a_step():
    points, theta = np.array([(-1.2, 0.5), (0.4, 0.8), (1.7, 0.6)]), 1.3
    summary = solve("-junction_at 0.5 -junction_surface_shift 0,0.2 -defect_type fourier -defect_cos 0.1,-0.1 "
                    f"-defect_period 2 -defect_span 0,1 -theta {theta} -tol 1e-8", points)
    assert error(values(summary["probes"]), step_by_nystrom(0.2, theta, points)) < 1e-7


def test_far_field_of_a_shallow_step():
    """To first order in the height h, the right half reflects with 2 i beta h more."""
    height, theta, angle = 1e-5, 1.2, 0.7
    far = values(solve(f"-junction_at 0 -junction_surface_shift 0,{height} -theta {theta} -far_field {angle} "
                       "-tol 1e-5")["far_field"])
    spectrum = 2j * K * np.sin(theta) * height * 1j / (K * (np.cos(theta) - np.cos(angle)))
    assert error(far, [np.sqrt(K / (2j * np.pi)) * np.sin(angle) * spectrum]) < 1e-3


def test_grazing_order_is_warned_of():
    result = run("-junction_at 0 -junction_surface_type sine -junction_surface_amplitude 0.05 -angle 0.01 -tol 1e-3")
    assert "an order grazes the right of the junction" in result.stderr


@pytest.mark.parametrize("incidence", ["-angle 20", "-source 1.7,0.3"])
def test_finite_grating_is_its_polyline(incidence):
    corners = [(0.4 * j + x1, x2) for j in range(9) for x1, x2 in ((-0.15, 0), (0, -0.1), (0.15, 0))]
    options = f"{incidence} -far_field 1 -tol 1e-7"
    counted = solve(f"{options} -defect_type trapezoid -defect_depth 0.1 -defect_width 0.3 -defect_bottom 0 "
                    "-defect_period 0.4 -defect_count 9", POINTS[:2] + POINTS[3:])
    drawn = solve(f"{options} -period 0.4 -defect_type polyline -defect_vertices {listed(corners)}",
                  POINTS[:2] + POINTS[3:])
    for name in "probes", "far_field":
        assert error(values(counted[name]), values(drawn[name])) < 1e-7


def test_two_ranks_agree():
    options = f"{random_guide(0)} -tol 1e-4 -junction_at 0 -junction_layer_thicknesses 0.3 -mode 0 -mode_side both"
    assert error(matrix(solve(options, ranks=2)), matrix(solve(options))) < 1e-10


def test_level_lines_join_whatever_their_rounding():
    options = "-wavelength 1e-9 -period 1e-9 -layer_materials 0.294+2.919i -layer_thicknesses 4e-11 " \
              "-substrate 1.773 -angle 37 -tol 1e-4"
    joint, points = 2.3578627171641896e-09, 1e-9 * np.array(POINTS)
    joined = solve(f"{options} -junction_at {joint} -defect_type flat -defect_span {joint},4.423154862103381e-09",
                   points)
    assert error(values(joined["probes"]), values(solve(options, points)["probes"])) < 1e-4


def test_sweep_reaches_both_sides():
    """The right side has a table of its own, and takes the left's thickness."""
    np.savetxt("right.txt", [(0, 0), (0.2, 0.05), (0.4, 0)])
    options = ("-layer_materials 2 -substrate 1.45 -junction_at 0 -junction_period 0.4 -junction_surface_type file "
               "-junction_surface_file right.txt -mode 0 -tol 1e-4")
    rows = solve(f"{options} -sweep layer_thicknesses -sweep_values 0.2,0.25")["curves"]
    alone = solve(f"{options} -layer_thicknesses 0.25")
    assert alone["parameters"]["junction"]["layer1"]["thickness"] == 0.25
    assert rows[1]["reflected_modes_0_efficiency"] == alone["reflected_modes"][0]["efficiency"] > 1e-5
