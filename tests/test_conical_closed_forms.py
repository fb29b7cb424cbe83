"""Conical incidence against closed forms: flat stacks, a rod, line sources, a beam and the modes of a slab."""
import numpy as np
import pytest
from scipy.optimize import brentq
from scipy.special import hankel1

from maxwell import ALL_SIX, Rod, Stack, columns, free_waves, order, stack_options
from problems import error, listed, mirror
from stratified import K
from support import solve

POINTS = [(0.1, 0.3), (-1.7, 0.05), (0.3, -0.1), (2.2, -0.25), (-0.4, -0.6)]
TABLES = "orders", "transmitted_orders"
COATED = [1.2, 2, 1.4 + 0.2j, 1.5], [0.15, 0.2]
ROD_OPTIONS = ("-substrate 1 -body1_type circle -body1_radius 0.25 -body1_material 1.8 -angle 50 -azimuth 55 "
               "-jones 3,4i -power")
ROD = Rod(0.25, 1.8, *np.radians([50, 55]), [0.6, 0.8j])


@pytest.mark.parametrize("indices, thicknesses, angle, azimuth, from_below", [
    pytest.param([1, 1.5], [], 30, 40, False, id="Fresnel"),
    pytest.param([1, 1.5], [], 50, 90, False, id="along the grooves"),
    pytest.param([1, 1.5], [], 0, 25, False, id="normal"),
    pytest.param([1, 1.5], [], -25, 200, True, id="Fresnel from below"),
    pytest.param([1, 0.2 + 3j], [], 60, -70, False, id="metal"),
    pytest.param(*COATED, 40, 125, False, id="stack"),
    pytest.param(*COATED, 35, -50, True, id="stack from below"),
    pytest.param([2, 1, 1.5], [0.3], 45, 45, False, id="kappa is 0 in the layer"),
    pytest.param([2, 1, 1.9], [0.3], 60, 60, False, id="kappa is imaginary in the layer"),
    pytest.param([1.5, 1], [], 65, 70, False, id="kappa is imaginary in the substrate")])
def test_stack(indices, thicknesses, angle, azimuth, from_below):
    summary = solve(f"{stack_options(indices, thicknesses)} -angle {angle} -azimuth {azimuth} -from_below {from_below} "
                    "-polarization both -gradient -tol 1e-7", POINTS)
    stack = Stack(indices, thicknesses, *np.radians([angle, azimuth]), from_below)
    for wave, found in zip("sp", summary["incidences"], strict=True):
        assert found["polarization"] == wave
        assert abs(found["axial_index"] - stack.alpha * stack.along[2] / K) < 1e-14
        assert error(columns(found["probes"], ALL_SIX), stack.field(wave, POINTS)) < 1e-7
        for table, amplitude, index in zip(TABLES, stack.leaving(wave), stack.indices[[0, -1]]):
            if index.imag == 0 and K * index.real > abs(stack.alpha):
                row = order(found[table])
                assert np.abs(columns([row], "sp") - amplitude * np.equal(["s", "p"], wave)).max() < 1e-7
                rates = np.sqrt((K * np.array([index.real, stack.lit]))**2 - stack.alpha**2)
                assert abs(row["efficiency"] - abs(amplitude)**2 * rates[0] / rates[1]) < 1e-7
            else:
                assert 0 not in [row["order"] for row in found.get(table, [])]


def test_brewster_angle_at_any_azimuth():
    summary = solve(f"-substrate 1.5 -angle {np.degrees(np.arctan(1.5))} -azimuth 0,35,90,160 -polarization p "
                    "-orders_only -tol 1e-8")
    assert len(summary["incidences"]) == 4
    for found in summary["incidences"]:
        assert np.abs(columns(found["orders"], "sp")).max() < 1e-8
        assert np.abs(columns([order(found["transmitted_orders"])], "sp") - [0, 1 / 1.5]).max() < 1e-8


def test_rod():
    points, angles = [(0.1, 0.05), (-0.1, -0.15), (0.3, 0.3), (-2.4, -0.5)], [0.4, 2, -1.1, -2.7]
    summary = solve(f"{ROD_OPTIONS} -far_field {listed(angles)} -tol 1e-7", points)
    assert error(columns(summary["probes"]), [ROD.field(*point) for point in points]) < 1e-7
    assert error(columns(summary["far_field"]), [ROD.far_field(angle) for angle in angles]) < 1e-7
    assert error([row["cone_angle"] for row in summary["far_field"]], np.arccos(ROD.axial)) < 1e-14
    assert error([summary["power"][name] for name in ("emitted", "radiated")], K * ROD.cross_section()) < 1e-7


def test_cross_section_of_a_rod():
    """It refers to the wave's whole intensity, and not to the part that crosses the rod's axis."""
    assert error(solve(f"{ROD_OPTIONS} -tol 1e-4")["power"]["cross_section"], ROD.cross_section()) < 1e-4


def test_line_sources_over_a_mirror():
    """The electric line has an opposite image, and the magnetic one an equal image."""
    source, points, index, axial = (0.1, 0.4), [(0.5, 0.2), (-3.2, 0.9)], 1.3, 0.7
    summary = solve(f"-index {index} -source {listed(source)} -axial_index {axial} -polarization both -power -tol 1e-8",
                    points)
    kappa = K * np.sqrt(index**2 - axial**2)
    for own, (found, sign, weight) in enumerate(zip(summary["incidences"], (-1, 1), (index**2, 1), strict=True)):
        assert error(columns(found["probes"]), np.outer(mirror(kappa, source, points, sign), np.eye(2)[own])) < 1e-8
        purcell = 1 + sign * hankel1(0, 2 * kappa * source[1]).real
        assert error(found["power"]["purcell_factor"], purcell) < 1e-8
        assert error(found["power"]["emitted"], purcell * weight / (4 * (index**2 - axial**2))) < 1e-8


def test_line_source_that_cannot_radiate():
    source, points = (0.1, 0.2), [(0.3, 0.1), (-0.6, 0.5)]
    summary = solve(f"-source {listed(source)} -axial_index 1.2 -far_field 1 -power -tol 1e-8", points)
    kappa = 1j * K * np.sqrt(1.2**2 - 1)
    assert error(columns(summary["probes"]), np.outer(mirror(kappa, source, points), [1, 0])) < 1e-8
    assert summary["far_field"][0]["cone_angle"] is None and not columns(summary["far_field"]).any()
    assert abs(summary["power"]["emitted"]) < 1e-8 and "purcell_factor" not in summary["power"]


def test_beam_on_glass():
    """Each of its plane waves has its own plane of incidence, and so its own shares of s and p."""
    angle, azimuth, waist, points = np.radians(30), np.radians(60), 1.6, [(0.1, 0.3), (-1.2, 0.6), (0.8, -0.4)]
    summary = solve(f"-substrate 1.5 -angle 30 -azimuth 60 -jones 3,4i -beam_waist {waist} -tol 1e-6", points)
    axial = np.sin(angle) * np.sin(azimuth)
    across, middle = np.sqrt(1 - axial**2), np.arctan2(np.cos(angle), np.sin(angle) * np.cos(azimuth))
    spread, focal = K * across * waist, free_waves(1, angle, azimuth) @ [0.6, 0.8j]
    expected, (nodes, weights) = 0, np.polynomial.legendre.leggauss(120)
    for theta, weight in zip(np.pi / 2 * (nodes + 1), np.pi / 2 * weights):
        own = np.arccos(across * np.sin(theta)), np.arctan2(axial, across * np.cos(theta))
        s, p = np.linalg.solve(free_waves(1, *own), focal)
        stack = Stack([1, 1.5], [], *own)
        weight *= spread / (2 * np.sqrt(np.pi)) * np.exp(-(spread * (theta - middle))**2 / 4)
        expected += weight * (s * stack.field("s", points) + p * stack.field("p", points))
    assert error(columns(summary["probes"]), expected[:, [2, 5]]) < 1e-6


def slab_index(index, thickness, ratio):
    """Of the lowest mode of a slab in vacuum. The ratio is 1 in TE, and the permittivity in TM."""
    def mismatch(effective):
        inside, outside = np.sqrt(index**2 - effective**2), np.sqrt(effective**2 - 1)
        return K * inside * thickness / 2 - np.arctan2(ratio * outside, inside)
    return brentq(mismatch, 1, index, xtol=1e-14)


@pytest.mark.parametrize("axial", [0, 0.6, 1.15])
def test_oblique_modes_of_a_slab(axial):
    summary = solve(f"{stack_options([1, 2, 1], [0.22])} -modes -axial_index {axial} -polarization both -tol 1e-6")
    found = [mode["effective_index"] for mode in summary["modes"] if mode["kind"] == "guided"]
    assert len(found) == 2
    assert error(np.hypot(found, axial), [slab_index(2, 0.22, ratio) for ratio in (1, 4)]) < 1e-6


@pytest.mark.parametrize("azimuth", [90, 89.99], ids=["at it", "beside it"])
def test_critical_angle_along_the_grooves(azimuth):
    """Kappa is 0 in the substrate, where order 0 grazes or all but grazes."""
    angle = np.degrees(np.arcsin(0.5 / np.sin(np.radians(azimuth))))
    summary = solve(f"-index 2 -substrate 1 -angle {angle} -azimuth {azimuth} -orders_only -tol 1e-6")
    upper, lower = 2 * np.cos(np.radians(angle)), 1j / np.tan(np.radians(azimuth))
    assert abs(columns([order(summary["orders"])], "s")[0, 0] - (upper - lower) / (upper + lower)) < 1e-6
