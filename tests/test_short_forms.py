"""Repeated layers and bodies, tables of bodies and the Littrow mount, each against the same problem written out."""
import csv
from pathlib import Path

import numpy as np
import pytest
from numpy.testing import assert_allclose

import periscat
from differences import agree, derivatives
from support import run, solve, values

SINE = "-surface_type sine -surface_amplitude 0.05"
ORDERS = "-wavelength 0.8 -angle 20 -orders_only -tol 1e-6"
FAR = "-wavelength 1.7 -angle 20 -far_field 1,2 -tol 1e-5"
BARS = [(0, 0.3, 0.1, 0.2), (0.4, 0.35, 0.2, 0.3)]
BAR = "-body1_type rectangle -body1_material 2"


def same(short, long, table="orders", **settings):
    assert_allclose(values(solve(short, **settings)[table]), values(solve(long)[table]), atol=1e-9)


def written_out(bodies):
    return " ".join(f"-body{j}_{name} {value}" for j, body in enumerate(bodies, 1) for name, value in body.items())


def bars(rows, shift=0):
    return [dict(type="rectangle", material=2, center=f"{x1 + shift},{x2}", size=f"{w},{h}") for x1, x2, w, h in rows]


def test_repeated_layers_keep_their_shapes():
    shapes = "-layer{0}_type conformal -layer{1}_type sine -layer{1}_amplitude 0.02".format
    same(f"{SINE} {ORDERS} -substrate 1.5 -layer_materials 2.1,1.4 -layer_thicknesses 0.1,0.14 -layer_repeat 2 "
         f"{shapes(1, 2)}",
         f"{SINE} {ORDERS} -substrate 1.5 -layer_materials 2.1,1.4,2.1,1.4 -layer_thicknesses 0.1,0.14,0.1,0.14 "
         f"{shapes(1, 2)} {shapes(3, 4)}")


def test_a_quarter_wave_mirror_has_its_closed_form():
    result = periscat.solve(layers=[periscat.Layer(2, 1 / 8), periscat.Layer(1.25, 1 / 5)], layer_repeat=6,
                            substrate=1.5, angle=0, period=0.2, orders_only=True)
    admittance = 1.5 * (2 / 1.25)**12
    assert result.orders[0].efficiency == pytest.approx(((admittance - 1) / (admittance + 1))**2, abs=1e-11)
    assert len(result.parts) == 14


def test_each_side_of_a_junction_has_its_own_repetition():
    common = "-wavelength 3 -source 0.3,0.4 -far_field 1,2 -junction_at 0 -tol 1e-4"
    same(f"{common} -layer_materials 1.2,1.4 -layer_thicknesses 0.1,0.05 -junction_layer_repeat 2",
         f"{common} -layer_materials 1.2,1.4 -layer_thicknesses 0.1,0.05 -junction_layer_materials 1.2,1.4,1.2,1.4 "
         "-junction_layer_thicknesses 0.1,0.05,0.1,0.05", "far_field")


def test_rows_of_periodic_rods():
    rod = dict(type="circle", radius=0.15, material=2, periodic="true")
    same(f"{ORDERS} -substrate 1 {written_out([rod])} -body1_repeat 3 -body1_step 0.5,-0.4",
         f"{ORDERS} -substrate 1 {written_out(rod | dict(center=f'{0.5 * j},{-0.4 * j}') for j in range(3))}")


@pytest.mark.parametrize("text, more", [
    ("0 0.3 0.1 0.2\n0.4 0.35 0.2 0.3\n", ""),
    ("# bars along x, where y is up\n0;0,3;0,1;0,2\n\n0,4;0,35;0,2;0,3 # the last\n", ""),
    ("Two bars\nHeight,x,y,Width\n0.2,0,0.3,0.1\n0.3,0.4,0.35,0.2\n", ""),
    ("# x1 x2 width height, in nm\n0 300 100 200\n400 350 200 300\n", "-unit um"),
    ("x (um)\ty (um)\tw (nm)\th (nm)\n0\t0.3\t100\t200\n0.4\t0.35\t200\t300\n", ""),
    ("-1 0 0.1 0.2\n-0.6 0.05 0.2 0.3\n", "-body1_center 1,0.3"),
    ("x,y,w,h\nnm,nm,nm,nm\n0,300,100,200\n400,350,200,300\n", "-unit um"),
    ("id x y phase w h\n1 0 0.3 2.5 0.1 0.2\n2 0.4 0.35 1.5 0.2 0.3\n", ""),
    ("x (nm),y (nm),my id,w (nm),h (nm),a note\n0,300,1,100,200,\n400,350,2,200,300,the last\n", "-unit um")],
    ids=["plain", "commas", "order", "unit", "units", "centre", "row of units", "more", "notes"])
def test_a_table_of_bars(text, more):
    Path("bars.txt").write_text(text)
    same(f"{FAR} {BAR} -body1_table bars.txt {more}", f"{FAR} {written_out(bars(BARS))}", "far_field")


def test_a_column_that_is_skipped_is_reported():
    Path("bars.txt").write_text("x y w rotation h\n0 0.3 0.1 45 0.2\n")
    assert "bars.txt: skipped column 4," in solve(f"{FAR} {BAR} -body1_table bars.txt")["cautions"]


def test_a_repeated_table_on_two_ranks():
    np.savetxt("bars.txt", BARS)
    same(f"{FAR} {BAR} -body1_table bars.txt -body1_repeat 2 -body1_step 0.9,0",
         f"{FAR} {written_out(bars(BARS) + bars(BARS, 0.9))}", "far_field", ranks=2)


@pytest.mark.parametrize("text, radius", [("0 0.3 0.1\n0.5 0.3 0.1\n", None), ("0 0.3\n0.5 0.3\n", 0.1),
                                          ("cx cy diameter\n0 0.3 0.2\n0.5 0.3 0.2\n", None)])
def test_a_table_of_rods_from_python(text, radius):
    def far_field(**copies):
        return periscat.solve(options=FAR, bodies=[periscat.Circle(material=2, **copies)]).far_field.value

    Path("rods.txt").write_text(text)
    assert_allclose(far_field(radius=radius, table="rods.txt"),
                    far_field(radius=0.1, center=(0, 0.3), repeat=2, step=(0.5, 0)), atol=1e-9)


@pytest.mark.parametrize("text, options, said", [
    ("0 0.3 0.1\n", BAR, "column 3 is the radius, which -body1_type rectangle does not have"),
    ("0 0.3 0.1 0.2\n1 0.3 0.1\n", BAR, "bars.txt line 2"),
    ("0 0.3 0.1 0.2 7\n", BAR, "line 1 has 5 columns"),
    ("0 0.3 0.1 0.2\n1 0.3 -0.1 0.2\n", BAR, "line 2: the width must be positive"),
    ("0 0.3 0.1 wide\n", BAR, "bars.txt line 1"),
    ("x y length depth\n0 0.3 0.1 0.2\n", BAR, "line 1 does not name each of the 4 columns"),
    ("# x y length depth\n0 0.3 0.1 0.2\n", BAR, "line 1 does not name each of the 4 columns"),
    ("left right top bottom\n0 0.3 0.1 0.2\n", BAR, "line 1 does not name each of the 4 columns"),
    ("0 0.3 0.1 0.2\n", f"{BAR} -body1_size 1,1", "gives the width, and so does an option"),
    ("0 0.3\n", BAR, "needs -body1_width"),
    ("0 0.3 0.1 0.2\n", f"{BAR} -body1_repeat 2", "-body1_repeat needs -body1_step"),
    ("0 0.3 0.1 0.2\n", f"{BAR} -body1_step 1,0", "-body1_step needs -body1_repeat"),
    ("0 0.3 0.1 0.2\n", f"{BAR} -body1_repeat 0", "-body1_repeat must be from 1"),
    ("0 0.3 0.1 0.2\n", f"{BAR} -layer_repeat 2", "-layer_repeat needs -layer_materials"),
    ("0 0.3 0.1 0.2\n", f"{BAR} -json bars.txt", "-body1_table")])
def test_a_bad_table_or_repetition_gets_one_line(text, options, said):
    Path("bars.txt").write_text(text)
    result = run(f"{FAR} {options} -body1_table bars.txt")
    assert result.returncode == 1 and len(result.stderr.splitlines()) == 1 and said in result.stderr
    assert Path("bars.txt").read_text() == text


def test_derivatives_move_every_repetition():
    agree(f"{SINE} {ORDERS} -substrate 1.5 -layer_materials 2.1+0.1i,1.4 -layer_thicknesses 0.1,0.14 -layer_repeat 2",
          "layer_thicknesses,layer_materials:0", ["orders"])
    agree(f"{ORDERS} -substrate 1 -body1_type circle -body1_radius 0.15 -body1_material 2 -body1_periodic "
          "-body1_repeat 2 -body1_step 0.5,-0.4", "body1_step,body1_radius", ["orders"], step=1e-4)


def test_a_tables_numbers_have_the_derivatives_of_the_bodies():
    np.savetxt("bars.txt", np.multiply(BARS, 1000), header="x1 x2 width height, in nm")
    short = derivatives(solve(f"{FAR} {BAR} -unit um -body1_table bars.txt -derivatives body1_table"))
    long = derivatives(solve(f"{FAR} {written_out(bars(BARS))} "
                             "-derivatives body1_center,body1_size,body2_center,body2_size"))
    assert_allclose([[1000 * rate for rate in rates.values()] for rates in short.values()],
                    [list(rates.values()) for rates in long.values()], atol=1e-7)


@pytest.mark.parametrize("side, table, index", [("", "orders", 1), ("-from_below", "transmitted_orders", 1.5)])
def test_littrow_follows_a_sweep(side, table, index):
    options = f"{SINE} -substrate 1.5 -orders_only -tol 1e-6 {side}"
    assert run(f"{options} -littrow -1 -sweep wavelength -sweep_values 0.7,1.3 -csv curve.csv").returncode == 0
    for row in csv.DictReader(Path("curve.csv").read_text().splitlines()):
        angle = np.degrees(np.arcsin(float(row["wavelength"]) / (2 * index)))
        (order,) = (own for own in solve(f"{options} -wavelength {row['wavelength']} -angle {angle}")[table]
                    if own["order"] == -1)
        assert float(row[f"{table}_-1_efficiency"]) == pytest.approx(order["efficiency"], abs=1e-12)
        assert abs(float(row[f"{table}_-1_angle"])) == pytest.approx(np.radians(90 + angle))


@pytest.mark.parametrize("light", ["-polarization tm", "-from_below -polarization both"])
def test_derivatives_keep_the_littrow_mount(light):
    agree(f"{SINE} -substrate 1.5 -orders_only -period 1 -index 1.1 -wavelength 0.9 -littrow -1 {light}",
          "wavelength,period,index,substrate:0", ["orders"])


@pytest.mark.parametrize("options, said", [
    ("-littrow 3", "only for a -wavelength below 0.666667"), ("-littrow -1 -angle 10", "leave out any other"),
    ("-littrow -1 -azimuth 10", "leave out -azimuth"), ("-littrow 0.5", "-littrow"),
    ("-littrow -1 -from_below", "-substrate without loss"),
    ("-littrow -1 -derivatives angle", "no number of that name"),
    ("-litrow -1", "did you mean -littrow?"), ("-angle 0 -wavelenght 2", "did you mean -wavelength?"),
    ("-angle 0 -surface_pahse 1", "did you mean -surface_phase?"), ("-angle 0 -surface_cos 1", "chosen; see -help"),
    (f"-angle 0 {BAR} -body1_size 1,1 -body2_size 1,1", "chosen; see -help")])
def test_a_bad_mount_or_a_mistyped_option_gets_one_line(options, said):
    result = run(f"{SINE} {options}")
    assert result.returncode == 1 and len(result.stderr.splitlines()) == 1 and said in result.stderr


@pytest.mark.parametrize("name, options, vanished", [
    ("surface_depth", "-surface_type trapezoid -surface_width 0.3 -surface_bottom 0.5", ""),
    ("defect_depth", f"{SINE} -defect_type binary -defect_width 0.3", f"{SINE} -defect_type flat"),
    ("layer1_thickness", f"{SINE} -layer_materials 2 -layer1_type conformal", SINE)])
def test_a_sweep_starts_from_nothing(name, options, vanished):
    common = "-wavelength 1.7 -source 0.1,0.6 -far_field 1 -tol 1e-6"
    first, last = solve(f"{common} {options} -sweep {name} -sweep_values 0,0.1")["curves"]
    expected = solve(f"{common} {vanished}")["far_field"][0]["re"]
    assert first["far_field_0_re"] == pytest.approx(expected, abs=1e-7) != last["far_field_0_re"]
