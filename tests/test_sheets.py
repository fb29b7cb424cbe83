"""Sheets of no thickness: closed forms, Babinet's principle, and the limit of a thin film."""
import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy.optimize import newton
from scipy.special import h1vp, hankel1, jv, jvp

import periscat
from differences import agree
from maxwell import columns
from support import run, solve, values

K = 2 * np.pi
SINE = "-surface_type sine -surface_amplitude 0.05 -wavelength 0.8"
STRIPS = "-substrate 1 -surface_sheet conductor -wavelength 0.8"
ELECTRONVOLT = 1.2398419843320025  # its wavelength, in micrometres
POINTS = np.array([(0.31, 0.4), (-1.2, 0.25), (0.1, -0.3), (0.7, -0.6)])


def graphene(k0):
    return 4j * 7.2973525643e-3 * 0.4 / (k0 * ELECTRONVOLT / K + 0.003j)


@pytest.mark.parametrize("sheet, sigma", [("0.1+0.9i", 0.1 + 0.9j), ("graphene:0.4:0.003", graphene(K / 10))])
def test_a_flat_sheet_at_an_azimuth(sheet, sigma):
    table = solve(f"-unit um -wavelength 10 -index 1.2 -substrate 2 -surface_sheet {sheet} -angle 35 -azimuth 50 "
                  "-polarization both -orders_only")
    indices = np.array([1.2, 2])
    cosines = np.sqrt(1 - (1.2 * np.sin(np.radians(35)) / indices)**2)
    s, p = ((own[0] - own[1] - sigma) / (own[0] + own[1] + sigma) for own in (indices * cosines, indices / cosines))
    assert_allclose(columns(table["polarimetry"], ("ss", "sp", "ps", "pp"))[0], [s, 0, 0, -p], atol=1e-10)
    share = sigma.real * abs(1 + s)**2 / (indices * cosines)[0]
    assert table["incidences"][0]["absorbed_by"] == [{"region": "surface_sheet", "share": pytest.approx(share)}]


def test_half_filled_strips_by_their_closed_form():
    terms = np.arange(1, 2_000_001)
    ratio = 1 / (2 * 1.6)
    phase = np.sum(np.arcsin(ratio / (terms - 0.5)) - np.arcsin(ratio / terms)) + ratio / (2 * len(terms))
    summary = solve(f"{STRIPS} -wavelength 1.6 -surface_sheet_span -0.25,0.25 -polarization tm -angle 0 -orders_only")
    assert summary["orders"][0]["efficiency"] == pytest.approx(np.sin(phase)**2, abs=1e-10)


@pytest.mark.parametrize("light", ["-angle 20", "-angle 20 -azimuth 35"])
def test_babinets_principle_for_strips(light):
    """What one screen lets through, and what its complement does in the other polarization, add up to the wave."""
    one, other = (solve(f"{STRIPS} {light} -surface_sheet_span {span} -polarization both -orders_only -tol 1e-8")
                  ["transmitted_polarimetry"] for span in ("-0.2,0.1", "0.1,0.8"))
    names = ("ss", "sp", "ps", "pp")
    whole = np.outer([row["order"] == 0 for row in one], [1, 0, 0, 1])
    assert_allclose(columns(one, names) + columns(other, names)[:, ::-1] * [1, -1, -1, 1], whole, atol=1e-8)


@pytest.mark.parametrize("polarization, dual", [("te", "tm"), ("tm", "te")])
def test_babinets_principle_for_one_strip_and_one_slit(polarization, dual):
    common = "-substrate 1 -defect_type flat -defect_span -0.3,0.4 -angle 25 -tol 1e-8"
    strip = solve(f"{common} -defect_sheet conductor -polarization {polarization}", POINTS[2:])
    slit = solve(f"{common} -surface_sheet conductor -defect_sheet none -polarization {dual}", POINTS[2:])
    wave = np.exp(1j * K * POINTS[2:] @ [np.sin(np.radians(25)), -np.cos(np.radians(25))])
    assert_allclose(values(strip["probes"]) + values(slit["probes"]), wave, atol=1e-8)


@pytest.mark.parametrize("polarization", ["te", "tm"])
def test_a_sheet_is_the_limit_of_a_thin_film(polarization):
    """The film's error has a series in its thickness."""
    common = f"{SINE} -substrate 1.5 -angle 15 -orders_only -polarization {polarization} -tol 1e-8"
    thicknesses = np.array([1e-3, 2e-3, 3e-3, 4e-3])
    films = []
    for d in thicknesses:
        eps = 1j * (0.5 + 0.9j) * 0.8 / (K * d)
        films.append(values(solve(f"{common} -substrate 1.5 -coating_thicknesses {d} "
                                  f"-coating_materials eps:{eps.real}{eps.imag:+}i")["orders"]))
    sheet = values(solve(f"{common} -surface_sheet 0.5+0.9i")["orders"])
    assert_allclose(np.polyfit(thicknesses, films, 3)[-1], sheet, atol=2e-7)
    assert abs(films[0] - sheet).max() > 1e-4


@pytest.mark.parametrize("polarization", ["te", "tm"])
def test_a_rod_in_a_sheet_by_its_series(polarization):
    sigma, n, z, m = 0.1 + 0.4j, 1.5, 0.3 * K, np.arange(-30, 31)
    inner = jvp(m, n * z) / jv(m, n * z)
    ratio = n * inner - 1j * sigma if polarization == "te" else 1 / (n / inner + 1j * sigma)
    outer = (ratio * jv(m, z) - jvp(m, z)) / (h1vp(m, z) - ratio * hankel1(m, z))
    summary = solve(f"-substrate 1 -body1_type circle -body1_radius 0.3 -body1_material {n} -body1_sheet 0.1+0.4i "
                    f"-angle 0 -far_field 1 -power -polarization {polarization} -tol 1e-8")
    far = np.sqrt(2 / (1j * np.pi * K)) * np.sum(outer * np.exp(1j * m * (1 + np.pi / 2)))
    assert values(summary["far_field"]) == pytest.approx([far], abs=1e-8)
    assert summary["power"]["absorbed"] == pytest.approx(-4 * np.sum(outer.real + abs(outer)**2), rel=1e-7)


def test_a_whole_conducting_sheet_is_a_wall():
    common = f"{SINE} -defect_type bump -defect_height 0.1 -polarization tm -source 0.2,0.5 -tol 1e-8"
    sheet = solve(f"{common} -substrate 1.5 -surface_sheet conductor", POINTS)
    assert_allclose(values(sheet["probes"]), np.nan_to_num(values(solve(common, POINTS)["probes"])), atol=1e-8)


def test_the_plasmon_of_graphene_and_its_reflection_at_a_junction():
    def mismatch(index, sigma):
        return 1 / np.sqrt(index**2 - 1) + 2.25 / np.sqrt(index**2 - 2.25) + 1j * sigma

    summary = solve("-substrate 1.5 -surface_sheet 0.5i -junction_at 0 -junction_surface_sheet 0.4i -polarization tm "
                    "-mode 0 -power -tol 1e-6")
    assert summary["modes"][0]["effective_index"] == pytest.approx(newton(mismatch, 6, args=(0.5j,)).real, rel=1e-6)
    assert summary["junction_modes"][0]["effective_index"] == pytest.approx(
        newton(mismatch, 8, args=(0.4j,)).real, rel=1e-6)
    assert summary["reflected_modes"][0]["efficiency"] == pytest.approx((1 / 9)**2, rel=0.1)  # the static limit


def test_ribbons_resonate_where_the_static_theory_says():
    """The dipole of a lone ribbon has q w = 2.3158, with the plasmon's wavenumber q."""
    summary = solve("-unit um -substrate 1 -period 1 -surface_sheet graphene:0.4:0.003 -surface_sheet_span -0.05,0.05 "
                    "-polarization tm -resonances 7,8 -power -tol 1e-6")
    (pole,) = values(summary["resonances"])
    assert 0.1 * 2j * pole / graphene(pole) == pytest.approx(2.3158, rel=0.01)
    width = -2 * pole.imag * ELECTRONVOLT / K  # of which the damping absorbs its own part
    assert summary["resonances"][0]["share_absorbed"] == pytest.approx(0.003 / width, rel=0.01)


@pytest.mark.parametrize("options", [
    "-substrate 1.5 -surface_sheet 0.2+0.5i -surface_sheet_span -0.2,0.2 -defect_type flat -defect_sheet none",
    f"{SINE} -substrate 1.5 -surface_sheet 0.2+0.5i -surface_sheet_span 0.1,0.7 -polarization tm",
    "-substrate 1 -body1_type rectangle -body1_size 0.4,0.3 -body1_material 1 -body1_sheet 1 -body1_center 0,-0.1",
    "-layer_materials 1.5 -layer_thicknesses 0.2 -substrate 1 -layer1_sheet 2-1i -layer1_sheet_span 0,0.5"])
def test_sheets_keep_reciprocity_and_the_power_balance(options):
    pair = solve(f"{options} -wavelength 0.9 -source 0.31,0.4,-1.2,0.25 -power -tol 1e-6", POINTS[:2])["incidences"]
    assert values(pair[0]["probes"])[1] == pytest.approx(values(pair[1]["probes"])[0], abs=1e-7)
    power = pair[0]["power"]
    assert power["radiated"] + power["guided"] + power["absorbed"] == pytest.approx(power["emitted"], abs=1e-6)
    assert power["absorbed_by"][0]["region"].endswith("sheet") and power["absorbed"] > 1e-3


@pytest.mark.parametrize("options, names", [
    (f"{SINE} -period 1 -substrate 1.5 -surface_sheet 0.2+0.9i -azimuth 30",
     "surface_sheet,wavelength,surface_amplitude,period,substrate:0"),
    ("-surface_type binary -surface_depth 0.2 -surface_width 0.4 -substrate 1.5 -surface_sheet 0.2+0.9i "
     "-wavelength 0.8", "surface_sheet,wavelength,surface_depth,surface_width"),
    (f"{SINE} -period 1 -substrate 1.5 -surface_sheet 0.2+0.9i -surface_sheet_span -0.2,0.3 -polarization tm",
     "surface_sheet,surface_sheet_span,surface_amplitude,period,wavelength"),
    (f"{STRIPS} -period 1 -surface_sheet_span 1.1,1.5", "surface_sheet_span,period,angle"),
    ("-unit um -wavelength 30 -substrate 1.5 -surface_sheet graphene:0.4:0.03 -surface_sheet_span 0,0.5 "
     "-polarization tm", "surface_sheet,surface_sheet_span,wavelength")])
def test_derivatives(options, names):
    agree(f"{options} -angle 20 -orders_only", names, ["orders"])


def test_derivatives_of_one_strip():
    agree("-substrate 1.5 -defect_type flat -defect_span -0.3,0.4 -defect_sheet 0.5+1i -angle 25 -far_field 1,-2",
          "defect_span,defect_sheet", ["far_field"])


RIBBONS = "-substrate 1.5 -surface_sheet 0.2+0.9i -surface_sheet_span -0.2,0.3 -period 1 -wavelength 1.7"
FLUSH = "-body1_type rectangle -body1_size 0.4,0.2 -body1_center 0.1,-0.1"


@pytest.mark.parametrize("options, names", [
    (f"{RIBBONS} -defect_type flat -defect_span -0.5,0.5 -defect_sheet 1+1i -defect_sheet_span -0.2,0.3",
     "surface_sheet_span,defect_sheet_span,period"),
    ("-substrate 1.5 -defect_type flat -defect_span -0.3,0.4 -defect_shift 0.1,0 -defect_sheet conductor "
     "-polarization tm", "defect_span,defect_shift:0"),
    ("-substrate 1.5 -surface_sheet 0.4+1i -junction_surface_sheet 1+0.3i -junction_at 0.1", "junction_at"),
    (f"-substrate conductor {FLUSH} -body1_material impedance:0.5+0.3i -polarization tm",
     "body1_size:0,body1_center:0"),
    ("-substrate 1 -body1_type circle -body1_radius 0.3 -body1_center 0,1 -body1_material 1.5 -body1_sheet 0.5+1i "
     "-body1_sheet_span -0.1,0.2", "body1_sheet_span,body1_radius,body1_center")],
    ids=["spans", "defect", "junction", "flush wall", "body"])
def test_derivatives_where_the_law_changes(options, names):
    agree(f"{options} -source 0.2,0.5", names, ["probes"], probes=POINTS[:2])


def test_derivatives_of_the_modes_of_ribbons():
    agree("-substrate 1 -surface_sheet 0-0.7i -surface_sheet_span -0.3,0.4 -period 1 -wavelength 4 -modes",
          "surface_sheet_span,period", ["modes"])


def test_derivatives_of_a_resonance_of_graphene_ribbons():
    agree("-unit um -substrate 1.5 -period 1 -surface_sheet graphene:0.4:0.003 -surface_sheet_span 0,0.5 "
          "-polarization tm -resonances 20,30", "surface_sheet_span,period", ["resonances"])


@pytest.mark.parametrize("options", [
    "-surface_type binary -surface_depth 0.2 -surface_width 0.4 -surface_sheet_span -0.2,0.1",
    "-surface_sheet_span 0,1"], ids=["at a corner", "closed gap"])
def test_an_end_that_parts_from_a_corner_or_another_end_has_no_derivative(options):
    entry = solve(f"{options} -substrate 1.5 -surface_sheet 0.2+0.9i -wavelength 1.7 -angle 20 -orders_only -tol 1e-4 "
                  "-derivatives surface_sheet_span:0")["derivatives"][0]
    assert "side" in entry["warning"] and entry["orders"][0]["re"] is None


def test_python_lays_a_sheet_on_a_shape():
    result = periscat.solve(substrate=1, surface=periscat.Flat(sheet=2), angle=0, period=0.1)
    assert result.orders[0].efficiency == pytest.approx(0.25)


@pytest.mark.parametrize("options, message", [
    ("-surface_sheet -0.1+1i", "for loss give 0.1+1i"),
    ("-surface_sheet conducter", "conductor"),
    ("-surface_sheet gold", "is no sheet"),
    ("-surface_sheet rigid", "the cover must be a fluid"),
    ("-surface_sheet graphene:0.4:0.003", "-unit"),
    ("-surface_sheet graphene:0.4:-0.003", "not negative"),
    ("-surface_sheet_span 0,0.5", "needs -surface_sheet"),
    ("-surface_sheet 1 -surface_sheet_span 0.5,0", "the lesser first"),
    ("-surface_sheet 1 -surface_sheet_span 0,1.5", "wider than -period"),
    ("-defect_sheet 1", "needs a defect"),
    ("-surface_sheet 1 -layer_materials 2 -layer_thicknesses 0 -layer1_sheet 1", "lie on each other"),
    ("-surface_sheet 1 -substrate impedance:1", "lies on the impedance wall"),
    ("-surface_sheet 1 -cover fluid:343:1.2 -substrate soft", "give rigid or soft")])
def test_refusals(options, message):
    result = run(f"-substrate 1.5 {options} -angle 10")
    assert result.returncode == 1 and message in result.stderr and result.stderr.count("\n") == 1, result.stderr


@pytest.mark.parametrize("screen", ["-surface_sheet conductor -substrate 2",
                                    "-layer_materials conductor -layer_thicknesses 0.2 -substrate 1.3+0.1i"])
def test_a_screen_guides_the_wave_of_a_conductor_over_a_denser_substrate(screen):
    common = ("-surface_type binary -surface_depth 0.06 -surface_width 0.15 -period 0.35 -polarization tm "
              "-source 0.1,0.1 -power -tol 1e-3")
    (found,), (wanted,) = (solve(f"{common} {below}")["guided_modes"] for below in (screen, ""))
    assert found == pytest.approx(wanted, rel=1e-3)
