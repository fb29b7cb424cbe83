"""A missing row in a lattice of rods: the order of its stopped modes, and modes that are chosen by their index."""
import numpy as np
import pytest

from problems import error
from support import run, solve, values

SLAB = "-layer_materials 2 -layer_thicknesses 0.6 -substrate 1.45 -tol 1e-3"
NOTCH = "-body1_type rectangle -body1_size 0.2,0.2 -body1_center 0,-0.1 -body1_material 1"


def rods(rows, material="eps:12", wavelength=1 / 0.35):
    heights = [height for height in range(-rows, rows + 1) if height]
    bodies = " ".join(f"-body{i}_type circle -body{i}_radius 0.2 -body{i}_material {material} -body{i}_periodic "
                      f"-body{i}_center 0,{height}" for i, height in enumerate(heights, 1))
    return f"{bodies} -substrate 1 -period 1 -wavelength {wavelength} -tol 1e-3"


@pytest.mark.parametrize("material", ["eps:12", "3.4641+1e-9i"])
def test_stopped_modes_at_the_edge_of_the_zone_need_no_refinement(material):
    summary = solve(f"{rods(2, material)} -modes")
    assert [mode["kind"] for mode in summary["modes"]] == 4 * ["stopped"] + ["leaky"]
    assert summary["discretisation"]["refinements"] == 0 and summary["error_estimate"] < 1e-4
    assert all(abs(mode["bloch_wavenumber"] - np.pi) < 1e-6 for mode in summary["modes"][:4])
    attenuations = [mode["attenuation"] for mode in summary["modes"][:4]]
    assert attenuations == sorted(attenuations) or "i" in material


def test_the_refusal_of_a_stopped_mode_leads_to_the_guided_one():
    guide = rods(3, wavelength=2.6)
    refusal = run(f"{guide} -mode 0")
    assert refusal.returncode and "-mode 0 is in a stop band" in refusal.stderr
    summary = solve(f"{guide} {refusal.stderr[refusal.stderr.index('-mode_near'):]}")
    number = summary["mode"]
    assert number > 0 and f"is number {number}:" in refusal.stderr
    assert abs(summary["transmitted_modes"][number]["efficiency"] - 1) < 1e-3


def test_an_index_stands_for_the_nearest_mode():
    requests = f"{SLAB} {NOTCH} -mode_side both -power -derivatives wavelength"
    numbered = solve(f"{requests} -mode 1,0")
    indices = [numbered["modes"][number]["effective_index"] + 0.02 for number in (1, 0)]
    near = solve(f"{requests} -mode_near {indices[0]},{indices[1]}")
    assert [incidence["mode"] for incidence in near["incidences"]] == [1, 0, 1, 0]
    assert error(values(near["scattering_matrix"]), values(numbered["scattering_matrix"])) < 1e-12
    assert near["incidences"] == numbered["incidences"]
    assert near["parameters"]["mode_near"] == 2 * indices and "mode" not in near["parameters"]
    assert "mode_near" not in numbered["parameters"]


def test_each_side_of_a_junction_has_its_own_nearest_mode():
    junction = f"{SLAB} -junction_at 0 -junction_layer_thicknesses 1.2 -mode_near 1.6 -mode_side both"
    summary = solve(junction)
    for incidence, name in zip(summary["incidences"], ["modes", "junction_modes"], strict=True):
        assert incidence["mode"] == np.argmin([abs(mode["effective_index"] - 1.6) for mode in summary[name]])
    assert summary["incidences"][0]["mode"] != summary["incidences"][1]["mode"]


def test_touchstone_names_the_index(tmp_path):
    sweep = "-unit um -sweep wavelength -sweep_values 1,1.01"
    result = run(f"{SLAB} -mode_near 1.9 {sweep} -touchstone a.s1p", cwd=tmp_path)
    assert result.returncode == 0, result.stderr
    assert "! Port 1: mode near the index 1.9 on the left" in (tmp_path / "a.s1p").read_text()


@pytest.mark.parametrize("options, message", [
    ("-mode_near 1.5 -mode 0", "-mode_near stands in place of -mode"),
    ("-mode_near 1.5 -angle 0", "give only one of"),
    ("-mode_near -1.5", "-mode_near needs the modulus"),
    ("-mode_near 1.5 -tol 1e-3", "-mode_near 1.5: the structure guides 0 modes"),
    (f"{rods(2)} -mode_near 0.6", "see with -modes whether the mode that you want leaks"),
], ids=["number", "wave", "negative", "none", "leaky"])
def test_refusals(options, message):
    result = run(options)
    assert result.returncode and message in result.stderr
