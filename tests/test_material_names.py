"""The built-in names against other authors' figures; mistyped names; and files that have a built-in name."""
from pathlib import Path

import pytest

import periscat
from support import run, solve

FLAT = "-unit um -angle 0 -tol 1e-2"


def index(material, wavelength):
    part = solve(f"{FLAT} -wavelength {wavelength} -substrate {material}")["parts"][-1]
    return complex(part["n"], part["k"])


def sellmeier(wavelength, *terms):
    return (1 + sum(strength / (1 - (line / wavelength)**2) for strength, line in terms))**0.5


# None of these is the source of the built-in figures. The slack is relative, and is what samples and authors differ by.
INDEPENDENT = {
    # Hale and Querry, Appl. Opt. 12, 555 (1973), at 25 C
    "water h2o": (4e-3, {0.4: 1.339, 0.6: 1.332, 1.0: 1.327}),
    # Malitson, J. Opt. Soc. Am. 52, 1377 (1962)
    "sapphire al2o3": (1e-4, {at: sellmeier(at, (1.023798, 0.06144821), (1.058264, 0.1106997), (5.280792, 17.92656))
                              for at in (0.4, 1.55, 4)}),
    # Baak, Appl. Opt. 21, 1069 (1982)
    "silicon_nitride si3n4": (0.016, {at: sellmeier(at, (2.8939, 0.13967)) for at in (0.4, 0.633, 1.2)}),
    # Zhukovsky et al., Phys. Rev. Lett. 115, 177402 (2015)
    "titania tio2 titanium_dioxide": (6e-3, {0.400361: 2.692484 + 0.008772j, 0.531647: 2.450647, 0.800149: 2.340751}),
    # Aspnes and Studna, Phys. Rev. B 27, 985 (1983), and Li, J. Phys. Chem. Ref. Data 9, 561 (1980)
    "germanium ge": (0.015, {0.4133: 4.082 + 2.145j, 0.6199: 5.588 + 0.933j, 0.8266: 4.653 + 0.298j}),
    "Ge": (1e-3, {3: 4.0442, 10: 4.0025}),
    # Jellison, Opt. Mater. 1, 151 (1992), and Papatryfonos et al., AIP Adv. 11, 025327 (2021)
    "gallium_arsenide gaas": (0.015, {0.5: 4.307 + 0.376j, 0.8: 3.679 + 0.089j, 0.8985: 3.53347}),
    "GaAs": (3e-3, {1.31907: 3.40247, 1.54991: 3.37793}),
    # McPeak et al., ACS Photonics 2, 326 (2015), whose smoother films lose less
    "copper cu": (0.08, {0.5: 1.0292 + 2.601j, 0.8: 0.1051 + 5.1413j, 1.55: 0.1943 + 10.921j}),
    # Rakic et al., Appl. Opt. 37, 5271 (1998), a fit to other films
    "chromium cr": (0.22, {0.4086: 1.7101 + 3.6251j, 0.6195: 3.2524 + 4.2706j, 1.5477: 3.9869 + 4.6807j}),
    # Sultanova et al., Acta Phys. Pol. A 116, 585 (2009)
    "pmma": (2e-3, {at: sellmeier(at, (1.1819, 0.011313**0.5)) for at in (0.45, 0.633, 1.05)}),
}


def in_process(material, wavelength):
    """This saves the start of a program for each."""
    part = periscat.solve(unit="um", wavelength=wavelength, substrate=material, angle=0, tol=1e-2).parts[-1]
    return complex(part["n"], part["k"])


@pytest.mark.parametrize("names", INDEPENDENT)
def test_independent_values(names):
    slack, figures = INDEPENDENT[names]
    for name, (wavelength, expected) in zip(3 * names.split(), figures.items()):
        assert abs(in_process(name, wavelength) / expected - 1) < slack


@pytest.mark.parametrize("name, wavelength, expected", [("Cu", 0.6168, 0.3 + 3.205j), ("Cr", 0.617, 3.17 + 3.3j)])
def test_a_row_of_a_metal(name, wavelength, expected):
    """Other authors' films differ too much to test these closely."""
    assert abs(in_process(name, wavelength) - expected) < 1e-12


@pytest.mark.parametrize("name, wavelength", [("water", 1.1), ("germanium", 1.88), ("gaas", 0.883), ("titania", 0.493)])
def test_no_loss(name, wavelength):
    assert in_process(name, wavelength).imag == 0


@pytest.mark.parametrize("typed, meant", [
    ("sliver", "silver"), ("Saphire", "sapphire"), ("silicon-nitride", "silicon_nitride"), ("conducter", "conductor"),
    ("drud:1:9:0.1", "drude:"), ("lorenz:1:2:3:0.1", "lorentz:"), ("drude", "drude:"), ("esp:2", "eps:")])
def test_a_mistyped_name(typed, meant):
    with pytest.raises(periscat.InputError) as error:
        in_process(typed, 1)
    assert str(error.value).endswith(f"-substrate '{typed}' is no file, and no material; did you mean {meant}?")


def test_a_name_that_is_near_none():
    result = run(f"{FLAT} -wavelength 1 -substrate unobtainium")
    assert result.returncode == 1 and result.stderr.count("\n") == 1 and len(result.stderr) < 200
    assert "did you mean" not in result.stderr and "a name such as gold" in result.stderr


@pytest.mark.parametrize("name, is_read", [("water", True), ("GaAs", True), ("drude:1:9:0.1", True), ("gold", False)])
def test_a_file_with_a_built_in_name(name, is_read):
    """Only the names of the first releases go before a file."""
    Path(name).write_text("0.5 7 0\n1.5 7 0\n")
    assert (index(name, 1) == 7) == is_read


def test_a_folder_hides_no_name():
    Path("water").mkdir()
    assert index("water", 0.6) == index("h2o", 0.6)
