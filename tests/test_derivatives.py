"""Derivatives against differences of whole solves: in each number that states a problem, and of each result."""
import re
from pathlib import Path

import pytest

import interface
from differences import agree
from support import PROGRAM

POINTS = [(0.2, 0.7), (-1.3, 0.5)]
ROWS = "-0.5,0,-0.2,0.15,0.1,-0.1,0.3,0.05,0.5,0"
CORNERS = "-0.2,-0.1,0.2,-0.15,0.05,0.2"
# The numbers of each shape, by option.
SHAPES = {"flat": {}, "sine": {"amplitude": 0.1, "phase": 0.4}, "fourier": {"cos": "0.02,0.1", "sin": "0.05,0.02"},
          "binary": {"depth": 0.2, "width": 0.4}, "trapezoid": {"depth": 0.2, "width": 0.4, "bottom": 0.5},
          "sawtooth": {"blaze": 15, "antiblaze": 70}, "bump": {"height": 0.1},
          "polyline": {"vertices": ROWS, "scale": "1,0.8"}, "file": {"scale": "1,0.8"}}
BODIES = {"circle": {"radius": 0.2}, "ellipse": {"size": "0.5,0.3"}, "rectangle": {"width": 0.5, "height": 0.3},
          "polygon": {"vertices": CORNERS, "scale": "1,0.8"}, "file": {"scale": "1,0.8"}}
# test_sheets.py, test_rounding.py and test_short_forms.py walk these
ELSEWHERE = {"sheet", "sheet_span", "rounding", "step", "table"}
GRATING = "-wavelength 1.7 -angle 25 -orders_only"
SINE = "-surface_type sine -surface_amplitude 0.1"
SLAB = "-wavelength 1.55 -period 0.4 -layer_materials 2 -layer_thicknesses 0.25 -substrate 1.45"
ROD = "-body1_type circle -body1_radius 0.1 -body1_center 0.05,0.4 -body1_material 1.5+0.2i"


def stated(prefix, shape, numbers, rows=ROWS):
    """The options of a shape, and their names."""
    options = " ".join(f"-{prefix}_{name} {value}" for name, value in {"type": shape, **numbers}.items())
    if shape == "file":
        Path("rows.csv").write_text(re.sub(r"([^,]+,[^,]+),", r"\1\n", rows))
        options += f" -{prefix}_file rows.csv"
    return options, ",".join(f"{prefix}_{name}" for name in numbers)


def test_the_walk_has_every_number_of_every_shape():
    """Counts, columns and a smoothing's allowance are not smooth, and the rest are words."""
    others = {"type", "file", "columns", "interpolation", "close", "periods", "smooth", "count", "repeat", "periodic",
              "missing", "material_columns"}
    walked = {name for numbers in [*SHAPES.values(), *BODIES.values()] for name in numbers}
    offered = {match[2] for name in interface.options(PROGRAM)
               if (match := re.match(r"-(surface|defect|body1)_(.*)", name))}
    assert offered - others == walked | {"shift", "span", "center", "material", "crop", "period"} | ELSEWHERE
    assert (set(SHAPES), set(BODIES)) == (set(interface.SHAPES), set(interface.BODIES))


@pytest.mark.parametrize("shape", SHAPES)
def test_each_number_of_a_surface(shape):
    options, names = stated("surface", shape, SHAPES[shape] | {"shift": "0.1,0.05"})
    if shape in ("polyline", "file"):  # the period fixes the width, and the last point follows the first
        names = names.replace("scale", "scale:1").replace("vertices", "vertices:2,surface_vertices:5")
    else:
        options, names = options + " -period 1", names + ",period"
    agree(f"{GRATING} -polarization tm {options}", names, ["orders"])


@pytest.mark.parametrize("shape", SHAPES)
def test_each_number_of_a_defect(shape):
    place = {} if shape in ("polyline", "file") else {"span": "-0.45,0.42"}
    shift = {} if shape == "bump" else {"shift": "0.02,-0.15"}
    options, names = stated("defect", shape, SHAPES[shape] | place | shift)
    agree(f"-wavelength 2.3 -source 0.1,0.9 -grid none {options} -defect_close join", names, ["probes"], probes=POINTS)


@pytest.mark.parametrize("shape", BODIES)
def test_each_number_of_a_body(shape):
    options, names = stated("body1", shape, BODIES[shape] | {"center": "0.1,0.5", "material": "1.5+0.1i"}, CORNERS)
    agree(f"{GRATING} {options} -body1_periodic", names, ["orders", "absorbed"])


@pytest.mark.parametrize("options, names", [
    (f"-defect_type polyline -defect_vertices {ROWS} -defect_crop -0.4,0.2 -defect_close join", "defect_crop"),
    (f"-defect_type polyline -defect_vertices {ROWS} -defect_interpolation spline -defect_close tilt",
     "defect_vertices"),
    ("-defect_type binary -defect_depth 0.1 -defect_width 0.2 -defect_period 0.5 -defect_count 2", "defect_period")],
    ids=["crop", "spline", "period"])
def test_the_treatments_of_a_defect(options, names):
    agree(f"-wavelength 2.3 -angle 20 -far_field 1,2 {options}", names, ["far_field"])


def test_a_high_harmonic_that_the_surface_lacks():
    agree(f"{GRATING} -surface_type fourier -surface_sin 0.1,0.03{',0' * 18} -polarization tm",
          "surface_sin:1,surface_sin:19", ["orders"], step=1e-4)


def test_the_periodic_part_with_a_defect():
    agree(f"{SINE} -period 1 -wavelength 1.3 -index 1.1 -defect_type bump -defect_height 0.1 -defect_span -0.3,0.4 "
          "-source 0.1,0.9 -far_field 1,2 -power -polarization tm", "surface_amplitude,period,wavelength,index,source",
          ["probes", "far_field", "power"], probes=POINTS)


def test_a_wave_on_a_defect_on_two_ranks():
    agree(f"{SINE} -wavelength 1.3 -theta 1,2 -defect_type flat -far_field 1.2", "surface_amplitude,theta,wavelength",
          ["probes", "far_field", "orders"], probes=POINTS, ranks=2)


def test_layers_and_a_metals_corners():
    agree(f"{GRATING} -polarization tm -surface_type binary -surface_depth 0.1 -surface_width 0.4 -substrate 1.4 "
          "-layer_materials 0.2+4i,1.5+0.1i -layer_thicknesses 0.15,0.2",
          "surface_width,layer_thicknesses,layer_materials,substrate:0", ["orders", "transmitted_orders", "absorbed"])


def test_a_wavelength_with_its_dispersion():
    agree(f"{SINE} -unit um -wavelength 1.234 -angle 25 -orders_only -substrate silica", "wavelength",
          ["transmitted_orders"])


def test_polarimetry_at_an_azimuth():
    agree(f"{SINE} {GRATING} -substrate 1.5+0.1i -azimuth 30 -polarization both",
          "surface_amplitude,angle,azimuth,substrate", ["orders", "polarimetry", "psi", "delta"])


def test_a_line_source_with_an_axial_index():
    agree("-wavelength 1.7 -defect_type bump -defect_height 0.1 -source 0.1,0.9 -axial_index 0.4",
          "defect_height,axial_index,source", ["probes"], probes=POINTS)


def test_a_beam_and_a_dipole():
    agree(f"-wavelength 1.7 {ROD} -angle 10 -beam_waist 2 -beam_focus 0.1,0", "beam_waist,beam_focus,angle", ["probes"],
          probes=POINTS)
    agree(f"-wavelength 1.7 {ROD} -source 0.1,0.9 -dipole 0.3 -power", "dipole,source,body1_radius",
          ["probes", "power"], probes=POINTS)


def test_the_modes_of_a_guide_with_a_rod():
    agree(f"{SLAB} {ROD} -mode 0 -power", "body1_radius,body1_material,body1_center",
          ["reflected_modes", "transmitted_modes", "scattering_matrix", "power"])


def test_a_junction_whose_top_runs_through_the_joint():
    agree(f"{SLAB} -junction_at 0 -junction_layer_thicknesses 0.3 -mode 0",
          "junction_layer_thicknesses,junction_at,wavelength", ["modes", "junction_modes", "scattering_matrix"])


@pytest.mark.parametrize("options, names", [
    ("-polarization tm -defect_type binary -defect_depth 1 -defect_width 0.2 -index 1 "
     "-resonances 4.7,4.8 -resonance_q 5", "defect_depth,defect_width,index"),
    ("-surface_type sine -surface_amplitude 0.05 -layer_materials 2 -layer_thicknesses 0.4 -substrate 1.45 "
     "-resonances 1.71,1.8 -resonance_q 20 -bloch_wavenumber 0.3",
     "surface_amplitude,layer_thicknesses,bloch_wavenumber")],
    ids=["groove", "slab"])
def test_a_resonance(options, names):
    agree(options, names, ["resonances", "q"], tol=1e-8)
