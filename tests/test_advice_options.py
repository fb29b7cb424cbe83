"""Advice on the incidence, the requests and the method leads to a closed form, or to the same problem stated anew."""
import re
from pathlib import Path

import numpy as np
import pytest
from scipy.optimize import brentq

import periscat
from advice import K, POINTS, TOLERANCE, WAVELENGTH, field, refused, solved, source_on_mirror, wave_on_mirror
from problems import error
from support import run

SOURCE, WAVE = "-source 0,1", "-angle 20"
OF_SOURCE, OF_WAVE = source_on_mirror(), wave_on_mirror(20)
BESIDE = "-junction_at 0 -junction_period 0.7"  # a junction of two flat mirrors
GMRES = "-march_ksp_type gmres -march_pc_type none -march_ksp_rtol"
AXIAL = np.concatenate([source_on_mirror(k=0.8 * K), np.zeros(len(POINTS))])  # of -axial_index 0.6


def fresnel(index):
    """The reflection at normal incidence, in TE."""
    return [(1 - index) / (1 + index)]


ADVICE = [
    # the incidence
    ("", "nothing is incident: give -source x1,x2", SOURCE, OF_SOURCE),
    (f"{SOURCE} {WAVE}", "give only one of -source", WAVE, OF_WAVE),
    ("-theta 20", "for degrees from the normal use -angle", WAVE, OF_WAVE),
    ("-theta 1.5 -from_below -substrate 1", "a -theta from below is negative", "-theta -1.5 -substrate 1",
     np.exp(1j * K * POINTS @ [np.cos(1.5), np.sin(1.5)])),
    ("-angle 0 -from_below", "needs a -substrate with a real index", "-angle 0 -from_below -substrate 1.5",
     1.2 * np.exp(1j * K * POINTS[:, 1])),
    (f"{SOURCE} -polarization h", "choose from te, tm", f"{SOURCE} -polarization tm", source_on_mirror(1)),
    (f"{SOURCE} -jones 0,1", "for a source, a mode or a resonance give -polarization", f"{SOURCE} -polarization tm",
     source_on_mirror(1)),
    (f"{WAVE} -jones 1,0 -polarization tm", "give only one of -jones and -polarization", f"{WAVE} -polarization tm",
     wave_on_mirror(20, 1)),
    (f"{SOURCE} -azimuth 30", "for a source, a mode or a resonance give -axial_index",
     f"{SOURCE} -axial_index 0.6", AXIAL),
    (f"{SOURCE} -axial_index 1", "in every medium; change -axial_index", f"{SOURCE} -axial_index 0.6", AXIAL),
    (f"{SOURCE} -axial_index 0.6 -cell_type alpert", "with k3 = 0; leave it out", f"{SOURCE} -axial_index 0.6", AXIAL),
    (f"{SOURCE} -axial_index 0.6 -pml_bc neumann", "grooves; leave it out", f"{SOURCE} -axial_index 0.6", AXIAL),
    # the requests
    (f"{WAVE} -mode_planes 0,1", "needs -mode, -modes or a beam", f"{WAVE} -mode_planes 0,1 -modes", OF_WAVE),
    (f"{SOURCE} -orders_only", "needs plane waves: -angle", "-angle 0 -orders_only", [-1]),
    (f"{WAVE} -orders_only -far_field 1", "leave out one of them", f"{WAVE} -far_field 1", OF_WAVE),
    (f"{WAVE} -orders_only -output_operators", "leave out one of them", f"{WAVE} -orders_only", [-1]),
    (f"{WAVE} {BESIDE} -far_field_fan 3 -angle 0", "change -far_field_fan by one",
     f"{BESIDE} -far_field_fan 4 -angle 0", wave_on_mirror(0)),
    # materials
    ("-angle 0 -orders_only -substrate 1e9", "beyond that, give conductor",
     "-angle 0 -orders_only -substrate conductor", fresnel(1e9)),
    ("-angle 0 -orders_only -substrate glass", "give conductor, an index such as 1.5 or 0.22.6.71i",
     "-angle 0 -orders_only -substrate 0.22+6.71i", fresnel(0.22 + 6.71j)),
    ("-angle 0 -orders_only -substrate eps:", "as in eps:-33.2.1.2i", "-angle 0 -orders_only -substrate eps:-33.2+1.2i",
     fresnel(np.sqrt(-33.2 + 1.2j))),
    ("-angle 0 -orders_only -layer_materials 2", "-layer_thicknesses must give one for each",
     f"-angle 0 -orders_only -layer_materials 2 -layer_thicknesses {WAVELENGTH / 8}", [1]),
    ("-angle 0 -orders_only -layer_materials 2 -layer_thicknesses 1,1", "needs one for each of the 1",
     f"-angle 0 -orders_only -layer_materials 2 -layer_thicknesses {WAVELENGTH / 4}", [-1]),
    # the method
    (f"{SOURCE} -cell_points 40", "is for -cell_type alpert", f"{SOURCE} -cell_points 40 -cell_type alpert", OF_SOURCE),
    (f"{SOURCE} -cell_pc_type jacobi", "leave those options out", SOURCE, OF_SOURCE),
    (f"{SOURCE} {GMRES} 0.1", "tighten -march_ksp_rtol", f"{SOURCE} {GMRES} 1e-10",
     OF_SOURCE),
    (f"{SOURCE} -spectrum -march_eps_type power -march_eps_max_it 1", "or use -march_eps_type lapack",
     f"{SOURCE} -spectrum -march_eps_type lapack -march_eps_max_it 1", OF_SOURCE),
    ("-source 0, 1", "lists take commas and no spaces", SOURCE, OF_SOURCE),
    ("lit.options", "a file of options takes -options_file", "-options_file lit.options", OF_SOURCE),
    ("-options_file bare.options", "a name starts with a dash, a list takes commas", "-options_file lit.options",
     OF_SOURCE)]


@pytest.mark.parametrize("slip, said, followed, expected", ADVICE, ids=[row[1] for row in ADVICE])
def test_advice_leads_to_a_closed_form(slip, said, followed, expected):
    Path("lit.options").write_text(f"{SOURCE}\n")
    Path("bare.options").write_text("source 0,1\n")
    refused(slip, said)
    assert error(field(followed), expected) < TOLERANCE


@pytest.mark.parametrize("slip, said, followed, said_next", [
    (f"{WAVE} -dipole 1", "-dipole needs -source", f"{WAVE} -dipole 1 {SOURCE}", "give only one of"),
    (f"{SOURCE} -beam_focus 0,1", "needs -beam_waist", f"{SOURCE} -beam_focus 0,1 -beam_waist 2", "needs -angle"),
    (f"{SOURCE} -beam_waist 2", "needs -angle", f"{SOURCE} -beam_waist 2 {WAVE}", "give only one of"),
    (f"{WAVE} -mode_side right", "goes with -mode", "-mode 0 -mode_side right", "guides 0 modes"),
    (f"-mode 0 {BESIDE} -junction_mode 0", "goes with -mode_side both",
     f"-mode 0 {BESIDE} -junction_mode 0 -mode_side both", "guides 0 modes")], ids=lambda text: text[-30:])
def test_advice_leads_to_another_refusal(slip, said, followed, said_next):
    refused(slip, said)
    refused(followed, said_next)


def test_a_plane_wave_takes_an_azimuth_for_an_axial_index():
    refused("-angle 30 -axial_index 0.5", "for a plane wave or a beam give -azimuth")
    assert error(np.abs(field("-angle 30 -azimuth 90 -polarization tm")[:len(POINTS)]),
                 np.cos(np.radians(30)) * np.abs(wave_on_mirror(30))) < TOLERANCE


def test_a_source_at_its_mediums_axial_index():
    refused(f"{SOURCE} -axial_index 1 -layer_materials 1.2 -layer_thicknesses 0.1", "then infinite; change it")
    assert error(field(f"{SOURCE} -axial_index 0.6 -layer_materials 1.2 -layer_thicknesses 1e-5"), AXIAL) < TOLERANCE


def test_several_axial_indices_have_no_one_spectrum():
    refused("-angle 20 -azimuth 0,30 -spectrum", "give one of each")
    assert error(field("-angle 20 -azimuth 0 -spectrum")[:len(POINTS)], OF_WAVE) < TOLERANCE


def test_a_far_probe_is_told_of_the_far_field():
    refused(SOURCE, "so far out, use -far_field", probes=[(0, 1e7)])
    far = 0.25j * np.sqrt(2 / (np.pi * K)) * np.exp(-0.25j * np.pi) * -2j * np.sin(K)
    assert error(solved(f"{SOURCE} -far_field {np.pi / 2}").far_field.value, [far]) < TOLERANCE


def test_a_beam_on_a_junction_is_told_of_probes():
    beam = "-angle 0 -beam_waist 6"
    refused(f"{beam} {BESIDE} -far_field 1", "use -probes")
    assert error(field(f"{beam} {BESIDE}"), field(beam)) < 2 * TOLERANCE


def test_a_beam_is_told_to_come_nearer():
    refused("-angle 0 -beam_waist 6 -beam_focus 300,0 -memory_limit 0.002", "bring -beam_focus, .* nearer")
    assert error(field("-angle 0 -beam_waist 300 -beam_focus 0,1 -memory_limit 0.002"),
                 wave_on_mirror(0) * np.exp(1j * K)) < TOLERANCE


SLAB = "-layer_materials 2 -layer_thicknesses 0.8 -substrate 1"


def slab_index(on_mirror=False):
    """Of the one mode that SLAB guides in TE, in free space or on a conductor."""
    def mismatch(index):
        inside, outside = K * np.sqrt(4 - index**2), K * np.sqrt(index**2 - 1)
        return 0.8 * inside - np.arctan2(outside, inside) - (np.pi / 2 if on_mirror else np.arctan2(outside, inside))
    return brentq(mismatch, 1, 2)


@pytest.mark.parametrize("slip, said", [("-mode 3", "guides 1 mode, .* -modes lists those"),
                                        ("-mode 3 -pml_L 2", "leave those to the solver")])
def test_a_mode_that_is_not_there(slip, said):
    refused(f"{SLAB} {slip}", said, probes=None)
    modes = solved(f"{SLAB} -modes", probes=None).modes
    assert [mode.effective_index for mode in modes] == pytest.approx([slab_index()], rel=TOLERANCE)


def test_a_mode_in_a_stop_band_comes_in_along_a_flat_guide():
    """The grating has no end, so nothing passes."""
    grooves = "-{0}period 0.95 -{0}surface_type sine -{0}surface_amplitude 0.2"
    refused(f"{SLAB} -mode 0 {grooves.format('')}", "send it in along a flat guide, with -junction_at", probes=None)
    result = solved(f"{SLAB} -mode 0 -junction_at 0 {grooves.format('junction_')}", probes=None)
    assert result.transmitted_modes.efficiency.sum() < TOLERANCE and 0.5 < result.reflected_modes.efficiency[0] < 1


def test_a_leaky_mode_has_no_power_balance():
    """Over no length, all of it passes."""
    leaky = "-layer_materials 2,1 -layer_thicknesses 0.8,2.5 -substrate 2 -mode 0"
    refused(f"{leaky} -power", "leave out -power", probes=None)
    passed = solved(f"{leaky} -mode_planes 0,0", probes=None).transmitted_modes
    assert passed.efficiency[0] == pytest.approx(1, TOLERANCE)


def fails_without_loss(options, said):
    """The spectral radius is 1 but for rounding, which decides between a refusal and a missed tolerance."""
    with pytest.raises((periscat.Error, periscat.AccuracyWarning), match=f"{said}|misses -tol"):
        solved(options)


@pytest.mark.parametrize("march, said", [("doubling", "raise -pml_S, or leave"), ("spectral", "or raise a -pml_S")])
def test_a_pml_that_absorbs_nothing_is_raised(march, said):
    options = f"{SOURCE} -wavelength 1.1 -pml_L 1 -march_type {march}"
    fails_without_loss(f"{options} -pml_S 1e-30 -tol 1e-11", said)
    assert error(field(f"{options} -pml_S 4"), source_on_mirror(k=2 * np.pi / 1.1)) < TOLERANCE


def test_doubling_on_a_guide_is_told_of_the_spectral_march():
    doubling = f"{SOURCE} {SLAB} -substrate conductor -tol 1e-8 -march_type doubling"
    fails_without_loss(f"{doubling} -cell_ksp_type gmres -cell_ksp_rtol 1e-3", "or leave out -cell_ksp_")
    fails_without_loss(doubling, "use -march_type spectral")
    found = solved(f"{doubling} -march_type spectral -tol 1e-3 -modes").modes
    assert [mode.effective_index for mode in found] == pytest.approx([slab_index(on_mirror=True)], rel=TOLERANCE)


GLASS = "-angle 0 -orders_only -tol 1e-3 -substrate 1.5"


def reflectances():
    return np.genfromtxt("table.csv", delimiter=",", names=True)["orders_0_efficiency"]


def test_a_sweep_is_advised_step_by_step():
    options = GLASS
    for added, said in [("-sweep Index!", "-sweep and -sweep_values go together"),
                        ("-sweep_values 1,3", "-sweep needs -output, -csv or -json"),
                        ("-csv table.csv", "an option that takes a number, such as wavelength")]:
        options += f" {added}"
        assert said in run(options).stderr
    refused(f"{GLASS} -csv table.csv", "needs -sweep")
    assert run(f"{options} -sweep index").returncode == 0
    assert reflectances() == pytest.approx([1 / 25, 1 / 9], TOLERANCE)


def test_a_touchstone_file_is_advised_step_by_step():
    """The slab is even, so it reflects nothing."""
    options = f"{SLAB} -tol 1e-3 -touchstone slab.s2p -angle 0"
    refused(options, "-touchstone needs -sweep wavelength")
    options += f" -sweep wavelength -sweep_values {WAVELENGTH}"
    assert "and -unit" in run(options).stderr
    options += " -unit um"
    assert "needs -mode" in run(options).stderr
    options = options.replace("-angle", "-mode")
    suffix = re.search(r"must end in (\.s\dp)", run(options).stderr)[1]
    assert run(options.replace(".s2p", suffix)).returncode == 0
    assert np.abs(np.loadtxt(f"slab{suffix}", comments=("!", "#"))[1:]).max() < TOLERANCE


def test_the_help_has_what_was_misspelt():
    refused(f"{GLASS} -wavelenght 2", "did you mean -wavelength")
    refused(f"{GLASS} -lambda 2", "see -help")
    assert "see -help" in run(f"{GLASS} -sweep wavelenght -sweep_values 1,2 -csv table.csv").stderr
    assert re.search("-wavelength:? <", run(f"{GLASS} -help").stdout)
