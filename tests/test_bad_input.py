"""Bad input gets one line that names the option or the file, exit status 1, and no output."""
from pathlib import Path

import numpy as np
import pytest

from problems import BINARY, SINE
from support import run

SOURCE = "-source 0,1.5"
ROD = "-body1_type circle -body1_radius 0.2 -body1_material 2"
ROUGH = "-surface_type file -surface_file rough.txt"
POLYLINE = "-surface_type polyline -surface_vertices"

SLAB = "-layer_materials 2 -layer_thicknesses 0.2 -substrate 1.45 -tol 1e-4"
STEP = "-junction_at 0 -junction_surface_shift 0,0.1"
REFUSALS = {
    "": "-source",
    "-source 0,-1": "-source 0,-1 lies in the conductor",
    f"{BINARY} -source 0.3,-0.1": "in the conductor",
    f"{BINARY} -source 0.125,-0.1": "on the conductor",
    "-source 1": "-source needs pairs",
    "-source 0,1,2": "-source needs pairs",
    "-source 0,nan": "-source needs finite",
    "-source 0, 1": "'1' belongs to no option",
    "-source": "-source needs a value",
    f"{SOURCE} -theta 1": "only one of",
    f"{SOURCE} -mode 0": "only one of",
    "-mode 0.5": "-mode needs whole numbers",
    "-mode 0 -tol 1e-3": "-mode 0: the structure guides 0 modes",
    f"{SOURCE} -mode_side right": "-mode_side goes with -mode",
    f"{SOURCE} -mode_planes 0,1": "-mode_planes needs",
    f"{SLAB} -period 0.315 -surface_type binary -surface_depth 0.1 -surface_width 0.1 -mode 0":
        "-mode 0 is in a stop band",
    "-layer_materials 2,1.45 -layer_thicknesses 0.2,0.8 -substrate 2.5 -mode 0 -power -tol 1e-4": "leaks on its way in",
    f"{SOURCE} -orders_only": "-orders_only needs plane waves",
    "-angle 0 -orders_only -far_field 1": "-orders_only does not go with -far_field",
    "-angle 0 -orders_only -defect_type bump -defect_height 0.1": "-orders_only takes no defect",
    "-angle 0 -dipole 1": "-dipole needs -source",
    "-source 0,-1 -substrate 2+1i -dipole 0 -power": "a dipole has a finite power only",
    f"{SOURCE} -beam_waist 2": "-beam_waist needs -angle",
    "-angle 0 -beam_waist 0": "-beam_waist must be positive",
    "-angle 0 -beam_focus 1,1": "-beam_focus needs -beam_waist",
    f"{SOURCE} -junction_period 2": "-junction_period is not an option",
    f"{SOURCE} -junction_at 0 -junction_substrate 2": "-junction_substrate is not an option",
    f"{SOURCE} -junction_at 0 -junction_surface_type sine": "needs -junction_surface_amplitude",
    f"{SOURCE} -junction_at 0 -junction_surface_type polyline -junction_surface_vertices 0,0,0.3,0.1,0.6,0":
        "give -junction_period 0.6",
    f"{STEP} -angle 0 -power": "-power: on a junction",
    f"{STEP} -angle 0 -far_field_fan 3": "is along order 0",
    f"{STEP} -angle 0 -beam_waist 2 -far_field 1": "-far_field: on a junction a beam",
    f"{SOURCE} -defect_type flat -defect_count 0": "-defect_count must be at least 1",
    f"{SOURCE} -defect_type flat -defect_count 2 -defect_span 0,1": "only one of -defect_count and -defect_span",
    f"{SLAB} -mode 0 -touchstone a.s1p": "-touchstone needs -sweep",
    f"{SLAB} -mode 0 -sweep wavelength -sweep_values 1 -touchstone a.s1p": "-unit",
    f"{SLAB} -mode 0 -unit um -sweep wavelength -sweep_values 1 -touchstone a.s2p": "must end in .s1p",
    "-theta 30": "-angle",
    "-theta 0": "-theta",
    "-angle 90": "-angle",
    "-theta 1:2": "from:to:count",
    f"{SOURCE} -substrate 0.22-6.71i": "give 0.22+6.71i",
    f"{SOURCE} -substrate glass": "-substrate 'glass' is no file, and no material",
    f"{SOURCE} -substrate gold": "-unit",
    f"{SOURCE} -substrate gold -unit nm": "has data from 187.9 to 1937 nm",
    f"{SLAB} -angle 0 -layer1_thickness 1 -sweep layer_thicknesses -sweep_values 1,2": "as -layer1_thickness replaces",
    f"{SLAB} -angle 0 -layer1_material 3 -derivatives 2*layer_materials:1": "as -layer1_material replaces it",
    f"{SOURCE} -body1_type ellipse -body1_size 0.1,0.2 -body1_material 2 -sweep body1_width -sweep_values 0.1,0.2":
        "as -body1_size replaces it",
    f"{SOURCE} -layer1_material 2": "-layer1_material changes an entry that -layer_materials does not have",
    f"{SOURCE} -defect_type binary -defect_depth 1 -defect_width 2": "a wider groove needs a longer -defect_period",
    "-surface_type sine -surface_amplitude 0.1 -angle 20 -azimuth 20 -substrate eps:-1": "under conical incidence, ",
    f"{SOURCE} -layer_materials 1.5,2 -layer_thicknesses 1": "-layer_thicknesses has 1 values",
    f"{SOURCE} -layer_materials 1.5": "-layer_thicknesses must give one",
    f"{SOURCE} -layer1_type sine": "-layer1_type is not an option",
    f"{SOURCE} -body1_type circle -body1_radius 0.2": "-body1_material must be given",
    f"{SOURCE} {ROD} -body1_missing 0": "-body1_missing needs -body1_periodic",
    f"{SOURCE} {ROD} -body1_center 0,0.2 -substrate eps:-2 -polarization tm": "touch at (0, 0), where a plasmon",
    f"{SOURCE} {BINARY} -substrate eps:-2 -polarization tm": "has no solution of finite energy",
    f"{SOURCE} -substrate eps:-1 -polarization tm": "opposite permittivities",
    f"{SOURCE} -substrate 1.5 -cell_type alpert": "-cell_type alpert takes only",
    f"{SOURCE} -flux_through 0,1,2": "-flux_through needs four",
    f"{SOURCE} -substrate 1.5+0.1i -far_field -1": "needs a -substrate with a real index",
    "-angle 10 -from_below": "needs a -substrate with a real index",
    "-source 0,0 -substrate 1.5": "lies on an interface",
    "-source 0,-1 -substrate 1.5+0.1i -polarization tm -power": "emits without bound",
    f"{SOURCE} -period 0": "-period must be positive",
    f"{SOURCE} -wavelength -1": "-wavelength must be positive",
    f"{SOURCE} -index inf": "-index",
    f"{SOURCE} -index 1,5": "-index needs one finite number",
    f"{SOURCE} -tol 0": "-tol",
    f"{SOURCE} -tol": "-tol needs a value",
    f"{SOURCE} -pml_S 0": "-pml_S",
    f"{SOURCE} -pml_L -2": "-pml_L",
    f"{SOURCE} -pml_m 1.5": "-pml_m",
    f"{SOURCE} -pml_H 1": "-pml_H 1 must be above -source",
    f"{SINE} -theta 1 -pml_H 0.2": "-pml_H 0.2 must be above the surface",
    f"{SOURCE} -pml_H 2 -grid -1,1,0,3": "-pml_H 2 is below a point of -grid",
    f"{SOURCE} -pml_bc robin": "-pml_bc 'robin' is unknown",
    f"{SOURCE} -polarization x": "choose from te, tm",
    f"{SOURCE} -surface_type sin": "-surface_type 'sin' is unknown",
    f"{SOURCE} -surface_type none": "-surface_type",
    f"{SOURCE} -cell_type fem": "-cell_type",
    f"{SOURCE} -march_type newton": "-march_type",
    f"{SOURCE} -march_steps 2": "-march_steps",
    f"{SOURCE} -cell_points 100": "-cell_points is for -cell_type alpert",
    f"{SOURCE} -cell_type alpert -cell_order 8": "-cell_order",
    f"{SOURCE} -wavelenght 2": "-wavelenght is not an option",
    f"{SOURCE} -march_ksp_typ gmres": "-march_ksp_typ",
    f"{SOURCE} -surface_amplitude 1": "-surface_amplitude is not an option",
    f"{SOURCE} -defect_span 0,1": "-defect_span is not an option",
    f"{SOURCE} -power maybe": "-power",
    f"{SOURCE} -surface_type sine": "needs -surface_amplitude",
    f"{SOURCE} -surface_type fourier": "-surface_cos",
    f"{SOURCE} {BINARY} -surface_width 1.2": "-surface_width 1.2 must be less than the period",
    f"{SOURCE} {BINARY} -surface_depth -0.1": "-surface_depth must be positive or 0",
    f"{SOURCE} {BINARY} -cell_wall 0.125": "-cell_wall",
    f"{SOURCE} -surface_type sawtooth -surface_blaze 95": "-surface_blaze",
    f"{SOURCE} {POLYLINE} 0,0,1": "-surface_vertices needs pairs",
    f"{SOURCE} {POLYLINE} 0,0": "at least two points",
    f"{SOURCE} {POLYLINE} 0,0,0.7,0.5,0.7,0.2,0.1,0.4,1,0": "-surface_vertices: the curve crosses",
    f"{SOURCE} {POLYLINE} 0,0,0.5,0,0.5,-0.3,0.5,0,1,0": "doubles back at (0.5, -0.3), in or on the wall",
    f"{SOURCE} {POLYLINE} 0,0,2.2,0.5,1,0": "overhangs everywhere",
    f"{SOURCE} {POLYLINE} 0,0,1,0.25": "0.25 in x2; close it with -surface_close",
    f"{SOURCE} {POLYLINE} 0,0,0.5,0.1,0.9,0": "gap of 0.1 in x1",
    f"{SOURCE} {SINE} -defect_type flat -defect_span -0.25,0.5": "gap of 0.3; close it with -defect_close",
    f"{SOURCE} -defect_type flat -defect_span 1,0": "-defect_span",
    f"{SOURCE} -defect_type flat -defect_span 0,1,2": "-defect_span needs 2 numbers",
    f"{SOURCE} -defect_type polyline -defect_vertices 0,0,1,0 -defect_span 0,2": "span their own ends",
    f"{SOURCE} -surface_type file": "-surface_file",
    f"{SOURCE} -surface_type file -surface_file absent.txt": "absent.txt",
    f"{SOURCE} -probes absent.txt": "-probes",
    f"{SOURCE} -probes damaged.txt": "damaged.txt line 2",
    f"{SOURCE} -options_file absent.options": "absent.options",
    f"{SOURCE} -far_field 90": "-far_field",
    f"{SOURCE} -grid 1,0,0,1": "-grid",
    f"{SOURCE} -grid_points 0,5": "-grid_points",
    f"{SOURCE} -output absent/field.h5": "-output: cannot write absent/field.h5",
    f"{SOURCE} -output .": "-output: cannot write",
    f"{SOURCE} -output summary.json": "name the same file",
    f"{SOURCE} -probes good.txt -output good.txt": "name the same file",
    f"{SOURCE} -output ./summary.json": "name the same file",
    "-options_file good.options -output good.options": "name the same file",
    f"{SOURCE} -probes good.csv -sweep index -sweep_values 1,2 -output good.h5": "(see -csv) and -probes name the same",
    f"{SOURCE} -defect_type polyline -defect_vertices 0,0.2,0,-0.5,1,0": "gap of 0.2",
    f"{SOURCE} -sweep wavelength": "-sweep_values",
    f"{SOURCE} -sweep colour -sweep_values 1,2 -output s.h5": "-sweep colour",
    f"{SOURCE} -wavelength 1e-7": "GB of memory, past -memory_limit 8, because of the size of one period",
    f"{SOURCE} -cell_type alpert -cell_points 1000000": "-cell_points",
    f"{SOURCE} -defect_type flat -defect_span 0,1e5": "-defect_span",
    "-source 0,1e7": "or a plane wave for a source",
    "-source 0,1e6 -power": "-source",
    f"{SOURCE} -grid_points 40000,40000": "-grid",
    "-angle -80:80:1000 -far_field_fan 1000000": "the angles of the far field, for each incidence",
    f"{SOURCE} -spectrum_modes 50 -memory_limit 0.1": "-spectrum_modes",
    "-angle -80:80:1000 -decay_cells 1000000": "-decay_cells",
    "-angle -80:80:1000000 -memory_limit 1": "the number of incidences",
    f"{SOURCE} {BINARY} -surface_depth 5000": "all lengths in one unit",
    f"{SOURCE} -march_st_bogus": "-march_st_bogus is not an option",
    f"{SOURCE} -march_bogus_ksp_view": "-march_bogus_ksp_view is not an option",
    f"{SOURCE} -march_pc_type jacobi": "-march_pc_*",
    f"{SOURCE} -cell_pc_type jacobi": "-cell_pc_*",
    f"{SOURCE} -march_ksp_type gmres -march_pc_type none -march_ksp_rtol 1e-3": "-march_ksp_rtol",
    f"{SOURCE} -unit furlong": "-unit 'furlong' is unknown",
    f"{SOURCE} -probes good.txt -probes_columns 0,1": "-probes_columns needs two different",
    f"{SOURCE} -probes_columns 1,2": "-probes_columns is not an option",
    f"{SOURCE} {ROUGH} -surface_scale 0": "-surface_scale",
    f"{SOURCE} {ROUGH} -surface_scale 1,2,3": "-surface_scale needs one number or two",
    f"{SOURCE} {ROUGH} -surface_crop 5,6": "run from x1 = 0 to 1",
    f"{SOURCE} {ROUGH} -surface_periods 0": "-surface_periods",
    f"{SOURCE} -preview picture.jpg": "-preview picture.jpg must end in",
    f"{SOURCE} -sweep index -sweep_values 1,2 -csv /dev/null": "-csv /dev/null must be an ordinary file",
    f"{SOURCE} -memory_limit 1e-4": "-memory_limit",
    f"{SOURCE} {ROUGH} -memory_limit 0.3": "-surface_smooth",
    f"{SOURCE} {ROUGH} -surface_interpolation spline -surface_smooth 1e-6": "too tight",
}


@pytest.fixture(autouse=True)
def files():
    Path("good.txt").write_text("0 1\n")
    Path("good.csv").write_text("0.5,1\n")
    Path("good.options").write_text(SOURCE)
    Path("damaged.txt").write_text("0 1\n0.5\n1 1\n")
    Path("summary.json").write_text("earlier")
    heights = np.random.default_rng(0).normal(0, 1e-3, 2000)
    np.savetxt("rough.txt", np.column_stack([np.linspace(0, 1, 2001), [*heights, heights[0]]]))


def check_refusal(options, expected, ranks=1):
    before = {path: path.read_bytes() for path in Path().iterdir()}
    result = run(f"{options} -json summary.json", ranks)
    assert (result.returncode, result.stdout) == (1, "")
    assert result.stderr.startswith("periscat: ") and result.stderr.count("\n") == 1 and expected in result.stderr
    assert {path: path.read_bytes() for path in Path().iterdir()} == before


@pytest.mark.parametrize("options", REFUSALS)
def test_refusal(options):
    check_refusal(options, REFUSALS[options])


@pytest.mark.parametrize("options", ["-source 0,-1", f"{SOURCE} -probes damaged.txt",
                                     f"{SOURCE} -output absent/field.h5", f"{SOURCE} -options_file absent.options",
                                     f"{SOURCE} -cell_pc_type jacobi"])
def test_refusal_on_two_ranks(options):
    check_refusal(options, REFUSALS[options], ranks=2)
