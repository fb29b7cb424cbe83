"""The models of Drude and Lorentz, against Fresnel's and Airy's formulas, and what is refused of them."""
import csv
import re

import numpy as np
import pytest
from scipy.constants import c, e, h
from scipy.optimize import newton
from scipy.special import h1vp, hankel1, jv, jvp

import periscat
from differences import mismatches
from support import run, solve, values

ENERGY = 1e6 * h * c / e / (2 * np.pi)  # in eV, of k0 = 1/um
METAL, GLASS, FIT = "drude:3.7:9:0.07", "lorentz:2:4:3:0.1", "drude:5:8.9:0.06:1.1:2.9:0.6:0.3:4.3:1.2"


def permittivity(text, k0, loss=1):
    """`loss` scales the continuation of its imaginary part on the real axis."""
    stem, *words = text.split(":")
    background, *rest = map(float, words)
    terms = [(rest.pop(0)**2, 0, rest.pop(0))] if stem == "drude" else []
    terms += [(weight * line**2, line, damping) for weight, line, damping in zip(*3 * [iter(rest)])]
    w = ENERGY * k0
    own, mirror = (background + sum(top / (line**2 - w**2 - sign * damping * w) for top, line, damping in terms)
                   for sign in (1j, -1j))
    return (own + mirror) / 2 + loss * (own - mirror) / 2


def fresnel(text, wavelength, angle=0, polarization="te"):
    """The reflectance."""
    below, along = permittivity(text, 2 * np.pi / wavelength), np.sin(np.radians(angle))
    upper, lower = np.sqrt(1 - along**2), np.sqrt(below - along**2) / (below if polarization == "tm" else 1)
    return abs((upper - lower) / (upper + lower))**2


def airy_pole(film, thickness, wavelength, below=lambda k0: 1, alpha=0, polarization="te"):
    """The root of Airy's denominator near this wavelength. Both permittivities are functions of k0."""
    def denominator(k0):
        media = np.array([film(k0), 1, below(k0)])
        betas = np.sqrt(media * k0**2 - alpha**2 + 0j)
        betas = np.where(betas.real + betas.imag > 0, betas, -betas)
        inner, up, down = betas / (media if polarization == "tm" else 1)
        phase = betas[0] * thickness
        return (up + down) * np.cos(phase) - 1j * (inner + up * down / inner) * np.sin(phase)
    return newton(denominator, 2 * np.pi / wavelength, x1=2 * np.pi / wavelength * (1 - 0.01j), tol=1e-13)


def model(text, loss=1):
    return lambda k0: permittivity(text, k0, loss)


def assert_poles(options, exact):
    summary = solve(f"-unit um {options} -tol 1e-10")
    assert summary["outcome"] == "met" and summary["unsearched"] == []
    assert values(summary["resonances"]) == pytest.approx(exact, rel=1e-10)


@pytest.mark.parametrize("text, polarization, unit, scale", [
    (METAL, "te", "um", 1), (METAL, "tm", "nm", 1000), (FIT, "tm", "um", 1), (GLASS, "te", "um", 1),
    ("drude:1:9:0", "tm", "um", 1)])
def test_fresnel(text, polarization, unit, scale):
    summary = solve(f"-unit {unit} -wavelength {0.6 * scale} -period {0.2 * scale} -substrate {text} -angle 40 "
                    f"-polarization {polarization} -tol 1e-9")
    part = summary["parts"][-1]
    assert summary["orders"][0]["efficiency"] == pytest.approx(fresnel(text, 0.6, 40, polarization), abs=1e-9)
    assert complex(part["n"], part["k"])**2 == pytest.approx(permittivity(text, 2 * np.pi / 0.6), rel=1e-14)
    assert part["material"] == text and set(part) == {"name", "material", "n", "k"}


def test_lists_junctions_and_the_report():
    result = run(f"-unit um -wavelength 0.6 -period 0.2 -substrate 1.5 -layer_materials {GLASS},{FIT} -angle 0 "
                 f"-layer_thicknesses 0.05,0.02 -junction_at 0 -junction_layer1_material {METAL} -tol 1e-2")
    assert result.returncode == 0 and "read as" not in result.stdout
    for name, text in ("layer1", GLASS), ("layer2", FIT), ("junction_layer1", METAL):
        shown = re.search(rf" {name}: index (\S+)i, .*from {text}\n", result.stdout)[1]
        assert complex(f"{shown}j")**2 == pytest.approx(permittivity(text, 2 * np.pi / 0.6), rel=1e-8)


def test_an_adaptive_sweep_through_an_absorption_line():
    result = run(f"-unit um -period 0.1 -substrate {FIT} -angle 0 -tol 1e-5 -sweep wavelength "
                 "-sweep_values 0.35:0.6:101 -sweep_adaptive -csv sweep.csv")
    assert result.returncode == 0, result.stderr
    with open("sweep.csv", newline="") as file:
        rows = [(float(row["wavelength"]), float(row["orders_0_efficiency"])) for row in csv.DictReader(file)]
    wavelengths, found = np.transpose(rows)
    assert len(rows) == 101 and found == pytest.approx(fresnel(FIT, wavelengths), abs=1e-4)


def test_the_derivative_in_the_wavelength():
    errors, missing = mismatches(f"-unit um -wavelength 0.6 -period 0.3 -layer_materials {GLASS} -substrate {FIT} "
                                 "-layer_thicknesses 0.1 -angle 20 -polarization tm", "wavelength", step=1e-4)
    assert not missing and max(errors.values()) < 1e-6


def test_the_poles_of_a_lorentz_film():
    assert_poles(f"-layer_materials {GLASS} -layer_thicknesses 0.3 -substrate 1 -resonances 0.47,0.55 -resonance_q 8",
                 [airy_pole(model(GLASS), 0.3, wavelength) for wavelength in (0.53, 0.48)])


def test_the_plasmon_of_a_drude_half_space_under_a_film():
    assert_poles(f"-layer_materials 1.5 -layer_thicknesses 0.02 -substrate {METAL} -polarization tm "
                 "-bloch_wavenumber 12 -resonances 0.57,0.62 -resonance_q 20",
                 [airy_pole(lambda k0: 2.25, 0.02, 0.6, model(METAL), 12, "tm")])


def test_a_pole_over_a_lorentz_half_space():
    below = "lorentz:1:1.2:6:0.05"
    assert_poles(f"-layer_materials 3 -layer_thicknesses 0.4 -substrate {below} -resonances 0.58,0.62 -resonance_q 5",
                 [airy_pole(lambda k0: 9, 0.4, 0.6, model(below))])


def test_both_sides_of_the_light_line_of_a_lorentz_half_space():
    below = "lorentz:1:1.2:4:0"
    assert_poles(f"-layer_materials 3 -layer_thicknesses 0.5 -substrate {below} -bloch_wavenumber 16 "
                 "-resonances 0.54,0.75 -resonance_q 8",
                 [airy_pole(lambda k0: 9, 0.5, wavelength, model(below), 16) for wavelength in (0.72, 0.617)])


def test_the_dipole_plasmon_of_a_drude_wire():
    wire, radius = "drude:1:3:0.03", 0.03

    def denominator(k0):
        n, x = np.sqrt(permittivity(wire, k0)), k0 * radius
        return jvp(1, n * x) * hankel1(1, x) / n**2 - jv(1, n * x) * h1vp(1, x) / n

    assert_poles(f"-substrate 1 -polarization tm -body1_type circle -body1_radius {radius} -body1_material {wire} "
                 "-resonances 0.604,0.62 -resonance_q 5", 2 * [newton(denominator, 10.3, x1=10.3 - 0.1j, tol=1e-13)])


def test_the_absorbed_share_and_the_derivative_of_a_pole():
    def pole(thickness=0.3, loss=1):
        return airy_pole(model(GLASS, loss), thickness, 0.53)

    summary = solve(f"-unit um -layer_materials {GLASS} -layer_thicknesses 0.3 -substrate 1 -resonances 0.51,0.55 "
                    "-resonance_q 8 -power -derivatives layer_thicknesses -tol 1e-7")
    share = (pole(loss=1.001) - pole(loss=0.999)).imag / (0.002 * pole().imag)
    assert summary["resonances"][0]["share_absorbed"] == pytest.approx(share, rel=1e-3)
    assert values(summary["derivatives"][0]["resonances"]) == pytest.approx([(pole(0.30001) - pole(0.29999)) / 2e-5],
                                                                            rel=1e-7)


def refusal(options):
    """In this process, which saves the start of a program for each."""
    with pytest.raises(periscat.InputError) as error:
        periscat.solve(options=options)
    assert "\n" not in str(error.value)
    return str(error.value)


ROD = "-substrate 1 -polarization tm -body1_material drude:1:3:0.3 -body1_type"


@pytest.mark.parametrize("options, energy, message", [
    (f"-layer_materials {GLASS} -layer_thicknesses 0.3 -resonances 0.38,0.5", 3, "has a pole"),
    ("-layer_materials lorentz:2:1e-5:3:0 -layer_thicknesses 0.3 -resonances 0.38,0.5", 3, "has a pole"),
    ("-substrate drude:1:3:0.03 -resonances 0.38,0.5", 3, "has a zero"),
    (f"{ROD} circle -body1_radius 0.05 -resonances 0.5,0.7 -resonance_q 4", 3 / 2**0.5, "plasmons without number"),
    (f"{ROD} rectangle -body1_size 0.1,0.1 -resonances 0.74,0.76 -resonance_q 4", 1.65, "plasmons without number"),
    ("-substrate drude:1:3:0.03 -resonances 0.3,0.32", 4, "neither opaque nor mildly")])
def test_what_a_search_refuses(options, energy, message):
    text = refusal(f"-unit um {options}")
    shortest, longest = map(float, re.search(r"wavelength (\S+) to (\S+),", text).groups())
    assert message in text and shortest < 2 * np.pi * ENERGY / energy < longest


def test_the_rest_of_a_refused_window_is_searched():
    film = "-unit um -layer_materials lorentz:2:0.01:2.5:0.01 -layer_thicknesses 0.1 -resonance_q 20 -tol 1e-3"
    shortest, longest = re.search(r"wavelength (\S+) to (\S+),", refusal(f"{film} -resonances 0.47,0.52")).groups()
    for window in f"0.47,{shortest}", f"{longest},0.52":
        assert solve(f"{film} -resonances {window}")["unsearched"] == []


def test_a_higher_q_passes_over_a_pole():
    options = "-unit um -layer_materials lorentz:2:0.5:3:1 -layer_thicknesses 0.1 -resonances 0.41,0.43 -tol 1e-3"
    assert "raise -resonance_q" in refusal(f"{options} -resonance_q 2")
    assert solve(f"{options} -resonance_q 20")["unsearched"] == []


@pytest.mark.parametrize("text, message", [
    ("drude:1:9", "must be drude:EPSINF:WP:GAMMA"), ("drude:1:9:0.1:", "must be drude:"), ("drude:", "must be drude:"),
    ("drude:1:9eV:0.1", "must be drude:"), ("drude:1:nan:0.1", "must be drude:"), ("lorentz:2", "must be lorentz:"),
    ("lorentz:1:2:3:0.1:2:3", "must be lorentz:EPSINF:DEPS:W0:GAMMA"), ("drude:1:9:-0.1", "has gain, since GAMMA"),
    ("drude:1:9:0.1:-2:3:0.1", "has gain, since DEPS"), ("drude:0:9:0.1", "EPSINF must be positive"),
    ("drude:1:-9:0.1", "WP is an energy"), ("lorentz:1:2:0:0.1", "W0 is an energy"),
    ("lorentz:1" + 17 * ":1:2:3", "has 17 oscillators"), ("drude:1:1e200:0", "no usable index")])
def test_bad_texts(text, message):
    line = refusal(f"-unit um -wavelength 1 -angle 0 -layer_materials 2,{text} -layer_thicknesses 1,1")
    assert "-layer_materials" in line and message in line


def test_a_model_needs_a_unit():
    assert "with -unit" in refusal(f"-wavelength 1 -angle 0 -substrate {METAL}")
