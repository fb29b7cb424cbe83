"""Rounded corners, against circles, exact areas, other ways to state one structure, and differences."""
import re
from pathlib import Path

import numpy as np
import pytest
from numpy.testing import assert_allclose

from differences import agree
from support import run, solve, values

ORDERS = "-wavelength 0.9 -angle 15 -orders_only -polarization tm -tol 1e-8"
FAR = "-wavelength 1.3 -source 0.2,0.8 -far_field 0.7,2 -polarization tm -tol 1e-7"
ROD = "-substrate 1 -body1_material 2 -body1_periodic -body1_type"
GROOVES = "-surface_type binary -surface_depth 0.2 -surface_width 0.4"
TEETH = "-surface_type sawtooth -surface_blaze 20 -surface_antiblaze 70"


def same(one, other, table="orders", limit=1e-8):
    assert_allclose(values(solve(one)[table]), values(solve(other)[table]), atol=limit)


@pytest.mark.parametrize("shape", ["rectangle -body1_size 0.5,0.5",
                                   f"polygon -body1_vertices 0,0.5,{-0.75**0.5 / 2},-0.25,{0.75**0.5 / 2},-0.25"])
def test_a_regular_polygon_becomes_its_inner_circle(shape):
    same(f"{ORDERS} {ROD} {shape} -body1_rounding 0.25", f"{ORDERS} {ROD} circle -body1_radius 0.25")


def test_a_rounded_groove_is_a_ridge_of_rounded_bodies():
    """The ridge's top corners come from a body of glass, and the groove's bottom ones from a body of air."""
    bodies = ("-body1_type rectangle -body1_size 0.6,0.4 -body1_center 0.5,-0.2 -body1_material 1.5 -body1_periodic "
              "-body2_type rectangle -body2_size 0.4,0.4 -body2_center 0,0 -body2_material 1 -body2_periodic "
              "-body1_rounding 0.05 -body2_rounding 0.05")
    same(f"{ORDERS} -substrate 1.5 {GROOVES} -surface_rounding 0.05",
         f"{ORDERS} -substrate 1.5 -surface_shift 0,-0.1 {bodies}")


def test_the_corner_at_a_periods_end_is_rounded_too():
    common = f"{ORDERS} -surface_type polyline -surface_rounding 0.1 -surface_vertices"
    same(f"{common} 0,0,0.7,0.28,1,0", f"{common} 0.25,0.1,0.7,0.28,1,0,1.25,0.1")
    assert solve(f"{common} 0,0,0.7,0.28,1,0")["profiles"]["surface"]["corners"] == 0


def test_a_weak_body_scatters_by_its_area():
    def forward(rounding):
        return values(solve(f"-substrate 1 -wavelength 20 -angle 0 -far_field {-np.pi / 2} -tol 1e-6 "
                            "-body1_material 1.001 -body1_type rectangle -body1_size 0.4,0.2 "
                            f"-body1_rounding {rounding}")["far_field"])[0]

    assert forward(0.07) / forward(0) == pytest.approx(1 - (4 - np.pi) * 0.07**2 / 0.08, rel=1e-5)


def test_a_defect_has_rounded_ends_however_it_is_stated():
    same(f"{FAR} -defect_type polyline -defect_vertices -0.3,0,-0.1,-0.2,0.1,-0.2,0.3,0 -defect_rounding 0.15",
         f"{FAR} -defect_type trapezoid -defect_depth 0.2 -defect_width 0.6 -defect_bottom 0.2 -defect_span -0.5,0.5 "
         "-surface_rounding 0.15", "far_field", 1e-7)


def test_a_defect_like_its_rounded_surface_scatters_nothing():
    options = f"{FAR} {TEETH} -surface_rounding 0.1"
    same(f"{options} {TEETH.replace('surface', 'defect')}", options, "far_field", 1e-7)


def test_a_sharp_groove_among_rounded_ones_is_a_defect():
    options = f"{FAR} {GROOVES} -surface_rounding 0.08"
    sharp = solve(f"{options} {GROOVES.replace('surface', 'defect')} -defect_rounding 0")
    assert sharp["profiles"]["defect"]["corners"] == 4
    assert abs(values(sharp["far_field"]) - values(solve(options)["far_field"])).max() > 1e-3


def test_a_finite_grating_is_its_teeth_written_out():
    teeth = "-defect_type polyline -defect_rounding 0.1 -substrate 1.3 -tol 1e-5 -defect_vertices"
    points = ",".join(f"{0.6 * j},0,{0.6 * j + 0.4},0.1" for j in range(4))
    same(f"{FAR} {teeth} 0,0,0.4,0.1,0.6,0 -defect_period 0.6 -defect_count 4", f"{FAR} {teeth} {points},2.4,0",
         "far_field", 1e-5)


def test_a_fillet_between_curved_sides_keeps_reciprocity():
    options = ("-wavelength 1.3 -polarization tm -surface_type sine -surface_amplitude 0.15 -defect_type flat "
               "-defect_rounding 0.2 -source 0.2,0.8,-0.9,0.5 -tol 1e-9")
    summary = solve(options, [(-0.9, 0.5), (0.2, 0.8)])
    there, back = (values(incidence["probes"])[i] for i, incidence in enumerate(summary["incidences"]))
    assert summary["profiles"]["defect"]["corners"] == 0 and there == pytest.approx(back, abs=1e-9)


@pytest.mark.parametrize("options, option", [
    (f"{GROOVES} -surface_rounding 0.3", "surface"),
    (f"{ROD} rectangle -body1_size 0.5,0.3 -body1_rounding 0.2", "body1"),
    (f"{TEETH} -surface_rounding 0.15 -defect_type binary -defect_depth 0.1 -defect_width 0.3", "defect")])
def test_a_radius_that_is_too_large_is_told_the_largest(options, option):
    options += " -source 0,1 -wavelength 3 -tol 1e-3"
    largest = float(re.search(rf"give -{option}_rounding (\S+) or less\n$", run(options).stderr)[1])
    assert run(f"{options} -{option}_rounding {largest}").returncode == 0
    assert "does not fit" in run(f"{options} -{option}_rounding {1.02 * largest}").stderr


def test_rounding_mends_a_metals_corner_as_advised():
    options = f"{ORDERS} -tol 1e-4 {GROOVES} -substrate eps:-2"
    assert "round the corner with" in run(options).stderr
    assert solve(f"{options} -surface_rounding 0.08")["efficiency_sum"] == pytest.approx(1, abs=1e-4)


def test_a_drawings_rounded_rectangle_is_the_same_and_has_its_derivatives():
    Path("body.svg").write_text('<svg xmlns="http://www.w3.org/2000/svg">'
                                '<rect x="-.2" y="-.15" width=".4" height=".3" rx=".08"/></svg>')
    drawn = f"{ORDERS} {ROD} file -body1_file body.svg -body1_center 0,0 -body1_scale 1,1"
    same(drawn, f"{ORDERS} {ROD} rectangle -body1_size 0.4,0.3 -body1_rounding 0.08")
    agree(drawn, "body1_center,body1_scale", ["orders"], tol=1e-8, limit=1e-7, step=3e-4)


@pytest.mark.parametrize("options, names, table", [
    (f"{ORDERS} {GROOVES} -substrate 1.5 -surface_rounding 0.06", "surface_rounding,surface_depth,surface_width",
     "orders"),
    (f"{ORDERS} {TEETH} -surface_rounding 0.1 -period 1", "surface_rounding,surface_blaze,period", "orders"),
    (f"{ORDERS} {ROD} rectangle -body1_size 0.5,0.3 -body1_rounding 0.1", "body1_rounding,body1_size", "orders"),
    (f"{FAR} -surface_type sine -surface_amplitude 0.15 -defect_type flat -defect_rounding 0.2",
     "defect_rounding,surface_amplitude", "far_field")], ids=["grooves", "teeth", "body", "defect"])
def test_derivatives(options, names, table):
    agree(options, names, [table], tol=1e-8, limit=1e-7, step=3e-4)
