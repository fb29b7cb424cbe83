"""Advice on shapes and bodies leads to the structure that was meant, which is also stated in another way."""
import functools
from pathlib import Path

import numpy as np
import pytest

from advice import TOLERANCE, field, refused
from problems import error, listed

ORDERS = "-angle 20 -orders_only"
POLYLINE = f"{ORDERS} -surface_type polyline -surface_vertices"
RIDGE = f"{POLYLINE} 0,0,0.5,0.2,1,0"
SINE = f"{ORDERS} -surface_type sine -surface_amplitude 0.1"
NOTCH = "-angle 20 -defect_type polyline -defect_vertices"
BODY = f"{ORDERS} -body1_periodic -body1_material 2 -body1_type"
BAR = f"{BODY} polygon -body1_vertices -0.2,0.1,0.2,0.1,0.2,0.3,-0.2,0.3"
HOOK = "0,0,0.6,0.2,0.5,0.1,1,0"
FILES = {"ridge.txt": "0 0\n0.5 0.2\n1 0\n", "tall.txt": "0 0\n0.5 200\n1 0\n", "wide.txt": "0 0\n0.7 0.28\n1.4 0\n",
         "short.txt": "0 0\n0.1 0.1\n0.2 0.2\n0.3 0.1\n0.4 0\n", "notch.txt": "0 0\n3000 -2000\n6000 0\n",
         "nested.txt": "-0.3 0.1\n0.3 0.1\n0 0.6\n\n-0.1 0.2\n0.1 0.2\n0 0.3\n",
         "outer.txt": "-0.3 0.1\n0.3 0.1\n0 0.6\n", "inner.txt": "-0.1 0.2\n0.1 0.2\n0 0.3\n"}
meant_field = functools.cache(field)


@pytest.fixture(autouse=True)
def files():
    for name, text in FILES.items():
        Path(name).write_text(text)


ADVICE = [
    # what a shape needs
    (f"{ORDERS} -surface_type sine", "needs (-surface_amplitude)", "{} 0.1",
     f"{ORDERS} -surface_type fourier -surface_sin 0.1"),
    (f"{ORDERS} -surface_type fourier", "needs -surface_cos or (-surface_sin)", "{} 0.1", SINE),
    (f"{ORDERS} -surface_type file", "needs (-surface_file) with at least two", "{} ridge.txt", RIDGE),
    (f"{BODY} rectangle -body1_center 0,0.2", "needs (-body1_size) w,h", "{} 0.4,0.2", BAR),
    (f"{BODY} polygon", "needs (-body1_vertices) with at least three", "{} -0.2,0.1,-0.2,0.3,0.2,0.3,0.2,0.1", BAR),
    (BAR.replace(" -body1_material 2", ""), "(-body1_material) must be given", "{} eps:4", BAR),
    # proportions
    (f"{ORDERS} -surface_type file -surface_file tall.txt", "give (-surface_scale) sx,sy", "{} 1,1e-3", RIDGE),
    (f"{ORDERS} -surface_type file -surface_file wide.txt", r"in other units (-surface_scale [\d.]+)", "{}", RIDGE),
    (f"{ORDERS} -surface_type file -surface_file wide.txt", r"give (-period [\d.]+)", "{} -wavelength 4.34", RIDGE),
    (f"{ORDERS} -surface_type file -surface_file short.txt", "give (-surface_close join)", "{}",
     f"{POLYLINE} 0,0,0.2,0.2,0.4,0,1,0"),
    (f"{POLYLINE} 0,0,0.5,0.2,1,0,1.3,-0.4", "give (-surface_crop) a,b", "{} 0,1", RIDGE),
    ("-angle 20 -defect_type file -defect_file notch.txt", "give -unit or (-defect_scale)", "{} 1e-4",
     f"{NOTCH} 0,0,0.3,-0.2,0.6,0"),
    (f"{POLYLINE} {HOOK},1.3,0.1,1.6,0.2,1.5,0.1,2,0 -surface_periods 2", "keep one with (-surface_crop)",
     "{} 0,1 -surface_periods 1", f"{POLYLINE} {HOOK}"),
    # closing
    (f"{POLYLINE} 0,0,0.5,0.1,1,0.2 -surface_close join -surface_smooth 1e-6 -surface_interpolation spline",
     "use (-surface_interpolation linear)", "{}", f"{POLYLINE} 0,0,1,0.2,1,0"),
    (f"{NOTCH} -0.3,0,0.3,-0.2 -junction_at 0.3 -junction_surface_shift 0,0.1 -defect_close tilt",
     "for a step use (join)", "-defect_close {}",
     f"{NOTCH} -0.3,0,0.3,-0.2,0.3,0.1 -junction_at 0.3 -junction_surface_shift 0,0.1")]


@pytest.mark.parametrize("slip, said, advice, meant", ADVICE, ids=[row[1] for row in ADVICE])
def test_advice_gives_what_was_meant(slip, said, advice, meant):
    followed = advice.format(*refused(slip, said).groups())
    assert error(field(f"{slip} {followed}"), meant_field(meant)) < 2 * TOLERANCE


def fan(count, gap):
    """Thin triangles of two materials, whose tips lie this far from one point."""
    options = ORDERS
    for i, turn in enumerate(np.exp(2j * np.pi * np.arange(count) / count), 1):
        corners = 0.5j + turn * np.array([gap, 0.2 - 0.02j, 0.2 + 0.02j])
        options += f" -body{i}_type polygon -body{i}_periodic -body{i}_material 1.001 " \
                   f"-body{i}_vertices {listed(corners.view(float))}"
    return options


STEP = "-angle 20 -junction_at 0 -layer_materials 1.5 -layer_thicknesses 0.3 -layer1_defect_type polyline " \
       "-layer1_defect_vertices -0.3,0,0.3,-0.2"
GROOVE = "-angle 20 -defect_type binary -defect_depth 0.1 -defect_width 0.5"
METAL = f"{ORDERS} -polarization tm -body1_periodic -body1_material eps:-2+1e-9i -body1_center 0,0.5 -body1_type"
IN_WORDS = [
    (f"{GROOVE} -defect_count 1 -defect_span -0.5,0.5", "give only one of -defect_count and -defect_span",
     f"{GROOVE} -defect_count 1", f"{NOTCH} -0.25,0,-0.25,-0.1,0.25,-0.1,0.25,0"),
    (STEP, "a step as one more point", f"{STEP},0.3,0", f"{STEP},0.3,0".replace("-junction_at 0", "")),
    (f"{BODY} file -body1_file nested.txt", "for a hole, move it to the file of a later body",
     f"{BODY} file -body1_file outer.txt -body2_type file -body2_file inner.txt -body2_periodic -body2_material 1",
     f"{BODY} polygon -body1_vertices -0.3,0.1,0,0.1,0,0.2,-0.1,0.2,0,0.3,0,0.6 -body2_type polygon -body2_periodic "
     "-body2_material 2 -body2_vertices 0.3,0.1,0,0.1,0,0.2,0.1,0.2,0,0.3,0,0.6"),
    (f"{METAL} rectangle -body1_size 0.2,0.2", "round the corner .*, or change the material",
     f"{METAL} rectangle -body1_size 0.2,0.2 -body1_material eps:1", f"{ORDERS} -polarization tm"),
    (fan(16, 0), "move some apart", fan(2, 0.05), ORDERS)]


@pytest.mark.parametrize("slip, said, followed, meant", IN_WORDS, ids=[row[1] for row in IN_WORDS])
def test_advice_in_words_gives_what_was_meant(slip, said, followed, meant):
    refused(slip, said)
    assert error(field(followed), meant_field(meant)) < 2 * TOLERANCE
