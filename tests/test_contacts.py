"""Tangent contacts: against series of multipoles, mirror images, and the limits of gaps and overlaps."""
import numpy as np
import pytest
from scipy.special import h1vp, hankel1, jv, jvp

from differences import agree, derivatives
from support import run, solve, values

WAVELENGTH, RADIUS = 1.3, 0.2
WAVE = f"-wavelength {WAVELENGTH} -angle 20"
ORDERS = f"{WAVE} -orders_only"
METAL = "eps:-6+3i"
POINTS = [(0.3, 0.9), (-0.45, 0.2)]


def rod(material, centre=RADIUS * 1j, radius=RADIUS, number=1, periodic=False):
    body = f"-body{number}"
    return (f"{body}_type circle {body}_radius {radius} {body}_center {centre.real},{centre.imag} "
            f"{body}_material {material} {f'{body}_periodic' * periodic}")


def field(options, probes=POINTS, tol=1e-10):
    return values(solve(f"{options} -tol {tol}", probes)["probes"])


def orders(options, tol=1e-10):
    return values(solve(f"{options} -tol {tol}")["orders"])


def multipoles(rods, polarization, source, points, terms):
    """The field of a source beside rods (centre, radius, index) in free space, by Graf's addition theorem. A
    conductor's index is None. Each multipole is scaled to 1 on its rod."""
    k, m = 2 * np.pi / WAVELENGTH, np.arange(-terms, terms + 1)

    def outgoing(order, offset):
        return hankel1(order, k * abs(offset)) * np.exp(1j * order * np.angle(offset))

    def response(radius, index):
        x = k * radius
        if index is None:
            return -jv(m, x) if polarization == "te" else -jvp(m, x) * hankel1(m, x) / h1vp(m, x)
        ratio = (index if polarization == "te" else 1 / index) * jvp(m, index * x) / jv(m, index * x)
        return (ratio * jv(m, x) - jvp(m, x)) / (h1vp(m, x) / hankel1(m, x) - ratio)

    matrix = np.block([[np.eye(m.size) if one is other else
                        -response(*one[1:])[:, None] * outgoing(m - m[:, None], one[0] - other[0])
                        / hankel1(m, k * other[1]) for other in rods] for one in rods])
    load = np.concatenate([response(*one[1:]) * outgoing(-m, one[0] - source) for one in rods])
    strengths = np.linalg.solve(matrix, load).reshape(len(rods), -1)
    return np.array([0.25j * (outgoing(0, point - source) + sum(
        own @ (outgoing(m, point - one[0]) / hankel1(m, k * one[1])) for one, own in zip(rods, strengths)))
        for point in np.array(points) @ [1, 1j]])


@pytest.mark.parametrize("index, polarization", [(2, "te"), (None, "te"), (1.3, "tm")])
def test_a_rod_on_a_conductor_against_multipoles_and_their_images(index, polarization):
    rods = [(sign * RADIUS * 1j, RADIUS, index) for sign in (1, -1)]
    direct, image = (multipoles(rods, polarization, source, POINTS, 64) for source in (0.4 + 0.7j, 0.4 - 0.7j))
    found = field(f"{rod(index or 'conductor')} -wavelength {WAVELENGTH} -source 0.4,0.7 -polarization {polarization}")
    assert abs(found - (direct - image if polarization == "te" else direct + image)).max() < 1e-11


@pytest.mark.parametrize("angle, polarization", [(0, "te"), (0.7, "tm")])
def test_two_rods_against_multipoles(angle, polarization):
    rods = [(0j, 0.2, 1.5), (complex(0.35 * np.exp(1j * angle)), 0.15, 1.3 + 0.1j)]
    found = field(f"{rod(1.5, *rods[0][:2])} {rod('1.3+0.1i', *rods[1][:2], 2)} -substrate 1 -wavelength {WAVELENGTH} "
                  f"-source 0.4,0.7 -polarization {polarization}")
    assert abs(found - multipoles(rods, polarization, 0.4 + 0.7j, POINTS, 60)).max() < 1e-11


@pytest.mark.parametrize("material, tol", [("conductor", 1e-10), (METAL, 1e-6)])
def test_a_rod_on_a_conductor_is_half_of_two_that_touch(material, tol):
    common = f"-wavelength {WAVELENGTH} -polarization tm -source 0.4,0.7 {rod(material)}"
    pair = field(f"{common} {rod(material, -RADIUS * 1j, number=2)} -substrate 1",
                 POINTS + [(x1, -x2) for x1, x2 in POINTS], tol)
    assert abs(field(common, tol=tol) - pair[:2] - pair[2:]).max() < tol


@pytest.mark.parametrize("material, substrate", [(2, 1.5), (1.5, 1.5), (METAL, "conductor")])
def test_a_contact_is_the_limit_of_gaps_and_of_overlaps(material, substrate):
    below, touching, above = (
        orders(f"{rod(material, (RADIUS + gap) * 1j, periodic=True)} -substrate {substrate} {ORDERS} -polarization tm",
               1e-6) for gap in (-1e-7, 0, 1e-7))
    assert 1e-7 < abs(above - below).max() < 1e-5
    assert abs(above + below - 2 * touching).max() < 0.05 * abs(above - below).max()


def test_conductors_in_tm_near_their_contact_like_the_root_of_the_gap():
    touching, narrow, wide = (
        orders(f"{rod('conductor', (RADIUS + gap) * 1j, periodic=True)} {ORDERS} -polarization tm", 1e-8)
        for gap in (0, 1e-10, 4e-10))
    assert abs(narrow - touching).max() > 1e-5
    assert abs(2 * narrow - wide - touching).max() < 2e-8


@pytest.mark.parametrize("polarization, sign", [("te", -1), ("tm", 1)])
def test_a_void_that_touches_a_conductors_surface_is_closed(polarization, sign):
    found = orders(f"{rod(1, -RADIUS * 1j, periodic=True)} {ORDERS} -polarization {polarization}")
    assert abs(found - [0, sign]).max() < 1e-10


def test_touching_conductors_let_nothing_through():
    summary = solve(f"{rod('conductor', 0.7j, 0.5, periodic=True)} -substrate 1.5 {ORDERS} -polarization tm -tol 1e-8")
    assert abs(values(summary["transmitted_orders"])).max() < 1e-10


GROOVE = "-surface_type polyline -surface_vertices -0.5,0,-0.3,0,0,-0.3,0.3,0,0.5,0"
SINE = "-surface_type sine -surface_amplitude 0.1"
LOSSLESS = {
    "crest": f"{SINE} {rod(2, 0.25 + 0.3j, periodic=True)} -substrate 1.5",
    "trough": f"{SINE} {rod('conductor', -0.25 + 0.05j, 0.15, periodic=True)}",
    "chain": f"{rod(1.5, 0.1 + 0.7j, 0.5, periodic=True)}",
    "within": f"{rod(2, 0.5j, 0.3, periodic=True)} {rod(1.2, 0.12 + 0.66j, 0.1, 2, True)}",
    "poking out": f"{rod('conductor', 0.7j, 0.22, periodic=True)} {rod(1.2, 0.1200000001 + 0.7j, 0.1, 2, True)}",
    "layer": f"{rod(2, periodic=True)} -layer_materials 1.45 -layer_thicknesses 0.1",
    "groove": f"{GROOVE} {rod(2, (0.1 * 2**0.5 - 0.3) * 1j, 0.1, periodic=True)}",
    "lying": "-body1_type rectangle -body1_size 0.5,0.3 -body1_rounding 0.08 -body1_center 0,0.15 -body1_periodic "
             "-body1_material 2",
    "on a corner": f"-surface_type polyline -surface_vertices -0.5,0,0,0,0,-0.2,0.4,-0.2,0.5,0 {rod(2, periodic=True)}",
    "plasmonic": f"{rod('eps:-10', periodic=True)} -substrate 1.5",
    "conical": f"{rod(2, periodic=True)} -azimuth 40"}


@pytest.mark.parametrize("name", LOSSLESS)
def test_energy_and_reciprocity(name):
    """The specular order has one efficiency from both sides, and under conical incidence one for p to p."""
    found = [solve(f"{LOSSLESS[name]} -wavelength {WAVELENGTH} -angle {angle} -orders_only -polarization tm -tol 1e-7")
             for angle in (20, -20)]
    part = "p_" if name == "conical" else ""
    one, other = (np.hypot(row[f"{part}re"], row[f"{part}im"])
                  for summary in found for row in summary["orders"] if row["order"] == 0)
    assert abs(found[0]["efficiency_sum"] - 1) < 1e-7 and abs(one - other) < 1e-7


def test_shifts_and_scaling():
    common = "-polarization tm -substrate 1.5 -angle 0"
    own = field(f"{rod(2)} {common} -wavelength 1.3", tol=1e-9)
    moved = field(f"{rod(2, 7300 + 200j, 200.0)} {common} -wavelength 1300 -period 1000",
                  1000 * (np.array(POINTS) + (7.3, 0)), 1e-9)
    assert abs(moved - own).max() < 1e-9


@pytest.mark.parametrize("material, substrate", [(2, 1.5), (2, "conductor"), (1.5, 1.5)])
def test_the_field_is_continuous_at_a_contact(material, substrate):
    points = [(0, 0), (1e-9, 0), (-1e-9, 0), (0, 1e-9), (1e-9, 1e-13)]
    found = field(f"{rod(material, periodic=True)} -substrate {substrate} {WAVE} -polarization tm", points, 1e-7)
    assert abs(found - found[0]).max() < 1e-7 < abs(found[0])


def test_the_field_jumps_across_a_contact_of_conductors_in_tm():
    points = [(0, 0), (-2e-3, 0), (-1e-3, 0), (1e-3, 0)]
    found = field(f"{rod('conductor', periodic=True)} {WAVE} -polarization tm", points, 1e-6)
    assert np.isnan(found[0]) and abs(found[1] - found[2]) < 1e-4 and abs(found[3] - found[2]) > 0.1


def test_a_resting_rod_keeps_its_own_null_points():
    """The wavenumber is the first Dirichlet eigenvalue of the rod's disc."""
    wavelength = 2 * np.pi * RADIUS / 2.404825557695773
    summary = solve(f"{rod('conductor', periodic=True)} -wavelength {wavelength} -angle 20 -orders_only "
                    "-polarization tm -tol 1e-9")
    assert abs(summary["efficiency_sum"] - 1) < 1e-9


@pytest.mark.parametrize("material, names", [("2+0.1i", "body1_material,"), ("conductor", "")])
def test_derivatives_that_keep_the_contact(material, names):
    agree(f"{rod(material, periodic=True)} {ORDERS} -period 1 -polarization tm",
          f"{names}wavelength,period,body1_center:0", ["orders"])


def test_the_derivative_of_a_rod_that_grows_on_its_plane():
    def options(radius):
        return f"{rod(2, radius * 1j, radius, periodic=True)} {ORDERS} -polarization tm"

    found = solve(f"{options(RADIUS)} -derivatives body1_radius+body1_center:1 -tol 1e-7")["derivatives"][0]["orders"]
    difference = (orders(options(RADIUS + 1e-5), 1e-9) - orders(options(RADIUS - 1e-5), 1e-9)) / 2e-5
    assert abs(values(found) - difference).max() < 1e-6 * abs(difference).max()


@pytest.mark.parametrize("structure, names", [
    (rod(2, periodic=True), "body1_radius,body1_center:1"), (LOSSLESS["chain"], "period"),
    (LOSSLESS["trough"], "body1_center:0")])
def test_no_derivative_opens_a_contact(structure, names):
    options = f"{structure} {ORDERS} -polarization tm -tol 1e-4 -derivatives {names}"
    assert all(np.isnan(own["orders", 0, "re"]) for own in derivatives(solve(options)).values())
    assert "one-sided" in run(options).stderr


def test_a_resonance_is_the_limit_of_those_with_a_gap():
    touching, apart = (solve(f"{rod(3, (RADIUS + gap) * 1j, periodic=True)} -resonances 1.2,1.7 -resonance_q 5 "
                             "-tol 1e-6")["resonances"] for gap in (0, 1e-5))
    assert len(touching) == len(apart) > 0
    assert all(abs(one["wavelength"] - other["wavelength"]) < 1e-4 for one, other in zip(touching, apart))


def test_a_cusps_continuum_of_plasmons_is_not_searched():
    result = run(f"{rod('drude:1:9:0.07', periodic=True)} -unit um -polarization tm -resonances 1.2,1.3")
    assert result.returncode == 1 and "plasmons" in result.stderr


@pytest.mark.parametrize("material, gap, said", [
    ("eps:-10", 0, "has no bound"), ("eps:-10", -1e-8, "has no bound"), ("eps:-10+0.01i", 0, "loses too little"),
    ("eps:-10", 1e-10, "all but touch")])
def test_a_plasmon_that_nothing_stops_is_refused(material, gap, said):
    def options(own):
        return f"{rod(material, (RADIUS + own) * 1j, periodic=True)} {ORDERS} -polarization tm -tol 1e-6"

    result = run(options(gap))
    assert result.returncode == 1 and said in result.stderr and result.stderr.count("\n") == 1
    assert solve(options(float(result.stderr.split("a gap of ")[1])))["outcome"] == "met"


def test_a_rod_on_a_conducting_sheet_is_one_on_a_conductor():
    rod = ("-body1_type circle -body1_radius 0.2 -body1_center 0,0.2 -body1_material 2 -angle 20 -far_field 1,2 "
           "-tol 1e-8")
    for polarization in ("te", "tm"):
        sheet, wall = (values(solve(f"{rod} -polarization {polarization} {below}")["far_field"])
                       for below in ("-substrate 1 -surface_sheet conductor", ""))
        assert sheet == pytest.approx(wall, abs=1e-8)
    refused = run(f"{rod} -polarization tm -substrate 1 -surface_sheet 0.5i")
    assert refused.returncode == 1 and "leave a gap" in refused.stderr
