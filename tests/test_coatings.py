"""Coatings, against a Bessel series, and against the same structures written out as layers and bodies."""
import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy.special import h1vp, hankel1, jv, jvp

import periscat
from differences import agree, derivatives
from support import run, solve, values

ORDERS = "-wavelength 0.9 -angle 20 -orders_only"
FAR = "-wavelength 2.3 -angle 20 -far_field 1,2"
FILM = "-coating_materials 2 -coating_thicknesses 0.05"
LAYER = "-surface_shift 0,0.05 -layer_materials 2 -layer_thicknesses 0"  # that film on a flat surface
BINARY = "-surface_type binary -surface_depth 0.3 -surface_width 0.4"


def same(coated, written, common=f"{ORDERS} -substrate 1.5", table="orders", tol=1e-6):
    one, other = (values(solve(f"{options} {common} -tol {tol}")[table]) for options in (coated, written))
    assert_allclose(one, other, atol=tol, rtol=0)


def box(material, left, right, bottom, top, film=0):
    """A rectangle, or all that lies within a film's thickness of it."""
    return dict(type="rectangle", material=material, center=f"{(left + right) / 2},{(bottom + top) / 2}",
                size=f"{right - left + 2 * film},{top - bottom + 2 * film}", rounding=film)


def disc(material, radius, x1=0, x2=0):
    return dict(type="circle", material=material, radius=radius, center=f"{x1},{x2}")


def bodies(*listed, periodic=True):
    return " ".join(f"-body{j}_{name} {value}" for j, body in enumerate(listed, 1)
                    for name, value in (body | {"periodic": int(periodic)}).items())


def rod_coefficient(m, k, radii, indices):
    """In TM, the outgoing part of the harmonic J_m, for shells from the inside out."""
    outgoing = 0
    for radius, inner, outer in zip(radii, indices, [*indices[1:], 1]):
        x, y = k * inner * radius, k * outer * radius
        ratio = outer / inner * (jvp(m, x) + outgoing * h1vp(m, x)) / (jv(m, x) + outgoing * hankel1(m, x))
        outgoing = -(jvp(m, y) - ratio * jv(m, y)) / (h1vp(m, y) - ratio * hankel1(m, y))
    return outgoing


def test_a_coated_rod_has_its_series():
    k, angles, m = 2 * np.pi / 1.5, np.array([0.4, 1.3, 2.5]), np.arange(-12, 13)
    result = solve(f"{bodies(disc(1.5, 0.15), periodic=False)} -substrate 1 -coating_materials 2+0.1i,1.3 "
                   "-coating_thicknesses 0.04,0.06 -polarization tm -wavelength 1.5 -angle 0 -far_field 0.4,1.3,2.5")
    coefficients = rod_coefficient(m, k, [0.15, 0.19, 0.25], [1.5, 2 + 0.1j, 1.3])
    series = np.exp(1j * np.outer(angles + np.pi / 2, m)) @ coefficients
    assert_allclose(values(result["far_field"]), np.sqrt(2 / (1j * np.pi * k)) * series, atol=1e-10, rtol=0)


def test_a_quarter_wave_mirror_from_python():
    result = periscat.solve(coating_materials=[1.25, 1.7, 2], coating_thicknesses=[1 / 5, 0, 1 / 8], coating_repeat=3,
                            substrate=1.5, angle=0, period=0.2, orders_only=True)
    admittance = 1.5 * (2 / 1.25)**6
    assert result.orders[0].efficiency == pytest.approx(((admittance - 1) / (admittance + 1))**2, abs=1e-11)
    assert [part.name for part in result.parts[2:]] == [f"coating{i}" for i in range(1, 10)]


def test_a_flat_film_guides_as_a_layer_does():
    common = "-substrate eps:-20 -polarization tm -wavelength 1 -modes -tol 1e-6"
    coated = solve(f"-coating_materials 1.5,eps:-20 -coating_thicknesses 0.01,0.05 {common}")
    layered = solve(f"-layer_materials eps:-20,1.5 -layer_thicknesses 0.05,0.01 {common}")
    found, wanted = ([mode["effective_index"] for mode in result["modes"]] for result in (coated, layered))
    assert len(found) > 1 and found == pytest.approx(wanted)


@pytest.mark.parametrize("d, incidence", [(0.05, "-polarization tm"), (0.25, "-azimuth 30 -polarization s")])
def test_a_binary_line_has_arcs_and_its_groove_closes(d, incidence):
    written = bodies(box(2, 0.2, 0.8, -1, 0, d), box(1.5, 0.2, 0.8, -1, 0), box(1.5, -0.6, 0.6, -2, -0.3))
    results = [solve(f"{options} {ORDERS} -substrate 1.5 {incidence} -tol 1e-7") for options in (
        f"{BINARY} -coating_materials 2 -coating_thicknesses {d}",
        f"-surface_shift 0,{d - 0.3} -layer_materials 2 -layer_thicknesses 0.3 {written}")]
    coated, written = ([row["efficiency"] for table in ("orders", "transmitted_orders") for row in result[table]]
                       for result in results)
    assert_allclose(coated, written, atol=1e-7, rtol=0)
    assert sum(coated) == pytest.approx(1, abs=1e-7)


def test_a_fillet_that_the_film_fills_becomes_a_corner():
    written = bodies(box(2, 0.25, 0.75, -1, -0.05, 0.1), box(1.5, -0.6, 0.6, -2, -0.25),
                     box(1.5, 0.25, 0.75, -1, -0.05, 0.05), box(2, -0.15, 0.15, -0.25, -0.24, 0.05),
                     box(1, -0.15, 0.15, -0.25, 0))
    same(f"{BINARY} -surface_rounding 0.05 {FILM}", f"-surface_shift 0,-0.25 {written}")


def test_a_groove_that_a_body_carves():
    same(f"{bodies(box(1, -0.2, 0.2, -0.3, 0.1))} {FILM}", f"{BINARY} {FILM}")


def test_a_sine_gets_a_corner_in_its_trough():
    result = periscat.solve(surface=periscat.Sine(0.2), substrate=1.5, coating_materials=[2], coating_thicknesses=[0.2],
                            angle=20, wavelength=3, tol=1e-6)
    edges, x1 = result.edges, np.linspace(-0.5, 0.5, 20001)
    face = (edges.left == 0) & (abs(edges.x1) < 0.3)
    surface = np.concatenate([x1 + shift + 0.2j * np.sin(2 * np.pi * x1) for shift in (-1, 0, 1)])
    assert face.sum() > 20
    assert_allclose([abs(surface - z).min() for z in (edges.x1 + 1j * edges.x2)[face]], 0.2, atol=1e-7)


def test_fifty_pairs_on_a_blazed_facet(tmp_path):
    result = run("-surface_type sawtooth -surface_blaze 10 -coating_materials 2.1,1.45 -coating_thicknesses 0.01,0.014 "
                 f"-coating_repeat 50 {ORDERS} -preview {tmp_path / 'facet.svg'}")
    assert result.returncode == 0 and "coating100: index 1.45, normal thickness 0.014" in result.stdout


def test_an_overhang():
    mushroom = "-0.5,0,-0.1,0,-0.1,0.2,-0.3,0.2,-0.3,0.3,0.3,0.3,0.3,0.2,0.1,0.2,0.1,0,0.5,0"
    written = bodies(box(2, -0.15, 0.15, 0, 0.2), box(2, -0.3, 0.3, 0.2, 0.3, 0.05), box(1.5, -0.1, 0.1, 0, 0.2),
                     box(1.5, -0.3, 0.3, 0.2, 0.3))
    same(f"-surface_type polyline -surface_vertices {mushroom} {FILM}", f"{LAYER} {written}")


def test_later_films_do_not_reach_what_is_closed_off():
    same(f"{bodies(disc(1.5, 0.3))} -coating_materials 1.2,1.4 -coating_thicknesses 0.25,0.05",
         bodies(disc(1.4, 0.6), box(1, -0.6, 0.6, -1, 0), disc(1.2, 0.55), disc(1.5, 0.3)), f"{ORDERS} -substrate 1")


def test_the_gap_under_a_single_body_closes():
    same(f"{bodies(disc(1.5, 0.1, 0, 0.17), periodic=False)} {FILM}",
         f"{LAYER} {bodies(disc(2, 0.15, 0, 0.17), disc(1.5, 0.1, 0, 0.17), periodic=False)}", FAR, "far_field")


def test_a_finite_grating():
    grooves = bodies(box(1, -0.15, 0.15, -0.1, 0.1) | dict(repeat=7, step="0.6,0"), periodic=False)
    same("-defect_type binary -defect_depth 0.1 -defect_width 0.3 -defect_period 0.6 -defect_count 7", grooves,
         f"{FILM} {FAR}", "far_field")


def test_a_defect():
    written = bodies(box(2, -0.1, 0.1, 0.05, 0.2, 0.05), box("conductor", -0.1, 0.1, -0.1, 0.2), periodic=False)
    same(f"-defect_type polyline -defect_vertices -0.1,0,-0.1,0.2,0.1,0.2,0.1,0 {FILM}", f"{LAYER} {written}", FAR,
         "far_field")


def test_a_lid_keeps_the_film_out_of_the_whole_hollow():
    """The hollow reaches far beyond the lid. It is the same with a filling that is all but the cover's."""
    bottle = "-0.5,0,-0.4,0,-0.4,-0.3,0.4,-0.3,0.4,-0.1,-0.2,-0.1,-0.2,0,0.5,0"
    lid, filling = box(1.5, -0.45, -0.15, 0, 0.1), box(1 + 1e-9, -0.4, 0.4, -0.3, -0.1)
    same(bodies(lid, periodic=False), bodies(lid, filling, periodic=False),
         f"-surface_type polyline -surface_vertices {bottle} -substrate 1.5 {FILM} {FAR}", "far_field", 1e-4)


def test_the_step_of_a_junction_is_coated():
    written = bodies(box(2, -0.3, 0, -0.15, 0, 0.05), box("conductor", -0.5, 0, -0.3, 0), periodic=False)
    same(f"-junction_at 0 -junction_surface_shift 0,-0.2 {FILM}",
         f"{LAYER} -junction_at 0 -junction_surface_shift 0,-0.15 -junction_layer_thicknesses 0.2 {written}",
         FAR, "far_field")


def test_each_side_of_a_junction_has_its_own_films():
    same(f"{FILM} -junction_at 0 -junction_coating_materials 1.3 -junction_coating_repeat 2",
         f"{LAYER} -junction_at 0 -junction_surface_shift 0,0.1 -junction_layer_materials 1.3",
         FAR, "far_field")


def test_evaporation_leaves_walls_and_shadows_bare():
    same(f"{BINARY} {FILM} -coating_growth vertical", f"{BINARY} {LAYER} -layer1_thickness 0.05 -layer1_type conformal")
    bar = box(1.5, -0.2, 0.2, 0.2, 0.3)
    same(f"{bodies(bar)} {FILM} -coating_growth vertical",
         bodies(bar, box(2, -0.2, 0.2, 0.3, 0.35), box(2, 0.2, 0.8, 0, 0.05)))


@pytest.mark.parametrize("options, names", [
    (f"{BINARY} -period 1 -coating_materials 2+0.1i,1.3 -coating_thicknesses 0.1,0.2",
     "coating_thicknesses,coating_materials:0,coating_materials:1,surface_depth,surface_width,period"),
    ("-surface_type sine -surface_amplitude 0.2 -coating_materials 2 -coating_thicknesses 0.2",
     "coating_thicknesses,surface_amplitude"),
    (f"{BINARY} {FILM} -coating_growth vertical", "coating_thicknesses,surface_depth,surface_width")])
def test_derivatives_of_orders(options, names):
    agree(f"{options} {ORDERS}", names, ["orders"], step=2e-4)


def test_derivatives_of_a_far_field():
    agree(f"{bodies(disc(1.5, 0.1, 0, 0.17), periodic=False)} {FILM} {FAR}",
          "coating_thicknesses,body1_radius,body1_center", ["far_field"], step=2e-4)


@pytest.mark.parametrize("thickness", [0, 0.2])
def test_no_derivative_where_a_film_starts_or_a_gap_closes(thickness):
    result = solve(f"{BINARY} {ORDERS} -coating_materials 2 -coating_thicknesses {thickness} -tol 1e-3 "
                   "-derivatives coating1_thickness -polarization tm")
    assert np.isnan(list(derivatives(result)["coating1_thickness", 0].values())).all()
    assert "none is given" in result["cautions"]


@pytest.mark.parametrize("options, said", [
    ("-coating_materials 2", "-coating_thicknesses must give one for each of -coating_materials"),
    ("-coating_materials 2,3 -coating_thicknesses 0.1", "needs one for each of the 2 of -coating_materials"),
    ("-coating_materials 2 -coating_thicknesses -0.1", "-coating_thicknesses must be from 0"),
    ("-coating_materials 2 -coating_thicknesses 1e-13", "too thin to draw"),
    (f"{BINARY} -coating_materials 2 -coating_thicknesses 500", "are all lengths in one unit?"),
    ("-coating_repeat 2", "-coating_repeat needs -coating_materials"),
    ("-coating_growth vertical", "-coating_growth needs -coating_materials"),
    (f"{FILM} -coating_repeat 0", "-coating_repeat must be from 1"),
    (f"{FILM} -coating_growth sideways", "normal"),
    (f"{FILM} -junction_at 0 -junction_coating_thicknesses 0.1,0.2", "-junction_coating_thicknesses has 2 values"),
    (f"{FILM} -substrate 1 -layer_materials 3 -layer_thicknesses 0.1 "
     f"{bodies(box(1, -0.2, 0.2, -0.2, 0.1), periodic=False)}", "the underside of a membrane"),
    (f"{BINARY} -coating_materials 2,3 -coating_thicknesses 0.01,0.01 -coating_repeat 3 -memory_limit 0.01",
     "the 6 films of -coating_repeat")])
def test_refusals(options, said):
    result = run(f"{FAR} {options}")
    assert result.returncode == 1 and len(result.stderr.splitlines()) == 1 and said in result.stderr
