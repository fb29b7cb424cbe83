"""Following a refusal's advice gives the structure that was meant, or another refusal."""
import json
import re
from pathlib import Path

import pytest

from problems import BINARY, SINE, error, listed
from support import run, solve, values

POINTS = [(0.2, 0.7), (-1.3, 0.9), (2.5, 0.8)]
LIT = "-wavelength 1.3 -angle 20 -tol 1e-5"
FILM = "-layer_materials 1.5 -layer_thicknesses 0.5 -substrate 1.2"
NOTCH = "-defect_type polyline -defect_vertices"
ROD = "-body1_type circle -body1_radius 0.1"


def refusal(options):
    result = run(f"{LIT} {options}")
    assert result.returncode == 1 and result.stderr.count("\n") == 1, result.stderr
    return result.stderr


def field(options):
    return values(solve(f"{LIT} {options}", POINTS)["probes"])


@pytest.mark.parametrize("slip, pattern, advice, meant", [
    (f"{FILM} -layer1_defect_type polyline -layer1_defect_vertices -0.3,-0.5,0,-0.7,0.3,-0.5", r"give (-.*)", "{}",
     f"{FILM} -layer1_defect_type polyline -layer1_defect_vertices -0.3,0,0,-0.2,0.3,0"),
    (f"{NOTCH} -0.3,0.1,0,-0.1,0.3,0.1", r"with (-defect_shift \S+),", "{}", f"{NOTCH} -0.3,0,0,-0.2,0.3,0"),
    (f"{NOTCH} -0.3,0.1,0,-0.1,0.3,0.1", r"give (-.*)", "{}", f"{NOTCH} -0.3,0,-0.3,0.1,0,-0.1,0.3,0.1,0.3,0"),
    (f"{NOTCH} -0.3,0,0.3,-0.2", r"with (-defect_close join)", "{}", f"{NOTCH} -0.3,0,0.3,-0.2,0.3,0"),
    (f"{NOTCH} -0.3,0,0,-0.3,0.3,-0.2", r"join or (tilt)", "-defect_close {}", f"{NOTCH} -0.3,0,0,-0.2,0.3,0"),
    (f"-junction_at 0 {NOTCH} -0.3,0,0.3,-0.2", r"with (-\S+ join) for a step", "{}", f"{NOTCH} -0.3,0,0.3,-0.2,0.3,0"),
    ("-surface_type polyline -surface_vertices -0.5,0,0.5,0.2", r"or (join) for a step", "-surface_close {}",
     "-surface_type polyline -surface_vertices -0.5,0,0.5,0.2,0.5,0"),
    ("-surface_type polyline -surface_vertices -0.5,0,0,0.3,0.5,0.2", r"(-surface_close tilt) for a slope", "{}",
     "-surface_type polyline -surface_vertices -0.5,0,0,0.2,0.5,0"),
    ("-surface_type file -surface_file swapped.csv", r"give (-.*)", "{}",
     "-surface_type polyline -surface_vertices -0.5,0,0,0.2,0.5,0"),
    (f"{SINE} -substrate 0.2-3i", r"give (\S+)", "-substrate {}", f"{SINE} -substrate 0.2+3i"),
    (f"{SINE} -substrate eps:-4-1i", r"give (\S+)", "-substrate {}", f"{SINE} -substrate eps:-4+1i"),
    (f"{SINE} -substrate -4", r"give (\S+)", "-substrate {}", f"{SINE} -substrate 2i"),
    (f"{SINE} -substrate gold", r"with (-unit), such as nm or (um)", "{} {}", f"{SINE} -substrate au -unit um"),
    (f"{ROD} -body1_material 2 -body1_center 0,0.3 -body1_missing 0", r"needs (-\S+)", "{}",
     f"{ROD} -body1_material 2 -body1_center 1,0.3 -body1_periodic -body1_missing -1")], ids=lambda text: text[:60])
def test_advice_gives_what_was_meant(slip, pattern, advice, meant):
    Path("swapped.csv").write_text("y,x\n0,-0.5\n0.2,0\n0,0.5\n")
    followed = advice.format(*re.search(pattern, refusal(slip)).groups())
    assert error(field(f"{slip} {followed}"), field(meant)) < 2e-5


@pytest.mark.parametrize("slip, pattern, followed", [
    ("-defect_type bump -defect_height 0.1 -defect_shift 1,0", "use -defect_span",
     "-defect_type bump -defect_height 0.1 -defect_span 0.5,1.5"),
    (f"{NOTCH} -0.3,0,0,-0.2,0.3,0 -defect_span 0.7,1.3", "move them with -defect_shift",
     f"{NOTCH} -0.3,0,0,-0.2,0.3,0 -defect_span 0.7,1.3 -defect_shift 1,0"),
    (f"{ROD} -body1_material impedance:1 -body1_center 0,0.1", "leave a gap of 0.001",
     f"{ROD} -body1_material impedance:1 -body1_center 0,0.101"),
    ("-cover fluid:343:1.2 -substrate fluid:1500:1000+10i", "an imaginary part of -7.54 or less",
     "-cover fluid:343:1.2 -substrate fluid:1500-7.54i:1000+10i"),
    ("-cover fluid:343:1.2 -polarization hard", "give the material rigid", "-cover fluid:343:1.2 -substrate rigid"),
    ("-substrate eps:-2:mu:-1.5", "make it a thick layer", "-layer_materials eps:-2:mu:-1.5 -layer_thicknesses 2"),
    ("-substrate 1 -defect_sheet 1", "-defect_type flat and -defect_span",
     "-substrate 1 -defect_sheet 1 -defect_type flat -defect_span 0,0.5"),
    (f"{SINE} -substrate eps:-1 -polarization tm", "add loss", f"{SINE} -substrate eps:-1+0.5i -polarization tm"),
    (f"{SINE} -substrate 1.5 -cell_type alpert", "leave it out", f"{SINE} -substrate 1.5"),
    (f"{SINE} -march_steps 1 -defect_type flat", "raise -march_steps", f"{SINE} -march_steps 30 -defect_type flat"),
    ("-junction_at 0 -junction_surface_type sine -junction_surface_amplitude 0.1 -power", "use -flux_through",
     "-junction_at 0 -junction_surface_type sine -junction_surface_amplitude 0.1 -flux_through -1,1,1,1"),
    (f"{SINE} -beam_waist 1e12", "leave it out", SINE),
    (f"{BINARY} -defect_type sine -defect_amplitude 0.1 -defect_close join -defect_count 10000000", "see -junction_at",
     f"{BINARY} -junction_at 0.5 -junction_surface_type sine -junction_surface_amplitude 0.1")],
    ids=lambda text: text[-40:])
def test_advice_in_words_leads_to_a_result(slip, pattern, followed):
    assert pattern in refusal(slip)
    assert solve(f"{LIT} {followed}", POINTS)["error_estimate"] <= 1e-5


SLAB = "-index 1.444 -layer_materials 2.85 -layer_thicknesses 0.3 -substrate 1.444 -wavelength 1.55 -mode 0 -tol 1e-4"
WIDER = "-junction_surface_shift 0,0.1 -junction_layer_thicknesses 0.4"


def taper(bottom=-0.1):
    return f"{SLAB} {WIDER} {NOTCH} -0.5,0,0.5,0.1 -layer1_defect_type polyline -layer1_defect_vertices " \
           f"-0.5,0,0.5,{bottom}"


@pytest.fixture(scope="module")
def through_the_taper():
    """With the joint at the taper's end, only the left side's level counts."""
    return values(solve(f"{taper()} -junction_at 0.5")["transmitted_modes"])


@pytest.mark.parametrize("options, said", [
    ("-junction_at 0", "measured from the left side's level"), ("-junction_at -0.5", "from the left side's level"),
    ("-junction_at 0 -junction_layer1_defect_close join", "has no effect"),
    ("-junction_at 0.2 -junction_layer1_defect_shift 0,0.1", "")])
def test_a_taper_is_the_same_wherever_its_joint_lies(through_the_taper, options, said):
    result = run(f"{taper()} {options} -json taper.json")
    found = values(json.loads(Path("taper.json").read_text())["transmitted_modes"])
    assert error(found, through_the_taper) < 2e-4 and abs(found[1]) < 1e-4  # it is symmetric, and mode 1 is odd
    assert said in result.stdout + result.stderr and ("left side's level" in result.stdout) == bool(said)


def test_a_taper_that_is_closed_by_steps_is_warned_of():
    """Leaving the option out gives the taper of the test above."""
    result = run(f"{taper()} -junction_at 0 -layer1_defect_close join")
    assert result.returncode == 0 and "with -layer1_defect_close" in result.stderr and "at the joint" in result.stderr
    assert not run(f"{taper()} -junction_at 0").stderr


def test_a_taper_that_closes_from_neither_level_is_told_its_end():
    message = run(f"{taper(-0.17)} -junction_at 0").stderr
    assert message.endswith("its end is at -0.17, and from the left side's level it should be at -0.1\n")


@pytest.mark.parametrize("slip", ["-layer1_defect_close tilt", "-layer1_defect_shift 0,0.1"], ids=["tilt", "right"])
def test_a_taper_is_not_advised_to_take_a_step(slip):
    """That would leave a second step at the joint. The advice leads to the taper of the tests above."""
    result = run(f"{taper()} -junction_at 0 {slip}")
    assert result.returncode == 1 and "from the left side's level" in result.stderr and " join " not in result.stderr


def test_a_taper_in_absolute_heights_is_told_its_shift(through_the_taper):
    drawn = taper(-0.4).replace("-0.5,0,0.5,-0.4", "-0.5,-0.3,0.5,-0.4") + " -junction_at 0"
    advice = re.search(r"give (-layer1_defect_shift \S+)", run(drawn).stderr)[1]
    assert error(values(solve(f"{drawn} {advice}")["transmitted_modes"]), through_the_taper) < 2e-4


def test_a_box_across_a_joint_keeps_each_sides_level():
    """From the left's level its right end would close, by chance."""
    box = f"{SLAB} -junction_at 0 -junction_layer_thicknesses 0.4 -layer1_defect_type"
    stated = solve(f"{box} flat -layer1_defect_span -0.3,0.3 -layer1_defect_shift 0,-0.1 -layer1_defect_close join")
    drawn = solve(f"{box} polyline -layer1_defect_vertices -0.3,0,-0.3,-0.1,0.3,-0.1,0.3,0")
    assert error(values(stated["transmitted_modes"]), values(drawn["transmitted_modes"])) < 2e-4


WAFER = f"{BINARY} -wavelength 0.633 -orders_only -layer_materials 1.46 -substrate 1"
LONG = [(x1, 0.1 * (x1 % 2)) for x1 in range(401)]


@pytest.mark.parametrize("options, cause", [
    ("-defect_type file -defect_file long.txt -memory_limit 0.01", "from x1 = 0 to 400, of -defect_file"),
    ("-layer_materials 2 -layer_thicknesses 0.3 -surface_shift 0,500 -memory_limit 0.01", "of -surface_shift"),
    ("-body1_type rectangle -body1_size 2000,0.2 -body1_material 2 -body1_center 0,1 -memory_limit 0.01",
     "-body1_type"),
    (f"{SINE} -defect_type flat -defect_span 0,1e4 -memory_limit 0.01", "of -defect_span"),
    (f"{SINE} {ROD} -body1_material 2 -body1_center -300,1 -junction_at 3 -memory_limit 0.005",
     "of -body1_center and -junction_at"),
    (f"{WAFER} -layer_thicknesses 5000 -derivatives surface_depth",
     "layer 1 of -layer_thicknesses, which is 1.15e+04 wavelengths thick"),
    (f"{SINE} {ROD} -body1_material 2 -body1_center 0,3000", "the body of -body1_type"),
    (f"{SINE} -flux_through 0,1,0,1e5", "of -flux_through"), (f"{SINE} -pml_H 1e5", "of -pml_H"),
    (f"{FILM} -layer1_type sine -layer1_amplitude 3000 -layer_thicknesses 1", "the shape of -layer1_type")])
def test_a_refusal_for_memory_names_only_options_that_were_given(options, cause):
    Path("long.txt").write_text("".join(f"{listed(point)}\n" for point in LONG))
    blame = refusal(options).partition("because of")[2].partition("; -tol")[0]
    assert cause in blame and set(re.findall(r"(?<= )-[a-z]\w+", blame)) <= set(options.split())


def test_a_refusal_for_memory_names_a_tolerance_that_fits():
    options = f"{BINARY} -defect_type flat -memory_limit 0.01"
    advice = re.search(r"; (-tol \S+) would need", refusal(f"{options} -tol 1e-12"))[1]
    assert solve(f"{LIT} {options} {advice}")["error_estimate"] <= float(advice.split()[1])
    assert "-tol" not in refusal(f"{options} -memory_limit 1e-5")
