"""Bodies from files with several outlines, and what the report says of a conformal layer."""
from pathlib import Path

import numpy as np
import pytest

from advice import refused, solved
from problems import BINARY, SINE, error, listed
from support import run, solve, values

LIT = "-substrate 1 -wavelength 1.2 -angle 0 -far_field 1,2 -tol 1e-6 -body1_material 2"
FILE = f"{LIT} -body1_type file -body1_file bodies.csv"
LEFT, RIGHT = [(-0.2, 0.3), (-0.4, 0.3), (-0.4, 0.1), (-0.2, 0.1)], [(0.1, 0.1), (0.4, 0.1), (0.4, 0.3), (0.1, 0.3)]


def rows(points, ending="\n"):
    return "".join(listed(point) + ending for point in points)


def far_field(options):
    return values(solve(options)["far_field"])


@pytest.fixture(scope="module")
def two_bodies():
    return far_field(f"{LIT} -body1_type polygon -body1_vertices {listed(LEFT)} -body2_type polygon "
                     f"-body2_vertices {listed(RIGHT)} -body2_material 2")


@pytest.mark.parametrize("text", [
    f"x,y\n{rows(LEFT)}\n{rows(RIGHT)}", f"{rows(LEFT)},\n# the second\n{rows(RIGHT[::-1])}\n\n",
    rows(LEFT, "\n\n") + "\n" + rows(RIGHT, "\n\n"), rows(LEFT + LEFT[:1] + RIGHT + RIGHT[:1])],
    ids=["blank", "separators", "double-spaced", "closed"])
def test_two_outlines_are_two_bodies(two_bodies, text):
    Path("bodies.csv").write_text(text)
    assert error(far_field(FILE), two_bodies) < 2e-6
    assert "body1: index 2, in 2 outlines" in run(FILE, ranks=2).stdout


@pytest.mark.parametrize("text", [rows(LEFT, "\n\n"), f"{rows(LEFT[:3])}\n{rows(LEFT[3:])}", rows(LEFT + LEFT[:1])])
def test_blank_lines_that_part_no_polygons(text):
    Path("bodies.csv").write_text(text)
    assert error(far_field(FILE), far_field(f"{LIT} -body1_type polygon -body1_vertices {listed(LEFT)}")) < 1e-9


def test_outlines_repeat_together():
    Path("bodies.csv").write_text(f"{rows(LEFT)}\n{rows([(x1 + 0.5, x2) for x1, x2 in LEFT])}")
    lit = "-substrate 1 -wavelength 1.2 -angle 0 -orders_only -tol 1e-6 -body1_material 2 -body1_periodic -body1_type"
    both = solve(f"{lit} file -body1_file bodies.csv")
    one = solve(f"{lit} polygon -body1_vertices {listed(LEFT)} -period 0.5")
    assert error(values(both["orders"]), values(one["orders"])) < 2e-6


@pytest.mark.parametrize("text, status, message", [
    (f"{rows(LEFT)}\n{rows([(-0.3, 0.15), (-0.25, 0.2), (-0.3, 0.25)])}", 1, "outline 2 lies within outline 1"),
    (f"{rows(LEFT)}\n0.0,0.0\n\n{rows(RIGHT)}", 1, "bodies.csv line 6 starts an outline of fewer than three"),
    (f"{rows(LEFT)}\n0.1,0.1\n0.1,0.3\n", 0, "line 6: the points from here are too few"),
    (f"{rows(LEFT)}# the second\n{rows(RIGHT)}", 0, "bodies.csv line 6 goes on with the outline before")])
def test_doubtful_outlines(text, status, message):
    Path("bodies.csv").write_text(text)
    result = run(FILE)
    assert result.returncode == status and message in result.stderr


@pytest.mark.parametrize("shape, thickness, said", [
    (BINARY, 0.05, "leaves the upright walls bare"), (BINARY, 0.6, None),
    (f"{SINE} -surface_amplitude 0.1", 0.05, None),
    ("-surface_type trapezoid -surface_depth 0.4 -surface_width 0.6 -surface_bottom 0.4", 0.05,
     f"nearly bare, with {0.1 / abs(0.1 + 0.4j):.2f} of its thickness"),
    ("-defect_type binary -defect_depth 0.3 -defect_width 0.3", 0.05, "leaves the upright walls bare")])
def test_a_conformal_layer_on_a_steep_wall(shape, thickness, said):
    result = run(f"{shape} -layer_materials 1.5 -layer_thicknesses {thickness} -layer1_type conformal -wavelength 3 "
                 "-angle 0 -tol 1e-3")
    assert result.returncode == 0 and (said in result.stdout if said else "bare" not in result.stdout)
    assert ("upright" in result.stderr) == ("upright" in result.stdout)


def test_an_outline_closes_to_rounding():
    turn = np.exp(2j * np.pi * np.arange(9) / 8)
    rings = [[(z.real, z.imag) for z in 0.1 * turn + centre] for centre in (-0.2 + 0.15j, 0.2 + 0.15j)]
    rings[0][-1] = (rings[0][0][0], np.nextafter(rings[0][0][1], 1))
    Path("bodies.csv").write_text(rows(rings[0] + rings[1]))
    assert "in 2 outlines" in run(f"{FILE} -tol 1e-2").stdout


def test_halves_of_an_outline_are_doubted():
    ring = [(z.real, z.imag) for z in 0.2 * np.exp(2j * np.pi * (np.arange(28) + 0.5) / 28) + 0.3j]
    Path("bodies.csv").write_text(f"{rows(ring[:14])}\n{rows(ring[14:])}")
    assert "line 16 starts another outline" in run(f"{FILE} -tol 1e-2").stderr


def labelled(row, ids="11112222", points=LEFT + RIGHT):
    return "".join(row.format(id=label, i=i, x=x1, y=x2) + "\n" for i, (label, (x1, x2)) in enumerate(zip(ids, points)))


@pytest.mark.parametrize("text, columns", [
    ("id,x,y\n" + labelled("{id},{x},{y}"), "2,3"), ("# x (um) y (um) polygon\n" + labelled("{x} {y} p{id}"), "1,2"),
    ("id;Shape;x;y\n" + labelled("{i};{id};{x};{y}", "A   B   "), "3,4"),
    (labelled("{id},{x},{y}").replace("\n2", "\n\n2", 1), "2,3")], ids=["first", "last", "sparse", "blank"])
def test_an_id_column_parts_outlines(two_bodies, text, columns):
    Path("bodies.csv").write_text(text)
    assert error(solved(f"{FILE} -body1_columns {columns}", probes=None).far_field.value, two_bodies) < 2e-6


@pytest.mark.parametrize("text, message", [
    (labelled("{id},{x},{y}"), "line 5: column 1 may start another outline"),
    ("z,x,y\n" + labelled("{id},{x},{y}"), "line 6: column 1 may start another outline"),
    ("id,x,y\n" + labelled("{id},{x},{y}", "12341234"), "line 6: column 1 may start another outline"),
    ("id,x,y\n" + labelled("{id},{x},{y}", "12121212"), "line 2: the id in column 1 has fewer than three"),
    ("id,x,y\n" + labelled("{id},{x},{y}", "11111122"), "line 8: the id in column 1 has fewer than three")],
    ids=["bare", "other", "counting", "interleaved", "short"])
def test_a_doubtful_id_column_is_refused(text, message):
    Path("bodies.csv").write_text(text)
    refused(f"{FILE} -body1_columns 2,3", f"^-body1_file: bodies.csv {message}", probes=None)


def test_an_id_of_each_vertex_parts_nothing():
    Path("bodies.csv").write_text("id,x,y,z\n" + labelled("{i},{x},{y},0", points=LEFT))
    polygon = far_field(f"{LIT} -tol 1e-3 -body1_type polygon -body1_vertices {listed(LEFT)}")
    assert error(far_field(f"{FILE} -tol 1e-3 -body1_columns 2,3"), polygon) < 1e-9


@pytest.mark.parametrize("text, said, mended", [
    (labelled("{id},{x},{y}"), "under a header such as 'id,x,y'", "id,x,y\n" + labelled("{id},{x},{y}")),
    ("id,x,y\n" + labelled("{id},{x},{y}", "12121212", [point for pair in zip(LEFT, RIGHT) for point in pair]),
     "sort the rows by it", "id,x,y\n" + labelled("{id},{x},{y}")),
    (labelled("0,{x},{y}").replace("\n", "\n\n", 1).replace("\n0,0.1,0.1", "\n\n0,0.1,0.1"),
     "blank lines go only between outlines", labelled("0,{x},{y}").replace("\n0,0.1,0.1", "\n\n0,0.1,0.1"))],
    ids=["header", "sorted", "blank"])
def test_advice_on_outlines_gives_two_bodies(two_bodies, text, said, mended):
    Path("bodies.csv").write_text(text)
    refused(f"{FILE} -body1_columns 2,3", said, probes=None)
    Path("bodies.csv").write_text(mended)
    assert error(solved(f"{FILE} -body1_columns 2,3", probes=None).far_field.value, two_bodies) < 2e-6
