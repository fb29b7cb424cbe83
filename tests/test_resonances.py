"""Resonances, against closed forms, real sweeps and an independent value; and what -resonances refuses."""
import re
from pathlib import Path

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy.special import h1vp, hankel1, jv, jvp

import periscat
from support import solve, values

FILM, GLASS = 3, 1.45
SLAB = f"-layer_materials {FILM} -layer_thicknesses 1 -substrate {GLASS}"
NO_POLE = f"{SLAB} -resonances 2.3,2.4 -resonance_q 3 -tol 1e-3"
RODS = "-substrate 1 -body1_type circle -body1_radius 0.3 -body1_periodic -resonances 1.47,1.51 -resonance_q 100"
GROOVE = "-polarization tm -defect_type binary -defect_depth 1 -defect_width 0.2 -resonances 4.7,4.8 -resonance_q 5"
GROOVE_POLE = 1.3189140062888207 - 0.11137470901622983j  # by spectral elements, on a deformed Floquet-Bloch contour


def root(function, start):
    """By the secant method."""
    old, new = start * (1 + 1e-4), start
    for _ in range(50):
        old, new = new, new - function(new) * (new - old) / (function(new) - function(old))
        if abs(new - old) < 1e-13 * abs(new):
            return new
    raise ArithmeticError(f"no root near {start}")


def slab_pole(order, polarization="te", alpha=0, axial_index=0, film=lambda k0: FILM**2, below=GLASS):
    """A round trip across a film of unit thickness, whose permittivity is a function of k0, has `order` turns."""
    def phase(k0):
        permittivities = np.array([film(k0), 1, below**2])
        betas = np.sqrt((permittivities - axial_index**2) * k0**2 - alpha**2 + 0j)
        betas = np.where(betas.real + betas.imag > 0, betas, -betas)  # outgoing, or else decaying
        inner, *outer = betas / (permittivities if polarization == "tm" else 1)
        sign = 1 if polarization == "te" else -1
        reflections = [sign * (inner - own) / (inner + own) for own in outer]
        return 2 * betas[0] - 1j * np.log(reflections).sum() - 2 * np.pi * order
    return root(phase, np.hypot((order + 0.3) * np.pi, alpha) / np.sqrt(film(2 * np.pi).real))


def assert_poles(summary, exact):
    """They are all there, in order, and each lies within its own estimate."""
    rows = summary["resonances"]
    assert len(rows) == len(exact) and summary["unsearched"] == [] and summary["outcome"] == "met"
    for row, k0, found in zip(rows, exact, values(rows)):
        assert abs(found / k0 - 1) <= row["error"] + 1e-12 <= summary["parameters"]["tol"] + 1e-12
        assert row["wavelength"] == pytest.approx(2 * np.pi / k0.real)
        assert row["q"] == (pytest.approx(k0.real / (-2 * k0.imag)) if abs(k0.imag) > 1e-12 else None)


def shares(row):
    return [row[f"share_{name}"] for name in ("up", "down", "guided", "absorbed")]


@pytest.mark.parametrize("polarization, alpha", [("te", 1.2), ("tm", 1.2)])
def test_fabry_perot(polarization, alpha):
    summary = solve(f"{SLAB} -polarization {polarization} -bloch_wavenumber {alpha} -resonances 1.45,2.1 "
                    "-resonance_q 3 -tol 1e-8")
    assert_poles(summary, [slab_pole(order, polarization, alpha) for order in (3, 4)])


def test_an_axial_index_gives_both_polarizations():
    summary = solve(f"{SLAB} -axial_index 0.4 -resonances 1.95,2.02 -resonance_q 4 -tol 1e-8")
    summary["resonances"].sort(key=lambda row: row["q"])  # they have the same Re k0
    assert_poles(summary, [slab_pole(3, polarization, axial_index=0.4) for polarization in ("tm", "te")])


def test_a_window_with_none():
    assert_poles(solve(NO_POLE), [])


def test_the_least_q_parts_two_poles():
    low, high = slab_pole(3), slab_pole(4)
    least = np.mean([k0.real / (-2 * k0.imag) for k0 in (low, high)])
    assert_poles(solve(f"{SLAB} -resonances 1.45,2.1 -resonance_q {least} -tol 1e-7"), [high])


def test_a_stack_is_searched_on_both_sides_of_a_light_line():
    """Below the substrate's light line lies a guided mode, and above it one that leaks."""
    guided, leaky = slab_pole(2, alpha=4.6), slab_pole(3, alpha=4.6)
    assert guided.real < 4.6 / GLASS < leaky.real
    assert_poles(solve(f"{SLAB} -bloch_wavenumber 4.6 -resonances 1.6,2.3 -resonance_q 5 -tol 1e-7"), [guided, leaky])


def test_a_double_mie_pole_and_its_fields():
    """The normalised fields are f(r) cos(m phi) and f(r) sin(m phi), or any pair with the same sum of u(x) u(y)."""
    m, n, radius = 2, 3.5, 0.5
    points = np.array([0.3 + 0.1j, 0.1 + 0.35j, 0.55 - 0.2j])
    k0 = root(lambda x: n * jvp(m, n * x) / jv(m, n * x) - h1vp(m, x) / hankel1(m, x), 1.05 - 0.02j) / radius
    summary = solve(f"-substrate 1 -body1_type circle -body1_radius {radius} -body1_material {n} -resonances 2.98,3 "
                    "-resonance_q 22 -tol 1e-7", probes=points.view(float))
    assert_poles(summary, [k0, k0])
    r, phi = abs(points), np.angle(points)
    f = np.where(r < radius, jv(m, n * k0 * r) / jv(m, n * k0 * radius), hankel1(m, k0 * r) / hankel1(m, k0 * radius))
    series = np.outer(f, f) * np.cos(m * np.subtract.outer(phi, phi)) / (np.pi * radius**2 * (n**2 - 1) / 2)
    fields = np.array([values(own["probes"]) for own in summary["resonance_fields"]])
    assert_allclose(fields.T @ fields, series, rtol=1e-6)
    indices = np.where(r < radius, n, 1)
    for row, field in zip(summary["resonances"], fields):
        densities = ((indices * field)**2).real
        peak = densities.argmax()
        assert complex(row["peak_x1"], row["peak_x2"]) == points[peak]
        assert row["mode_area"] == pytest.approx(1 / densities[peak])
        assert row["purcell_factor"] == pytest.approx(4 * row["q"] * densities[peak] / (indices[peak] * k0.real)**2)


def test_a_pole_gives_the_line_of_a_real_sweep():
    """Across the line, the reflection times k0 less the pole is all but a parabola."""
    grating = "-surface_type sine -surface_amplitude 0.05 -layer_materials 2 -layer_thicknesses 0.4 -substrate 1.45"
    poles = values(solve(f"{grating} -resonances 1.64,1.7 -resonance_q 100 -tol 1e-6")["resonances"])
    pole = poles[poles.imag.argmin()]  # the other is odd, and so bound
    detunings = np.linspace(-2, 2, 7)  # in half widths
    wavelengths = ",".join(map(str, 2 * np.pi / (pole.real - pole.imag * detunings)))
    rows = solve(f"{grating} -angle 0 -orders_only -tol 1e-6 -sweep wavelength -sweep_values {wavelengths}")["curves"]
    reflection = np.array([complex(row["orders_0_re"], row["orders_0_im"]) for row in rows])
    fit = np.linalg.lstsq(np.column_stack([reflection, np.vander(detunings, 3)]), reflection * detunings, rcond=None)
    assert fit[0][0] == pytest.approx(-1j, abs=1e-3)


@pytest.fixture(scope="module")
def near_bound_state(environment):
    (row,) = solve(f"{RODS} -body1_material 2 -bloch_wavenumber 0.02 -tol 1e-6")["resonances"]
    return row


def test_q_grows_toward_a_bound_state(near_bound_state):
    (near,), (bound,) = (solve(f"{RODS} -body1_material 2 -bloch_wavenumber {alpha} -tol 1e-6")["resonances"]
                         for alpha in (0.0002, 0))
    assert near["q"] / near_bound_state["q"] == pytest.approx(100**2, rel=2e-3)
    assert (bound["q"], bound["im"]) == (None, 0) and bound["re"] == pytest.approx(near["re"], rel=1e-8)


def test_the_absorbed_share_is_what_loss_adds_to_the_width(near_bound_state):
    """A Bloch mode's field has a peak of 1."""
    summary = solve(f"{RODS} -body1_material 2+2e-5i -bloch_wavenumber 0.02 -tol 1e-6 -power", [(0.2, 0), (0.2, 0.6)])
    (row,), (own,) = summary["resonances"], summary["resonance_fields"]
    leaving = row["q"] / near_bound_state["q"]
    assert 0.2 < leaving < 0.8
    assert_allclose(shares(row), [leaving / 2, leaving / 2, 0, 1 - leaving], atol=1e-3)
    assert values(own["probes"])[0] == pytest.approx(1) and abs(values(own["probes"])[1]) < 1


def test_all_of_a_wave_that_cannot_rise_goes_down():
    (row,) = solve(f"{SLAB} -bloch_wavenumber 4.6 -resonances 1.6,1.8 -resonance_q 5 -tol 1e-6 -power")["resonances"]
    assert_allclose(shares(row), [0, 1, 0, 0], atol=1e-6)


@pytest.fixture(scope="module")
def groove(environment):
    return solve(f"{GROOVE} -tol 1e-6 -power", [(0, -0.9)])


def test_a_groove_has_its_independent_pole(groove):
    assert_poles(groove, [GROOVE_POLE])
    assert shares(groove["resonances"][0]) == [1, 0, 0, 0]


def test_a_pole_stays_put_under_another_pml(groove):
    summary = solve(f"{GROOVE} -pml_S 2 -pml_L 10 -tol 1e-6")
    assert_allclose(values(summary["resonances"]), values(groove["resonances"]), rtol=1e-9)


def test_a_short_pml_moves_the_pole_by_what_the_estimate_says():
    summary = solve(f"{GROOVE} -pml_S 1 -pml_L 2 -tol 1e-6")
    (k0,) = values(summary["resonances"])
    assert summary["outcome"] == "fixed"
    assert 1e-5 < abs(k0 / GROOVE_POLE - 1) == pytest.approx(summary["error_estimate"], rel=0.1)


def test_two_ranks_equal_one(groove):
    one, two = groove, solve(f"{GROOVE} -tol 1e-6 -power", [(0, -0.9)], ranks=2)
    assert two["resonances"][0] == pytest.approx({**one["resonances"][0], "error": two["resonances"][0]["error"]},
                                                 rel=1e-6)
    assert_allclose(values(two["resonances"]), values(one["resonances"]), rtol=1e-12)
    assert_allclose(*(values(each["resonance_fields"][0]["probes"]) for each in (one, two)), rtol=1e-6)


def test_another_nep_finds_the_same_pole():
    options = f"{SLAB} -resonances 1.95,2.05 -resonance_q 4 -tol 1e-7"
    assert_poles(solve(f"{options} -resonance_nep_type rii -resonance_nep_view :nep.txt"), [slab_pole(3)])
    assert "type: rii" in Path("nep.txt").read_text()


def test_an_iteration_that_is_cut_short_goes_on_at_the_next_level():
    assert_poles(solve(f"{SLAB} -resonances 1.95,2.05 -resonance_q 4 -tol 1e-12 -resonance_nep_max_it 1"),
                 [slab_pole(3)])


def test_a_formula_is_continued_to_complex_frequency():
    def silica(k0):
        """Malitson's formula."""
        terms = (0.6961663, 0.0684043), (0.4079426, 0.1162414), (0.8974794, 9.896161)
        return 1 + sum(strength / (1 - (line * k0 / (2 * np.pi))**2) for strength, line in terms)

    exact = slab_pole(6, film=silica, below=1)
    assert abs(slab_pole(6, film=lambda k0: silica(exact.real), below=1) / exact - 1) > 1e-3
    assert_poles(solve("-unit um -layer_materials silica -layer_thicknesses 1 -substrate 1 -resonances 0.47,0.5 "
                       "-resonance_q 5 -tol 1e-8"), [exact])


def test_a_table_limits_the_accuracy_and_says_so():
    summary = solve("-unit um -layer_materials silicon -layer_thicknesses 0.4 -substrate 1 -resonances 0.73,0.76 "
                    "-resonance_q 10 -tol 1e-8", status=2)
    assert len(summary["resonances"]) == 1 and "-layer_materials silicon are not smooth" in summary["warning"]


def test_a_defect_leaves_out_a_wedge_at_a_wood_anomaly():
    summary = solve("-surface_type sine -surface_amplitude 0.05 -defect_type flat -resonances 1.99,2.01 "
                    "-resonance_q 1000 -tol 1e-2")
    (part,) = summary["unsearched"]
    assert (part["cause"], part["wavelength"], part["q"]) == ("wood_anomaly", pytest.approx(2), None)
    assert 1.99 < part["shortest"] < 2 < part["longest"] < 2.01
    assert summary["resonances"] == [] and summary["outcome"] == "met" and "unsearched" in summary["cautions"]


def refusal(options):
    """In this process, which saves the start of a program for each."""
    with pytest.raises(periscat.InputError) as error:
        periscat.solve(options=options)
    assert "\n" not in str(error.value)
    return str(error.value)


@pytest.mark.parametrize("other", [
    "-source 0,1", "-angle 10", "-mode 0", "-spectrum", "-far_field 1", "-flux_through 0,1,1,1", "-modes",
    "-decay_cells 2", "-gradient", "-orders_only", "-reference_closure pml", "-cell_type alpert"])
def test_what_does_not_go_with_resonances(other):
    """test_a_window_with_none follows the advice."""
    assert f"-resonances does not go with {other.split()[0]}" in refusal(f"{NO_POLE} {other}")


@pytest.mark.parametrize("rest, wrong, said, mended", [
    (f"{SLAB} -resonances 2.3,2.31", "-resonance_q 1.4", "-resonance_q must be at least 1.5", "-resonance_q 1.5"),
    (SLAB, "-resonances 2.4,2.3", "the second from 1.000001 to 100 times the first", "-resonances 2.3,2.4"),
    (SLAB, "-resonances 2.3,2.3", "the second from 1.000001", "-resonances 2.3,2.300003"),
    (SLAB, "-resonances 2.3,240", "to 100 times the first", "-resonances 200,240"),
    (SLAB, "-resonances 2.3", "-resonances", "-resonances 2.3,2.4"),
    ("-defect_type bump -defect_height 0.1 -resonances 9,9.1", "-march_type doubling", "leave out -march_type", ""),
    (f"{SLAB} -resonances 2.3,2.31", "-resonance_nep_type nleigs", "choose slp, rii or ciss",
     "-resonance_nep_type ciss"),
    (f"{SLAB} -resonances 2.3,2.31", "-azimuth 10", "a resonance give -axial_index", "-axial_index 0.1"),
    (f"{SLAB} -resonances 2.3,2.31", "-jones 0,1", "a resonance give -polarization", "-polarization tm"),
    (f"{SLAB} -bloch_wavenumber 1", "-angle 0", "-bloch_wavenumber needs -resonances", "-resonances 2.3,2.4"),
    ("-defect_type bump -defect_height 0.1 -resonances 9,9.1", "-bloch_wavenumber 0", "no defect.*leave it out", ""),
    (f"{SLAB} -resonances 2.3,2.31", f"-axial_index {GLASS}", "change it by a percent", f"-axial_index {1.01 * GLASS}"),
], ids=["q", "reversed", "empty", "wide", "one", "march", "nep", "azimuth", "jones", "no window", "defect",
        "axial index"])
def test_following_a_refusal_works(rest, wrong, said, mended):
    assert re.search(said, refusal(f"{rest} {wrong} -tol 1e-3"))
    assert periscat.solve(options=f"{rest} {mended} -tol 1e-3").outcome == "met"
