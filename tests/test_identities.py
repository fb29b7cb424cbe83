"""Reciprocity, energy and invariance, on seeded random shapes."""
import numpy as np
import pytest

from problems import BINARY, EXAMPLE4, POINTS, SINE, error, listed, random_surface
from support import solve, values

SEEDS = range(4)
DIVIDED = "-cell_deal false -cell_divide 0"


def matrix(summary, key):
    return np.array([values(incidence[key]) for incidence in summary["incidences"]])


@pytest.mark.parametrize("seed, polarization", [*((seed, "te") for seed in SEEDS), (4, "tm"), (7, "tm")])
def test_green_matrix_is_symmetric(seed, polarization):
    points = np.random.default_rng(seed).uniform([-2.5, 0.45], [2.5, 1.2], (4, 2))
    summary = solve(f"{random_surface(seed)} -polarization {polarization} -source {listed(points)}", points)
    green = matrix(summary, "probes")
    assert np.isnan(green.diagonal().real).all() and (green.diagonal().imag > 0).all()
    np.fill_diagonal(green, 0)
    assert error(green, green.T) < 1e-10


@pytest.mark.parametrize("seed", SEEDS)
def test_emitted_power_is_radiated(seed):
    power = solve(f"{random_surface(seed)} -source {0.4 * seed - 0.3},0.6 -power")["power"]
    assert power["radiated"] == pytest.approx(power["emitted"], rel=1e-10)
    assert power["guided"] == 0


@pytest.mark.parametrize("seed, polarization", [(0, "te"), (3, "te"), (2, "tm")])
def test_scattering_matrix_is_reciprocal_and_conserves_energy(seed, polarization):
    thetas = np.random.default_rng(seed).uniform(0.2, 2.9, 3)
    summary = solve(f"{random_surface(seed)} -polarization {polarization} -theta {listed(thetas)} "
                    f"-far_field {listed(np.pi - thetas)} -power")
    scattering = matrix(summary, "far_field")
    assert error(scattering, scattering.T) < 1e-10
    for incidence in summary["incidences"]:
        assert sum(row["efficiency"] for row in incidence["orders"]) == pytest.approx(1, abs=1e-11)
        assert incidence["power"]["radiated"] == pytest.approx(incidence["power"]["emitted"], rel=1e-9)


def test_optical_theorem_from_the_far_field():
    """With one order, the cross-section follows from F in the specular direction alone."""
    summary = solve(f"{BINARY} -defect_type flat -wavelength 1.8 -theta 1.3 -far_field 1.3 -power")
    (reflection,), (forward,) = values(summary["orders"]), values(summary["far_field"])
    expected = -np.sqrt(4 * 1.8) * (np.exp(0.25j * np.pi) * np.conj(reflection) * forward).real
    assert summary["power"]["cross_section"] == pytest.approx(expected, rel=1e-9)


@pytest.mark.parametrize("seed", SEEDS[:2])
def test_far_field_of_a_source_is_the_plane_wave_at_it(seed):
    options = random_surface(seed)
    far = solve(f"{options} -source 3.3,0.5 -far_field 0.7")
    near = solve(f"{options} -theta {np.pi - 0.7}", [(3.3, 0.5)])
    factor = np.exp(0.25j * np.pi) / (4 * np.pi) * np.sqrt(far["parameters"]["wavelength"])
    assert error(values(far["far_field"]), factor * values(near["probes"])) < 1e-10


@pytest.mark.parametrize("unit", [1e-9, 1e3])
def test_unit_of_length(unit):
    def field(scale):
        return values(solve(f"-period {scale} -wavelength {1.3 * scale} -surface_type trapezoid "
                            f"-surface_depth {0.4 * scale} -surface_width {0.3 * scale} -surface_bottom {0.6 * scale} "
                            f"-defect_type sine -defect_amplitude {0.2 * scale} -source {scale},{-0.2 * scale}",
                            scale * np.array(POINTS))["probes"])
    assert error(field(unit), field(1)) < 1e-10


@pytest.mark.parametrize("incidence", ["-source 0.1,0.8", "-theta 1.1"])
@pytest.mark.parametrize("vertices", ["-0.125,0,-0.125,-0.5,0.125,-0.5,0.125,0,0.875,0",
                                      "7.125,-0.2,7.125,0,7.875,0,7.875,-0.5,8.125,-0.5,8.125,-0.2",
                                      "1,-0.5,0.875,-0.5,0.875,0,0.125,0,0.125,0,0.125,-0.5,0,-0.5"])
def test_where_the_period_starts(incidence, vertices):
    """At a step, half way up one, and listed backwards with a repeat."""
    surface = f"-surface_type polyline -surface_vertices {vertices}"
    moved = solve(f"{surface} -defect_type flat -index 1.03 {incidence}", POINTS)
    assert error(values(moved["probes"]), values(solve(f"{EXAMPLE4} {incidence}", POINTS)["probes"])) < 1e-10


def test_shift_of_everything():
    shifted = solve(f"{BINARY} -surface_shift 20.3,-4 -defect_type sine -defect_amplitude 0.2 -defect_shift 20.3,-4 "
                    "-defect_span 19.8,21.8 -index 1.2 -source 20.5,-3", np.add(POINTS, (20.3, -4)))
    plain = solve(f"{BINARY} -defect_type sine -defect_amplitude 0.2 -defect_span -0.5,1.5 -index 1.2 -source 0.2,1",
                  POINTS)
    assert error(values(shifted["probes"]), values(plain["probes"])) < 1e-10


@pytest.mark.parametrize("surface, span", [(BINARY, "-2.5,3.5"), (BINARY, "-1.125,0.05"), (SINE, "-0.37,4.21")])
@pytest.mark.parametrize("incidence", ["-source 1.2,0.6", "-angle 25"])
def test_unchanged_periods_as_a_defect(surface, span, incidence):
    plain = f"{surface} -index 1.2 {incidence}"
    declared = solve(f"{plain} {surface.replace('surface', 'defect')} -defect_span {span}", POINTS)
    assert error(values(declared["probes"]), values(solve(plain, POINTS)["probes"])) < 1e-10


@pytest.mark.parametrize("ranks, extra", [(2, ""), (3, ""), (2, DIVIDED), (3, DIVIDED)])
def test_ranks_agree(ranks, extra):
    """Enough probes that the ranks share them; the cells are dealt out whole, or each is divided."""
    points = [(x1, x2) for x1 in np.linspace(-0.4, 0.4, 15) for x2 in np.linspace(0.1, 1, 12)]
    options = f"{EXAMPLE4} -theta 0.9 -far_field 1,2 -tol 1e-7"
    alone, shared = solve(options, points), solve(f"{options} {extra}", points, ranks)
    for key in ("probes", "orders", "far_field"):
        assert error(values(shared[key]), values(alone[key])) < 1e-11
