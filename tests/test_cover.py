"""A cover that is a material, against its index and against closed forms."""
from pathlib import Path

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy.optimize import newton
from scipy.special import h1vp, hankel1, jv, jvp

import periscat
from differences import agree
from support import run, solve

SINE = "-unit um -surface_type sine -surface_amplitude 0.05 -tol 1e-7"
GLASS = "lorentz:1.2:1:6:0"
ELECTRONVOLT = 1.2398419843320025  # its wavelength, in micrometres


def glass(k0):
    return np.sqrt(1.2 + 36 / (36 - (k0 * ELECTRONVOLT / (2 * np.pi))**2))


@pytest.mark.parametrize("light, table", [("-angle 20 -orders_only -substrate 2 -polarization tm", "orders"),
                                          ("-source 0.1,0.4 -far_field 1,2", "far_field"),
                                          ("-littrow -1 -orders_only", "orders")])
def test_a_sweep_follows_the_covers_dispersion(light, table):
    for row in solve(f"{SINE} {light} -cover {GLASS} -sweep wavelength -sweep_values 0.9,1.3")["curves"]:
        index = glass(2 * np.pi / row["wavelength"])
        expected = solve(f"{SINE} {light} -wavelength {row['wavelength']} -index {index}")[table][0]
        name = f"{table}_{expected.get('order', 0)}"
        assert [row[f"{name}_re"], row[f"{name}_im"]] == pytest.approx([expected["re"], expected["im"]], abs=1e-10)


def test_fresnel_from_a_file_at_an_azimuth():
    Path("oil.txt").write_text("# wavelength (um), n\n0.5 1.5\n0.7 1.4\n")
    result = periscat.solve(unit="um", cover="oil.txt", substrate=1, wavelength=0.6, angle=30, azimuth=40, period=0.1,
                            polarization="s", orders_only=True)
    above, below = 1.45 * np.cos(np.pi / 6), np.sqrt(1 - 0.725**2)
    assert result.orders[0].efficiency == pytest.approx(((above - below) / (above + below))**2, abs=1e-11)


@pytest.mark.parametrize("light", ["-angle 20 -polarization tm", "-angle 20 -azimuth 30", "-littrow -1"])
def test_derivatives_follow_the_covers_dispersion(light):
    agree(f"{SINE} -cover water -substrate 2 -wavelength 0.9 -orders_only {light}", "wavelength", ["orders"])
    agree(f"{SINE} -cover 1.3 -substrate 2 -wavelength 0.9 -orders_only {light}", "cover", ["orders"])


def test_the_slope_at_a_models_sharp_line():
    agree(f"{SINE} -substrate lorentz:2:4:3:0.02 -wavelength 0.415 -period 0.2 -angle 20 -orders_only", "wavelength",
          ["orders"], step=1e-6, tol=1e-10)


@pytest.mark.parametrize("polarization, power", [("te", 1), ("tm", -1)])
def test_a_rods_pole_and_its_derivative_in_a_dispersive_cover(polarization, power):
    def pole(radius, guess):
        def mismatch(k0):
            inner, outer = 4 * k0 * radius, glass(k0) * k0 * radius
            return (4 / glass(k0))**power * jvp(0, inner) * hankel1(0, outer) - jv(0, inner) * h1vp(0, outer)
        return newton(mismatch, guess, x1=1.01 * guess, tol=1e-13)

    exact = pole(0.15, {"te": 6.6, "tm": 3.9}[polarization] - 0.6j)
    window = 2 * np.pi / exact.real * np.array([0.97, 1.03])
    result = periscat.solve(unit="um", cover=GLASS, substrate=GLASS, bodies=[periscat.Circle(0.15, material=4)],
                            polarization=polarization, resonances=window, resonance_q=-0.45 * exact.real / exact.imag,
                            derivatives="body1_radius", tol=1e-6)
    nearest = abs(result.resonances.value - exact).argmin()
    assert_allclose(result.resonances.value[nearest], exact, rtol=1e-6)
    assert_allclose(result.jacobian.resonances.value[nearest], (pole(0.150001, exact) - pole(0.149999, exact)) / 2e-6,
                    rtol=1e-5)


def test_a_search_is_refused_where_the_cover_passes_minus_a_metals_permittivity():
    result = run(f"-unit um -cover {GLASS} -substrate eps:{-glass(2 * np.pi / 0.5)**2} -polarization tm "
                 "-resonances 0.45,0.6 -tol 1e-3")
    assert result.returncode == 1 and "plasmons without number" in result.stderr


@pytest.mark.parametrize("options, said", [
    ("-index silica", "for a material give -cover silica"),
    ("-cover silica -index 1.5", "only one of -index and -cover"),
    ("-cover 1.5+0.01i", "to neglect the loss give -index 1.5 instead"), ("-cover conductor", "carries no wave"),
    ("-cover watre", "did you mean water?"), ("-cover water -wavelength 3", "-cover water has data from")])
def test_a_bad_cover_gets_one_line(options, said):
    result = run(f"{SINE} -angle 10 {options}")
    assert result.returncode == 1 and len(result.stderr.splitlines()) == 1 and said in result.stderr
