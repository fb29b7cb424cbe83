"""Bodies from DXF and SVG drawings, against the same structures written out."""
import gzip
import json
import re
import struct
import warnings
from functools import cache
from pathlib import Path

import numpy as np
import pytest
from scipy.interpolate import BSpline

import periscat
from advice import refused
from differences import mismatches
from problems import error
from support import run, values

LIT = "-substrate 1 -wavelength 3 -angle 20 -far_field 1,2 -body1_material 2"
FILE = "-body1_type file -body1_file drawing"
TOLERANCE = 1e-8
XLINK = 'xmlns:xlink="http://www.w3.org/1999/xlink"'

CIRCLE = "-body1_type circle -body1_radius 0.2 -body1_center 0.1,0.3"
ELLIPSE = "-body1_type ellipse -body1_size 0.2,0.4 -body1_center 0.1,0.3"
TRIANGLE = "-body1_type polygon -body1_vertices 0,0.1,0.4,0.1,0.1,0.3"
# The left half of the circle, as a later body of the cover's index leaves it.
HALF = f"{CIRCLE} -body2_type rectangle -body2_size 0.3,0.5 -body2_center 0.25,0.3 -body2_material 1"


def dxf(entities, **sections):
    """Each section is given as codes and values between blanks."""
    parts = [f"0 SECTION 2 {name.upper()} {text} 0 ENDSEC" for name, text in {**sections, "entities": entities}.items()]
    return "\n".join(" ".join(parts).split()) + "\n0\nEOF\n"


def svg(content, root=""):
    return f'<svg xmlns="http://www.w3.org/2000/svg" {XLINK} {root}>\n{content}</svg>'


def line(*ends):
    return "0 LINE 10 {} 20 {} 11 {} 21 {} ".format(*ends)


def spline(degree, knots, points, weights=()):
    return " ".join([f"0 SPLINE 71 {degree}", *(f"40 {knot}" for knot in knots), *(f"41 {w}" for w in weights),
                     *(f"10 {z.real} 20 {z.imag}" for z in points), ""])


DISC = "0 CIRCLE 10 0.1 20 0.3 40 0.2 "
WEDGE = "0 LWPOLYLINE 90 3 70 1 10 0 20 0.1 10 0.4 20 0.1 10 0.1 20 0.3 "
SPOT = '<circle cx=".1" cy="-.3" r=".2"/>\n'
ROUND_SPLINE = spline(2, [0, 0, 0, 1, 1, 3, 3, 4, 4, 7, 7, 7],
                      0.1 + 0.3j + 0.2 * np.array([1, 1 + 1j, 1j, -1 + 1j, -1, -1 - 1j, -1j, 1 - 1j, 1]),
                      np.array([1, 0.5**0.5] * 4 + [1]) * 1.2**np.arange(9))


def solved(options, tol=TOLERANCE):
    """The result, and its cautions as one text."""
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        result = periscat.solve(options=f"{LIT} -tol {tol} {options}")
    return result, "\n".join(str(warning.message) for warning in caught)


@cache
def written_out(options):
    return solved(options)[0].far_field.value


def check(text, same, options="", said=None):
    Path("drawing").write_bytes(text if isinstance(text, bytes) else text.encode())
    result, cautions = solved(f"{FILE} {options}")
    assert error(result.far_field.value, written_out(same)) < TOLERANCE
    assert re.search(said, cautions) if said else not cautions, cautions


def outlines(text):
    """What the output records of the body, and the cautions."""
    Path("drawing").write_bytes(text if isinstance(text, bytes) else text.encode())
    result, cautions = solved(FILE, 1e-2)
    return result.parameters.body1, cautions


DRAWINGS = {
    "circle": (dxf(DISC), CIRCLE),
    "bulges": (dxf(f"0 LWPOLYLINE 90 2 70 1 10 0.3 20 0.3 42 {1 - 2**0.5} 10 0.1 20 0.1 42 {-1 - 2**0.5}"), CIRCLE),
    "vertices": (dxf("0 POLYLINE 70 1 10 0 20 0 0 VERTEX 10 0.1 20 0.5 42 1 0 VERTEX 10 0.1 20 0.1 0 SEQEND"), HALF),
    "repeated vertex": (dxf("0 LWPOLYLINE 10 0 20 0.1 10 0.4 20 0.1 10 0.1 20 0.3 10 0 20 0.1"), TRIANGLE),
    "loose lines": (dxf(line(0, 0.1, 0.4, 0.1) + line(0, 0.1, 0.1, 0.3) + line(0.1, 0.3, 0.4, 0.1)), TRIANGLE),
    "line and arc": (dxf(line(0.1, 0.5, 0.1, 0.1) + "0 ARC 10 0.1 20 0.3 40 0.2 50 90 51 270"), HALF),
    "arc against z": (dxf(line(0.1, 0.1, 0.1, 0.5) + "0 ARC 10 -0.1 20 0.3 40 0.2 50 270 51 90 230 -1"), HALF),
    "ellipse": (dxf("0 ELLIPSE 10 0.1 20 0.3 11 0 21 0.2 40 0.5 41 0 42 6.283186"), ELLIPSE),
    "ellipse against z": (dxf(line(0.1, 0.1, 0.1, 0.5) +
                              f"0 ELLIPSE 10 0.1 20 0.3 11 0 21 -0.2 40 1 41 0 42 {np.pi} 230 -1"), HALF),
    "rational spline": (dxf(ROUND_SPLINE), CIRCLE),
    "blocks": (dxf("0 INSERT 2 Outer 10 -0.1 20 0.3 50 90 41 2 230 -1",
                   blocks="0 BLOCK 2 OUTER 10 1 20 2 0 INSERT 2 rod 10 0.9 20 2 41 0.1 42 0.1 0 ENDBLK "
                          "0 BLOCK 2 rod 0 CIRCLE 10 1 20 0 40 1 0 ENDBLK 0 BLOCK 2 unused 0 TEXT 0 ENDBLK"), ELLIPSE),
    "svg circle": (svg(SPOT), CIRCLE),
    "svg ellipse": (svg('<ellipse rx=".2" ry=".1" transform="translate(.1,-.3) rotate(90)"/>'), ELLIPSE),
    "round rect": (svg('<rect y="-.5" width=".2" height=".4" rx="1"/>'), ELLIPSE),
    "skewed": (svg('<g transform="scale(.1 -.1)"><rect x="1" y="1" width="3" height="2" transform="skewX(45)"/></g>'),
               "-body1_type polygon -body1_vertices 0.2,0.1,0.5,0.1,0.7,0.3,0.4,0.3"),
    "polygon": (svg('<polygon points="0-.1 .4,-.1 1e-1 -.3"/>'), TRIANGLE),
    "relative path": (svg('<path d="m.1-.3-.1.2h.3H.4z"/>'), TRIANGLE),
    "long arc": (svg('<path d="M.2-.3A.2.1 90 01.1-.1a.2.1 90 1 1 .1-.2"/>'), ELLIPSE),
    "short radii": (svg('<path d="M.1-.1V-.2v-.3a.01.01 0 0 0 0 .4Z"/>'), HALF),
    "straight curves": (svg('<path d="M0-.1C0-.1.4-.1.4-.1T.1-.3Z"/>'), TRIANGLE),
    "unfilled pieces": (svg('<g fill="none" stroke="red"><line y1="-.1" x2=".4" y2="-.1"/>'
                            '<polyline points="0,-.1 .1,-.3 .4,-.1"/></g>'), TRIANGLE),
    "use": (svg('<defs><circle id="圆" cx="1" r="1"/><rect id="方" width="1" height="1"/></defs>'
                '<g transform="matrix(0 .2 .1 0 .1 -.3)">'
                '<use xlink:href="#圆" x="-2" transform="rotate(180 -.5 0)"/></g>'), ELLIPSE),
    "per cent": (svg('<ellipse cx="5%" cy="-.3" rx="5%" ry="20%"/>', 'viewBox="-1 -1 2 1" width="800" height="400"'),
                 ELLIPSE),
    "stretched page": (svg('<circle cx=".1" cy="-.15" r=".1"/>',
                           'viewBox="-1 -1 2 2" width="10" height="20" preserveAspectRatio="none"'), ELLIPSE),
}


@pytest.mark.parametrize("text, same", DRAWINGS.values(), ids=DRAWINGS)
def test_same_body(text, same):
    check(text, same)


def test_an_array_of_blocks():
    body, _ = outlines(dxf("0 INSERT 2 a 41 0.5 50 90 70 2 71 2 44 1 45 2", blocks=f"0 BLOCK 2 a {WEDGE} 0 ENDBLK"))
    assert list(body.outline_starts) == [3, 6, 9]
    assert np.allclose(np.reshape(body.vertices, (-1, 2))[1::3], [(-0.1, 0.2), (-0.1, 1.2), (-2.1, 0.2), (-2.1, 1.2)])


def cubic_sides(body, t):
    """The points at t of sides that are all cubic, by the manual's formula."""
    points, bends = np.array(body.vertices).view(complex), np.reshape(body.bends, (-1, 8))
    assert (bends[:, 1] == 2).all() and list(bends[:, 0]) == list(range(len(points)))
    controls = [0, bends[:, 2] + 1j * bends[:, 3], bends[:, 4] + 1j * bends[:, 5], np.roll(points, -1) - points]
    weights = [(1 - t)**3, 3 * bends[:, 6] * t * (1 - t)**2, 3 * bends[:, 7] * t**2 * (1 - t), t**3]
    return points + sum(weight * control for weight, control in zip(weights, controls)) / sum(weights)


def test_a_periodic_spline():
    points = np.tile([0.3, 0.2j, -0.2 + 0.1j, -0.1 - 0.2j], 2)[:7]
    knots = np.cumsum(np.tile([1, 2, 1.5, 3], 3))[:11]
    body, _ = outlines(dxf(spline(3, knots, points)))
    assert abs(cubic_sides(body, 0.3) - BSpline(knots, points, 3)(knots[3:7] + 0.3 * np.diff(knots[3:8]))).max() < 1e-15


def test_smooth_commands_mirror_their_handles():
    body, _ = outlines(svg('<path transform="scale(.1 -.1)" d="M0 0c1-1 2-1 3 0s1 2 0 3Q2 4 1 3T0 0"/>'))
    middles = [(3 * (1 - 1j) + 3 * (2 - 1j) + 3) / 8, (3 + 3 * (4 + 1j) + 3 * (4 + 2j) + 3 + 3j) / 8,
               (3 + 3j + 2 * (2 + 4j) + 1 + 3j) / 4, (1 + 3j + 2 * 2j) / 4]
    assert abs(cubic_sides(body, 0.5) - np.array(middles) / 10).max() < 1e-15


def test_a_handle_of_no_length():
    """The field is linear in a short handle."""
    fields = []
    for handle in 0, 1e-3, 2e-3:
        Path("drawing").write_text(svg(f'<path d="M0 0C{handle} {-handle} .2-.3.4 0Z"/>'))
        result, cautions = solved(FILE, 1e-5)
        fields.append(result.far_field.value)
        assert not cautions
    assert error(fields[0], 2 * fields[1] - fields[2]) < 1e-5 < error(fields[0], fields[1])


def test_a_rounded_rect_is_its_lines_and_arcs():
    Path("drawing").write_text(svg('<rect x="-.3" y="-.4" width=".6" height=".2" rx=".1"/>'))
    stadium = solved(FILE)[0].far_field.value
    Path("drawing").write_text(dxf(line(-0.2, 0.2, 0.2, 0.2) + line(-0.2, 0.4, 0.2, 0.4) +
                                   "0 ARC 10 0.2 20 0.3 40 0.1 50 -90 51 90 0 ARC 10 -0.2 20 0.3 40 0.1 50 90 51 270"))
    assert error(solved(FILE)[0].far_field.value, stadium) < TOLERANCE


@pytest.mark.parametrize("text, options, said", [
    (dxf("0 CIRCLE 10 100 20 300 40 200", header="9 $INSUNITS 70 12"), "-unit um", None),
    (dxf(DISC, header="9 $INSUNITS 70 4"), "", None),
    (dxf("0 ELLIPSE 10 -1 20 6 11 0 21 4 40 0.5"), "-unit nm -body1_scale -0.1,0.05", None),
    (svg('<circle cx="1" cy="-3" r="2"/>', 'width="2mm" height="1cm" viewBox="-10 -10 20 20"'), "-unit mm", None),
    (svg('<circle cx="1mm" cy="-3mm" r=".2cm"/>'), "-unit cm", None),
    (svg(SPOT, 'width="100mm" viewBox="-1 -1 2 2"'), "", "in units of 50 mm, and are taken as they stand")])
def test_units_and_scales(text, options, said):
    check(text, CIRCLE, options, said)


@pytest.mark.parametrize("text", [
    dxf(f"{DISC} 8 Größe"), f'\n<?xml version="1.0" encoding="UTF-8"?>\n<!-- µ -->{svg(SPOT)}'], ids=["dxf", "svg"])
def test_encodings_and_line_ends(text):
    plain = outlines(text)[0]
    for encoding, ending in ("utf-8-sig", "\r\n"), ("utf-16", "\n"), ("utf-32-be", "\r"), ("cp1252", " \r\n"):
        body, cautions = outlines((text.replace("\n", ending) + "\x1a").encode(encoding))
        assert (list(body.vertices), list(body.bends), cautions) == (list(plain.vertices), list(plain.bends), "")


def test_a_pipe_on_two_ranks():
    result = run(f"{LIT} -tol 1e-4 -body1_type file -body1_file /dev/stdin -json out.json", 2,
                 input=dxf(DISC + "0 TEXT"))
    assert result.returncode == 0 and result.stderr.count("skipped TEXT") == 1
    assert error(values(json.loads(Path("out.json").read_text())["far_field"]), written_out(CIRCLE)) < 1e-4


OTHER = '<circle cx="1" cy="-.3" r=".2" {}/>'


@pytest.mark.parametrize("text, said", [
    (dxf(f"{DISC} 0 TEXT 0 HATCH 0 TEXT"), r"skipped TEXT \(line 14, and 1 more\), HATCH \(line 16\)$"),
    (dxf(DISC + line(1, 1, 2, 1) + line(0, 2, 1, 1)), r"skipped an open curve \(line 14\)$"),
    (dxf(f"{DISC} 0 SPLINE 71 3 11 0 21 0"), "a SPLINE without control points"),
    (dxf(f"{DISC} {WEDGE} 67 1"), "in paper space"), (dxf(f"{DISC} {WEDGE} 60 1"), "an invisible entity"),
    (dxf(f"{DISC} 0 INSERT 2 a 8 off", tables="0 LAYER 2 OFF 62 -7", blocks=f"0 BLOCK 2 a {WEDGE} 0 ENDBLK"),
     "on a hidden layer"),
    (dxf(f"{DISC} 0 INSERT 2 a", blocks="0 BLOCK 2 a 70 4 0 ENDBLK"), "a block in another file"),
    (svg(SPOT + "<text>a</text>\n<image/>"), r"skipped text \(line 3\), image \(line 4\)$"),
    (svg(SPOT + '<polyline points="1,1 2,1 2,2" fill="none" stroke="red"/>'), "an open curve"),
    (svg(SPOT + f'<g style="display : none">{OTHER.format("")}</g>'), "a hidden element"),
    (svg(f'<g visibility="hidden">{SPOT[:-3]} visibility="visible"/>{OTHER.format("")}</g>'), "a hidden element"),
    (svg("<style>.b, #c {opacity: 0} circle {opacity: 1}</style>" + SPOT + OTHER.format('class="a b"')), "a hidden"),
    (svg(SPOT + OTHER.format('fill="none"')), "a hidden element"),
    (svg(f'<switch><g systemLanguage="de"/>{SPOT}{OTHER.format("")}</switch>'), "with a condition"),
    (svg(f'{SPOT}<symbol id="s">{OTHER.format("")}</symbol><use href="#s"/><svg/>'), "a symbol .*, a nested svg"),
    (svg(f'<g clip-path="url(#c)">{SPOT}</g>'), "the effect of clip-path"),
    (svg(SPOT, 'viewBox="0 -1 1 1"'), "line 2: this shape reaches beyond the viewBox")])
def test_what_is_skipped_is_reported(text, said):
    body, cautions = outlines(text)
    assert np.allclose(body.vertices, [0.3, 0.3, -0.1, 0.3]) and re.search(said, cautions), cautions


@pytest.mark.parametrize("text, said", [
    (dxf(DISC + "0 CIRCLE 8 other 10 1 20 0 40 0.1"), "line 14: this curve is on another layer"),
    (dxf(line(0, 0.1, 0.4, 0.1) + line(0.40001, 0.1, 0.1, 0.3) + line(0.1, 0.3, 0, 0.1)), "miss each other slightly"),
    (svg(SPOT + OTHER.format('fill="white"')), "line 3: this shape has another fill"),
    (svg('<circle r="2" transform="scale(.1)" fill="none" stroke="red" stroke-width=".5"/>'), "a wide stroke"),
    (svg('<polyline points="0,0 .4,0 .1,-.3"/>'), "line 2: this open curve is filled"),
    (svg('<path fill-rule="evenodd" d="M0 0h.2v.2h-.2zm.1.1h.2v.2h-.2z"/>'), "they are body and not a hole")])
def test_doubts_are_reported(text, said):
    assert said in outlines(text)[1]


DOUBLING = "".join(f'<g id="g{i + 1}"><use href="#g{i}"/><use href="#g{i}"/></g>' for i in range(28))
ENTITIES = "".join(f'<!ENTITY e{i + 1} "{f"&e{i};" * 10}">' for i in range(9))
REFUSED = [
    (dxf(line(0, 0, 1, 1) + "0 TEXT"), r"has no closed outline that is read, only TEXT \(line 16\), an open curve"),
    (dxf(line(0, 0, 1, 0) * 2 + line(1, 0, 0, 1) + line(0, 1, 0, 0)), r"three or more curves end at \(0, 0\)"),
    (dxf(f"{DISC} 0 CIRCLE 10 0.1 20 0.3 40 0.1"), "outline 2 lies within outline 1"),
    (dxf("0 LWPOLYLINE 70 1 10 0 20 0 42 -1 10 1 20 0 10 0.5 20 1"), "crosses or touches itself"),
    (dxf(DISC)[:-16], "line 12: the file ends within a section"),
    (dxf(DISC).replace("0.3", "0,3"), "line 10: '0,3' is not a number"),
    (dxf(DISC).replace("20\n", ""), "line 9: '0.3' is no DXF group code"),
    (dxf("0 CIRCLE 10 0 20 0"), "line 6: this CIRCLE lacks its group 40"),
    (dxf(WEDGE.replace("90 3", "90 4")), "states 4 vertices, but has 3"),
    (dxf(WEDGE + "43 0.01"), "has a width"), (dxf(DISC + "210 0.6 230 0.8"), "tilted out of the xy plane"),
    (dxf(line(0, 0, 1, 0) + "31 1"), "tilted out of the xy plane"),
    (dxf(DISC, header="9 $INSUNITS 70 20"), r"line 8: \$INSUNITS 20"),
    (dxf(spline(2, [0, 0, 1, 1], [0, 1, 1j])), "do not fit its points"),
    (dxf("0 INSERT 2 a"), "the block 'a' is not in the file"),
    (dxf("0 INSERT 2 a", blocks="0 BLOCK 2 a 0 INSERT 2 a 0 ENDBLK"), "holds itself"),
    (dxf("0 INSERT 2 a 70 30000 71 30000", blocks="0 BLOCK 2 a 0 ENDBLK"), "too many copies"),
    (dxf("0 INSERT 2 a 70 300 71 300", blocks=f"0 BLOCK 2 a {WEDGE} 0 ENDBLK"), "more than 100000 sides"),
    (svg(SPOT)[:-3], "line 3: the XML is damaged"), (f"<html>{svg(SPOT)}</html>", "the document is 'html'"),
    (svg('<path d="M0 0L1 0 1z"/>'), "line 2: the path is damaged at '1z'"),
    (svg('<polygon points="0,0 1,0 1"/>'), "the points are damaged at '1'"),
    (svg('<circle r="0,2"/>'), 'r="0,2" is no length'), (svg(SPOT, 'width="2um"'), "the width '2um' is no positive"),
    (svg(f'<g transform="rotate(1rad)">{SPOT}</g>'), "is no transform"),
    (svg(f'<g style="transform: scale(2)">{SPOT}</g>'), "a style sets transform"),
    (svg("<style>g > circle {display: none}</style>" + SPOT), "the selector 'g > circle' is not read"),
    (svg('<use href="other.svg#a"/>'), "not in the file"), (svg('<g id="a"><use href="#a"/></g>'), "a copy of itself"),
    (svg("<g>" * 70 + "</g>" * 70), "more than 64 deep"), (svg(f'<g id="g0"/>{DOUBLING}'), "too many copies"),
    (f'<!DOCTYPE svg [<!ENTITY e SYSTEM "more.xml">]>{svg("&e;")}', "line 2: this refers to another file"),
    (f'<!DOCTYPE svg [<!ENTITY e0 "0123456789">{ENTITIES}]>{svg("&e9;")}', "amplification")]


@pytest.mark.parametrize("text, said", REFUSED, ids=[said for _, said in REFUSED])
def test_refusals(text, said):
    Path("drawing").write_text(text)
    refused(f"{LIT} {FILE}", f"^-body1_file: .*{said}[^\n]*$", probes=None)


FOREIGN = {"a binary DXF": b"AutoCAD Binary DXF\r\n\x1a\0", "a DWG": b"AC1032\0\0\0\0\0", "a GDSII": b"\0\6\0\2\2X",
           "an OASIS": b"%SEMI-OASIS\r\n\1", "a PDF": b"%PDF-1.4", "a PostScript or EPS": b"%!PS-Adobe-3.0 EPSF\n0 0",
           "a STEP": b"ISO-10303-21;\n", "an STL": bytes(80) + struct.pack("<I", 1) + bytes(50),
           "a PNG": b"\x89PNG\r\n", r"a compressed SVG \(svgz\)": gzip.compress(svg(SPOT).encode())}


@pytest.mark.parametrize("name", FOREIGN)
def test_other_formats_are_named(name):
    Path("drawing.svgz").write_bytes(FOREIGN[name])
    refused(f"{LIT} {FILE}.svgz", f"is {name} file; export the outlines as ASCII DXF or plain SVG$", probes=None)


@pytest.mark.parametrize("text, name", [(dxf(DISC), "a DXF"), (svg(SPOT), "an SVG")])
def test_a_drawing_is_no_table(text, name):
    Path("drawing").write_text(text)
    refused("-angle 0 -surface_type file -surface_file drawing", f"^-surface_file: drawing is {name} drawing")
    refused(f"{LIT} {FILE} -body1_columns 1,2", "has no columns; remove -body1_columns", probes=None)


@pytest.mark.parametrize("drawn, same", [
    ("-junction_body1_file other", "-junction_body1_type ellipse -junction_body1_size 0.2,0.4"), ("", ""),
    ("-junction_body1_type polygon -junction_body1_vertices 0,0,0.2,0,0,0.2",) * 2],
    ids=["own", "inherited", "replaced"])
def test_a_junction(drawn, same):
    Path("drawing").write_text(svg('<circle r=".2"/>'))
    Path("other").write_text(dxf("0 ELLIPSE 10 0 20 0 11 0 21 0.2 40 0.5"))
    row = "-body1_periodic -junction_at 0.5 -junction_body1_material 1.5"
    fields = [solved(f"{row} {body}", 1e-2)[0].far_field.value
              for body in (f"{FILE} {drawn}", f"-body1_type circle -body1_radius 0.2 {same}")]
    assert error(*fields) < 1e-5


def test_python_and_the_preview():
    Path("drawing").write_text(dxf(DISC))
    body = periscat.Outline("drawing", material=2, scale=(0.5, 1))
    lit = {"substrate": 1, "wavelength": 3, "angle": 20, "bodies": [body]}
    result = periscat.solve(**lit, far_field=[1, 2], tol=TOLERANCE)
    assert error(result.far_field.value, written_out(ELLIPSE.replace("0.1,0.3", "0.05,0.3"))) < TOLERANCE
    (edges,) = [drawn for drawn in periscat.preview(**lit).axes[0].lines if drawn.get_label() == "edges"]
    x1, x2 = edges.get_xydata()[edges.get_ydata() > 0].T
    assert len(x1) > 20 and abs(np.hypot((x1 - 0.05) / 0.1, (x2 - 0.3) / 0.2) - 1).max() < 1e-6


def test_derivatives():
    Path("drawing").write_text(svg('<path d="M0 0A.3 .3 0 0 0 .4 0C.3-.1.1-.2 0 0"/>'))
    errors, missing = mismatches(f"{LIT} {FILE} -body1_center 0.1,0.4 -body1_scale 1.1,0.9", "body1_center,body1_scale")
    assert max(errors.values()) < 1e-7 and not missing
