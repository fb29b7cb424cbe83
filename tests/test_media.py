"""Magnetic media, fluids, impedance walls, and a cover with loss."""
import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy.optimize import newton
from scipy.special import h1vp, hankel1, jv, jvp

import periscat
from differences import agree
from maxwell import columns, order
from support import run, solve, values

K = 2 * np.pi
GROOVES = "-surface_type binary -surface_depth 0.2 -surface_width 0.4 -wavelength 0.8"
SINE = "-surface_type sine -surface_amplitude 0.08 -wavelength 0.8"
BUMP = "-defect_type bump -defect_height 0.15"
AIR = "-unit m -cover fluid:343:1.2"
POINTS = [(0.31, 0.4), (-1.2, 0.25), (0.1, 0.9)]


@pytest.mark.parametrize("speed, density", [(1750, 1900), (1400, 1200), (1700 - 25j, 1900 + 30j)])
@pytest.mark.parametrize("angle, azimuth", [(25, 0), (70, 0), (40, 55)])
def test_rayleighs_coefficients_of_two_fluids(speed, density, angle, azimuth):
    below = f"fluid:{speed.real}{speed.imag:+}i:{density.real}{density.imag:+}i"
    summary = solve(f"-unit m -cover fluid:1500:1000 -frequency 600 -substrate {below} -angle {angle} "
                    f"-azimuth {azimuth} -orders_only")
    sine = np.sin(np.radians(angle))
    above, under = 1000 * 1500 / np.sqrt(1 - sine**2), density * speed / np.sqrt(1 - (sine * speed / 1500)**2 + 0j)
    reflected = (under - above) / (under + above)
    assert values(summary["orders"]) == pytest.approx([reflected], abs=1e-11)
    assert summary["efficiency_sum"] + summary["absorbed"] == pytest.approx(1, abs=1e-11)
    assert summary["parameters"]["wavelength"] == 2.5


def test_a_frequency_is_that_of_light_without_a_fluid_and_can_be_swept():
    rows = solve("-unit mm -period 30 -surface_type sine -surface_amplitude 3 -angle 10 -orders_only -tol 1e-7 "
                 "-sweep frequency -sweep_values 1.1e10,1.3e10")["curves"]
    for row in rows:
        expected = solve(f"-period 30 -surface_type sine -surface_amplitude 3 -angle 10 -orders_only -tol 1e-7 "
                         f"-wavelength {299792458e3 / row['frequency']}")
        assert row["orders_0_re"] == pytest.approx(order(expected["orders"])["re"], abs=1e-9)


def test_swapping_permittivity_and_permeability_swaps_the_polarizations():
    fields = [values(solve(f"{GROOVES} {BUMP} -cover eps:{a[0]}:mu:{b[0]} -substrate eps:{a[1]}:mu:{b[1]} "
                           f"-polarization {polarization} -source 0.2,0.5 -tol 1e-7", POINTS)["probes"])
              for a, b, polarization in [(("1.2", "2+0.1i"), ("1.1", "3"), "te"),
                                         (("1.1", "3"), ("1.2", "2+0.1i"), "tm")]]
    assert_allclose(*fields, atol=1e-12)


def test_duality_at_an_azimuth_swaps_s_and_p():
    tables = [solve(f"{GROOVES} -cover eps:{a[0]}:mu:{b[0]} -substrate eps:{a[1]}:mu:{b[1]} -polarization both "
                    f"-angle 25 -azimuth 40 -orders_only -tol 1e-8")
              for a, b in [((1.2, 2), (1.1, 3)), ((1.1, 3), (1.2, 2))]]
    for name, scale in ("polarimetry", 1), ("transmitted_polarimetry", np.sqrt(1.2 / 1.1 * 3 / 2)):  # as |E| = 1
        one, other = (columns(table[name], ("ss", "sp", "ps", "pp")) for table in tables)
        assert_allclose(one, scale * other[:, ::-1] * [1, -1, -1, 1], atol=1e-8)
        assert abs(one[:, 1]).max() > 1e-3
    assert [own["efficiency_sum"] for own in tables[0]["incidences"]] == pytest.approx([1, 1], abs=1e-8)


def series(radius, admittance, angles):
    """The far field of a rod on which du/dr = k admittance(m) u, for a wave that comes straight down."""
    m, z = np.arange(-30, 31), K * radius
    outer = (admittance(m) * jv(m, z) - jvp(m, z)) / (h1vp(m, z) - admittance(m) * hankel1(m, z))
    return [np.sqrt(2 / (1j * np.pi * K)) * np.sum(outer * np.exp(1j * m * (angle + np.pi / 2))) for angle in angles]


@pytest.mark.parametrize("eps, mu", [(2, 3 + 0.2j), (-2, -1.5), (-2 + 0.1j, -1.5 + 0.1j), (-10 + 1j, 1 + 0.3j)])
def test_a_magnetic_rod_by_its_series(eps, mu):
    n = np.sqrt(eps * mu + 0j)
    summary = solve(f"-substrate 1 -body1_type circle -body1_radius 0.3 -angle 0 -far_field 1,-2 -power -tol 1e-8 "
                    f"-body1_material eps:{eps.real}{eps.imag:+}i:mu:{mu.real}{mu.imag:+}i")
    expected = series(0.3, lambda m: n / mu * jvp(m, 0.3 * K * n) / jv(m, 0.3 * K * n), (1, -2))
    assert_allclose(values(summary["far_field"]), expected, atol=1e-8)


@pytest.mark.parametrize("options, ratio", [("-body1_material impedance:1.5+0.8i", -1j / (1.5 + 0.8j)),
                                            ("-body1_material impedance:0.2-1i -polarization tm", -1j * (0.2 - 1j)),
                                            ("-body1_material rigid -cover fluid:343:1.2 -substrate fluid:343:1.2", 0)])
def test_a_rod_with_a_walls_condition_by_its_series(options, ratio):
    summary = solve(f"-substrate 1 {options} -body1_type circle -body1_radius 0.3 -angle 0 -far_field 1,-2 -power "
                    "-tol 1e-8")
    assert_allclose(values(summary["far_field"]), series(0.3, lambda m: ratio, (1, -2)), atol=1e-8)
    assert [own["region"] for own in summary["power"]["absorbed_by"]] == ["body1"] * (ratio != 0)


def test_an_impedance_wall_at_an_azimuth_under_a_dense_cover():
    table = solve("-cover eps:2:mu:1.5 -substrate impedance:0.4-0.7i -angle 35 -azimuth 50 -polarization both "
                  "-period 0.1 -orders_only")
    zeta, cosine = 0.4 - 0.7j, np.cos(np.radians(35))
    expected = [(zeta * cosine - 1) / (zeta * cosine + 1), 0, 0, (cosine - zeta) / (cosine + zeta)]
    assert_allclose(columns(table["polarimetry"], ("ss", "sp", "ps", "pp"))[0], expected, atol=1e-11)
    assert table["incidences"][0]["absorbed_by"] == [
        {"region": "substrate", "share": pytest.approx(1 - abs(expected[0])**2, abs=1e-11)}]


def test_a_rigid_wall_is_a_conductor_in_tm():
    sound = solve(f"{GROOVES} {BUMP} {AIR} -substrate rigid -angle 10 -tol 1e-8", POINTS)
    light = solve(f"{GROOVES} {BUMP} -polarization tm -angle 10 -tol 1e-8", POINTS)
    assert_allclose(values(sound["probes"]), values(light["probes"]), atol=1e-12)


def test_a_soft_body_over_a_rigid_floor_is_one_of_a_mirrored_pair():
    body = "-body1_type rectangle -body1_size 0.4,0.2 -body1_material soft -body1_center 0,0.3 -tol 1e-8"
    floor = values(solve(f"{AIR} -substrate rigid {body} -source 0.4,0.7", POINTS)["probes"])
    pair = solve(f"{AIR} -substrate fluid:343:1.2 {body} -body1_repeat 2 -body1_step 0,-0.6 -source 0.4,0.7,0.4,-0.7",
                 POINTS)
    assert_allclose(floor, sum(values(own["probes"]) for own in pair["incidences"]), atol=1e-8)


@pytest.mark.parametrize("options", [
    f"{GROOVES} -defect_type flat -substrate impedance:0.6+0.5i",
    f"{GROOVES} -defect_type flat -substrate impedance:0.05-0.3i -polarization tm",
    f"{AIR} -substrate rigid -body1_type rectangle -body1_size 0.6,0.2 -body1_center 0,-0.1 "
    "-body1_material impedance:1+2i",
    f"{AIR} -substrate rigid -body1_type rectangle -body1_size 0.6,0.2 -body1_center 0,-0.1 -body1_material soft",
    f"{BUMP} -substrate impedance:0.6+0.5i -layer_materials 1.5+0.1i -layer_thicknesses 0.2 -axial_index 0.4"])
def test_walls_keep_reciprocity_and_the_power_balance(options):
    pair = solve(f"{options} -source 0.31,0.4,-1.2,0.25 -power -tol 1e-7", POINTS[:2])["incidences"]
    key = "e3_" if "axial" in options else ""
    one, other = ([own["probes"][1 - i][key + part] for part in ("re", "im")] for i, own in enumerate(pair))
    assert one == pytest.approx(other, abs=1e-8)
    power = pair[0]["power"]
    assert power["radiated"] + power["guided"] + power["absorbed"] == pytest.approx(power["emitted"], abs=1e-7)
    assert (power["absorbed"] > 1e-3) == ("impedance" in options)


def test_a_reactive_wall_guides_its_surface_wave():
    summary = solve("-substrate impedance:-0.8i -polarization tm -source 0,0.2 -power -modes -tol 1e-8")
    assert [mode["effective_index"] for mode in summary["modes"]] == pytest.approx([np.hypot(1, 0.8)], abs=1e-8)
    decay = 0.8 * K
    assert summary["power"]["guided"] == pytest.approx(np.exp(-0.4 * decay) * decay / np.hypot(K, decay), rel=1e-7)


def test_a_lossy_cover_over_a_conductor_has_an_image():
    k = K * (1.3 + 0.05j)
    summary = solve("-cover 1.3+0.05i -source 0.2,0.5 -power -tol 1e-9", POINTS)
    x1, x2 = np.transpose(POINTS)
    expected = 0.25j * (hankel1(0, k * np.hypot(x1 - 0.2, x2 - 0.5)) - hankel1(0, k * np.hypot(x1 - 0.2, x2 + 0.5)))
    assert_allclose(values(summary["probes"]), expected, atol=1e-10)
    assert summary["power"]["absorbed"] == pytest.approx(summary["power"]["emitted"], rel=1e-9)


@pytest.mark.parametrize("polarization", ["te", "tm"])
def test_a_lossy_cover_is_a_lossy_substrate_upside_down(polarization):
    def both(upright, inverted):
        points = np.array([(0.3, 0.4), (-0.7, -0.3), (0.2, 6), (0.2, -6)])
        return [solve(f"-surface_type sine -surface_amplitude {0.08 * sign} -defect_type bump -wavelength 0.8 "
                      f"-defect_height {0.1 * sign} -polarization {polarization} -tol 1e-8 {options}",
                      points * [1, sign])
                for sign, options in ((1, f"-cover 1.33+0.02i -substrate 1.5 {upright}"),
                                      (-1, f"-cover 1.5 -substrate 1.33+0.02i {inverted}"))]

    for one, other in both("-source 0.1,0.3", "-source 0.1,-0.3"), both("-angle 30 -from_below", "-angle 30"):
        assert_allclose(values(one["probes"]), values(other["probes"]), atol=2e-8)
    assert_allclose(values(one["transmitted_orders"]), values(other["orders"]), atol=1e-8)
    assert one["absorbed"] == pytest.approx(other["absorbed"], abs=1e-8)


def test_a_slabs_mode_under_a_lossy_cover():
    def mismatch(index):
        inner, (above, below) = K * np.sqrt(4 - index**2), K * np.sqrt(index**2 - np.array([1.3 + 0.01j, 1.45])**2)
        return 0.3 * inner - np.arctan(above / inner) - np.arctan(below / inner)

    index = newton(mismatch, 1.7 + 0j, x1=1.71 + 0j, tol=1e-14)
    summary = solve("-cover 1.3+0.01i -layer_materials 2 -layer_thicknesses 0.3 -substrate 1.45 -mode 0 -tol 1e-8 "
                    "-defect_type bump -defect_height 0.05")
    assert summary["modes"][0]["effective_index"] == pytest.approx(index.real, abs=1e-8)
    assert summary["modes"][0]["attenuation"] == pytest.approx(2 * K * index.imag, abs=1e-7)


def test_the_resonance_of_a_fluid_layer_on_an_impedance_wall():
    def mismatch(k):
        inner = 343 / 250 * k / 6
        wall = (inner * 30 - k) / (inner * 30 + k)
        return (k - inner) / (k + inner) * wall * np.exp(2j * 343 / 250 * k * 0.5) + 1

    summary = solve(f"{AIR} -layer_materials fluid:250:7.2 -layer_thicknesses 0.5 -substrate impedance:30 "
                    "-resonances 0.85,1.0 -resonance_q 3 -tol 1e-8")
    (pole,) = values(summary["resonances"])
    assert pole == pytest.approx(newton(mismatch, pole, tol=1e-14), abs=1e-8)
    assert summary["resonances"][0]["frequency"] == pytest.approx(343 * pole.real / K)


@pytest.mark.parametrize("options, names, tables", [
    (f"{SINE} -cover eps:1.2:mu:1.1 -substrate eps:2+0.1i:mu:3+0.1i -angle 20 -azimuth 30 -orders_only",
     "substrate,cover:0,cover:2,angle,wavelength", ["orders"]),
    (f"{GROOVES} -substrate eps:2:mu:3 -angle 20 -orders_only",
     "substrate:0,substrate:2,surface_width,surface_depth", ["orders", "transmitted_orders"]),
    ("-unit m -frequency 400 -cover fluid:343:1.2 -substrate fluid:300-20i:3+0.1i -surface_type sine "
     "-surface_amplitude 0.1 -angle 20 -azimuth 25 -orders_only",
     "frequency,cover:0,cover:2,substrate,azimuth", ["orders"]),
    (f"{SINE} -cover fluid:343:1.2 -substrate fluid:300:3 -angle 20 -orders_only", "cover:0,substrate:0", ["orders"]),
    (f"{SINE} -index 1.2 -period 1 -substrate impedance:0.6+0.5i -angle 20 -azimuth 30 -orders_only",
     "substrate,index,wavelength,surface_amplitude,period,angle", ["orders"]),
    (f"{GROOVES} -period 1 -substrate impedance:0.6+0.5i -angle 20 -polarization tm -orders_only",
     "substrate,wavelength,surface_depth,surface_width,period", ["orders"]),
    (f"{SINE} {BUMP} -period 1 -substrate impedance:0.6+0.5i -source 0.1,0.5 -far_field 1,2",
     "substrate,defect_height,surface_amplitude,period", ["far_field"]),
    (f"{SINE} {BUMP} -cover 1.3+0.05i -polarization tm -substrate 2 -source 0.1,0.5 -far_field -1,-2",
     "cover,defect_height", ["far_field"])])
def test_derivatives(options, names, tables):
    agree(options, names, tables)


def test_python_takes_the_same_texts():
    result = periscat.solve(unit="m", frequency=343, cover="fluid:343:1.2", substrate="impedance:3", angle=0)
    assert result.orders[0].efficiency == pytest.approx(0.25, abs=1e-11)


@pytest.mark.parametrize("options, message", [
    ("-substrate eps:2:mu:3-0.1i", "has gain"),
    ("-substrate eps:2:mu", "one after :mu:"),
    ("-substrate eps:2:mu:0", "from 1e-14 to 1e14"),
    ("-substrate eps:-2:mu:-1.5", "a half space cannot have"),
    ("-substrate eps:-1+1i:mu:-1+1i", "too much loss"),
    (f"{AIR} -substrate fluid:1500:-1000", "must be positive"),
    (f"{AIR} -substrate fluid:1500+10i:1000", "give fluid:1500-10i:1000+0i"),
    (f"{AIR} -substrate fluid:1500:1000+10i", "gain in its bulk modulus"),
    (f"{AIR} -substrate fluid:1500", "a speed in m/s and a density"),
    (f"{AIR} -substrate 1.5", "is for light"),
    (f"{AIR} -polarization hard", "give the material rigid"),
    ("-substrate rigid", "the cover must be a fluid"),
    ("-substrate rigit", "rigid"),
    ("-substrate impedence:2", "impedance:"),
    ("-substrate impedance:-1+2i", "give impedance:1+2i"),
    ("-cover impedance:1", "carries no wave"),
    ("-cover 1.3+0.1i", "give -index 1.3 instead"),
    ("-frequency 1e9", "needs the unit"),
    ("-frequency 1e9 -unit m -wavelength 1", "only one of -wavelength and -frequency"),
    ("-frequency -5 -unit m", "must be positive")])
def test_refusals(options, message):
    result = run(f"{options} -angle 10")
    assert result.returncode == 1 and message in result.stderr and result.stderr.count("\n") == 1, result.stderr
