"""Materials by name and from files: the index that each gives, sweeps over it, and its refusals."""
import csv
import shutil
from pathlib import Path

import numpy as np
import pytest

from support import run, solve

FILM = "-angle 0 -tol 1e-3"
ROWS = [(0.4, 1.5, 0.25), (0.6, 1.7, 0.125), (0.8, 1.6, 0)]
AT_450 = 1.55 + 0.21875j


def index(material, options="-unit nm -wavelength 450 -period 100"):
    part = solve(f"{FILM} {options} -substrate {material}")["parts"][-1]
    return complex(part["n"], part["k"])


def table(form, scale=1):
    return "".join(form.format(wavelength * scale, n, k) + "\n" for wavelength, n, k in ROWS)


def block(kind, form):
    return f"  - type: tabulated {kind}\n    data: |\n" + table(" " * 8 + form)


FILES = {
    "nk.yml": "# A note\nREFERENCES: \"type: none\"\nDATA:\n" + block("nk", "{} {} {}") + "SPECS:\n  type: other\n",
    "apart.yml": "DATA:\n" + block("k", "{0} {2}") + block("n", "{0} {1}"),
    "typeset.yml": 'REFERENCES: "A. Author, “A title”"\nCOMMENTS: film： thin\nDATA:\n' + block("nk", "{} {} {}"),
    "nonlinear.yml": "DATA:\n" + block("n2", "{0} 1e-20") + block("nk", "{} {} {} # measured"),
    "unsorted.yml": "DATA:\n" + block("nk", "{} {} {}") + "        0.3 1 -0.5\n        0.6 1.7 0.125\n",
    "export.csv": "wl,n\n" + table("{0},{1}") + "\nwl,k\n" + table("{0},{2}"),
    "export.txt": ("wl\tn\n" + table("{0}\t{1}") + "\nwl\tk\n" + table("{0}\t{2}")).replace("\n", "\r\n"),
    "plain.txt": table("{} {} {}", 1000),
    "named.csv": "Wavelength (µm);n;k\n" + table("{};{};{}").replace(".", ","),
    "swapped.dat": "# wavelength [nm]  k  n\n" + table("{0} {2} {1}", 1000),
    "descending.txt": "".join(reversed(table("{} {} {}", 1000).splitlines(True))),
}


@pytest.mark.parametrize("name", FILES)
def test_tables(name):
    Path(name).write_text(FILES[name], encoding="utf-16" if name == "named.csv" else "utf-8")
    assert abs(index(name) - AT_450) < 1e-14


L = 0.45
FORMULAS = {
    1: ("0.1 1.2 0.1 0.3 9", np.sqrt(1.1 + 1.2 * L**2 / (L**2 - 0.01) + 0.3 * L**2 / (L**2 - 81))),
    2: ("0.1 1.2 0.1 0.3 9", np.sqrt(1.1 + 1.2 * L**2 / (L**2 - 0.1) + 0.3 * L**2 / (L**2 - 9))),
    3: ("2.2 -0.01 2 0.02 -2", np.sqrt(2.2 - 0.01 * L**2 + 0.02 / L**2)),
    4: ("2 0.3 2 0.2 2 0 0 0 0 -0.1 3", np.sqrt(2 + 0.3 * L**2 / (L**2 - 0.04) - 0.1 * L**3)),
    5: ("1.5 0.01 -2 0.001 -4", 1.5 + 0.01 / L**2 + 0.001 / L**4),
    6: ("0.001 0.5 100 0.1 50", 1.001 + 0.5 / (100 - L**-2) + 0.1 / (50 - L**-2)),
    7: ("1.5 0.02 0.003 -0.01 0.004 -0.002", 1.5 + 0.02 / (L**2 - 0.028) + 0.003 / (L**2 - 0.028)**2 - 0.01 * L**2
        + 0.004 * L**4 - 0.002 * L**6),
    8: ("0.2 0.1 0.05 -0.01", np.sqrt(3 / (0.8 - 0.1 * L**2 / (L**2 - 0.05) + 0.01 * L**2) - 2)),
    9: ("2.4 0.02 0.03 0.01 1.5 0.8", np.sqrt(2.4 + 0.02 / (L**2 - 0.03) + 0.01 * (L - 1.5) / ((L - 1.5)**2 + 0.8))),
}


@pytest.mark.parametrize("number", FORMULAS)
def test_formulas(number):
    coefficients, expected = FORMULAS[number]
    Path("glass.yml").write_text(f"DATA:\n  - type: formula {number}\n    wavelength_range: 0.3 2\n"
                                 f"    coefficients: {coefficients}\n" + block("k", "{0} {2}"))
    assert abs(index("glass.yml") - complex(expected, AT_450.imag)) < 1e-14


GLASS = "DATA:\n  - type: formula 5\n    wavelength_range: 0.3 2\n    coefficients: 1.5 0.01 -2\n"


@pytest.mark.parametrize("wavelength, k", [(0.3, 0), (0.4, 0.25), (0.6, 0.125), (2, 0)])
def test_formula_reaches_beyond_its_table_of_k(wavelength, k):
    Path("glass.yml").write_text(GLASS + block("k", "{0} {2}"))
    summary = solve(f"{FILM} -unit um -wavelength {wavelength} -substrate glass.yml")
    part = summary["parts"][-1]
    assert (part["n"], part["k"]) == pytest.approx((1.5 + 0.01 / wavelength**2, k), abs=1e-14)
    assert ("gives k only from 0.4 to 0.8 um, so k is taken as 0" in summary.get("cautions", "")) == (k == 0)


@pytest.mark.parametrize("body, expected", [
    ("type: tabulated nk\n  data: 0.45 1.5 0.25", 1.5 + 0.25j),
    ("type: formula 2\n  range: 0.45 0.45\n  coefficients: 0.25 1", 1.5),
    ("type: formula 4\n  wavelength_range: 2 0.3\n  coefficients: 2.25", 1.5)], ids=["one row", "range", "short"])
def test_sparse_blocks(body, expected):
    Path("sparse.yml").write_text(f"DATA:\n- {body}\n")
    assert abs(index("sparse.yml") - expected) < 1e-14


def test_table_is_preferred_to_its_fit():
    Path("both.yml").write_text(GLASS + block("nk", "{} {} {}"))
    assert abs(index("both.yml") - AT_450) < 1e-14
    assert "the table is taken" in run(f"{FILM} -unit um -wavelength 0.5 -substrate both.yml").stderr


@pytest.mark.parametrize("name, wavelength, expected, slack", [
    ("gold", 0.6168, 0.21 + 3.272j, 1e-12), ("Ag", 0.5486, 0.06 + 3.586j, 1e-12),
    ("aluminium", 0.61993, 1.366 + 7.4052j, 1e-12), ("silicon", 1.55, 3.4757, 1e-12),
    ("silica", 0.5875618, 1.45846, 1e-5), ("bk7", 0.5875618, 1.5168, 1e-5)])
def test_built_in(name, wavelength, expected, slack):
    """The glasses are at the helium d line, where their catalogues give n_d."""
    assert abs(index(name, f"-unit um -wavelength {wavelength}") - expected) < slack


def test_constants():
    assert abs(index("eps:-33.2+1.2i")**2 - (-33.2 + 1.2j)) < 1e-13
    assert index("0.22+6.71j") == 0.22 + 6.71j
    assert index("eps:-4") == 2j


def swept(options):
    assert run(f"{FILM} {options} -csv sweep.csv").returncode == 0
    with open("sweep.csv", newline="") as file:
        rows = list(csv.DictReader(file))
    return {name: np.array([float(row[name] or "nan") for row in rows])
            for name in rows[0] if name not in ("outcome", "warning")}


def test_sweep_follows_the_dispersion():
    Path("nk.yml").write_text(FILES["nk.yml"])
    curves = swept("-unit um -substrate nk.yml -sweep wavelength -sweep_values 0.4,0.6")
    indices = curves["parts_substrate_n"] + 1j * curves["parts_substrate_k"]
    assert list(indices) == [1.5 + 0.25j, 1.7 + 0.125j]
    assert np.allclose(curves["absorbed_by_substrate_share"], 1 - np.abs((1 - indices) / (1 + indices))**2, atol=1e-4)


@pytest.mark.parametrize("name, start", [("layer1_thickness", 0), ("layer1_material", 1)])
def test_sweep_to_a_quarter_wave_coating(name, start):
    coating = {"layer1_thickness": 1 / 6, "layer1_material": 1.5}
    curves = swept(f"-substrate 2.25 -layer_materials 1.5 -layer_thicknesses {1 / 6} -sweep {name} "
                   f"-sweep_values {start},{coating[name]}")
    assert np.allclose(curves["orders_0_efficiency"], [(1.25 / 3.25)**2, 0], atol=1e-4)


def test_sweep_over_a_radius():
    """A thin cylinder scatters like the fourth power of its radius."""
    curves = swept("-substrate 1 -body1_type circle -body1_material 1.5 -power -sweep body1_radius "
                   "-sweep_values 0.002,0.004")
    assert abs(curves["power_cross_section"][1] / curves["power_cross_section"][0] - 16) < 0.1


def test_output_does_not_replace_a_material():
    Path("plain.txt").write_text(FILES["plain.txt"])
    shutil.copy("plain.txt", "copy.txt")
    result = run(f"{FILM} -wavelength 450 -layer_materials plain.txt -layer_thicknesses 20 -json plain.txt")
    assert result.returncode == 1 and "name the same file" in result.stderr
    assert Path("plain.txt").read_text() == Path("copy.txt").read_text()


@pytest.mark.parametrize("text, message", [
    ("DATA:\n" + block("k", "{0} {2}"), "no n"),
    ("DATA:\n" + block("nk", "{} {} -{}"), "gain"),
    ("DATA:\n" + block("nk", "{} {} x{}"), "line 4"),
    ("DATA:\n  - type: formula 10\n    wavelength_range: 0.3 2\n    coefficients: 1\n", "formula"),
    ("DATA: [\n", "line 2"),
    ("DATA:\n" + block("n", "{0} {1}") + "    type: tabulated k\n", "line 7 repeats the key 'type'"),
    ("DATA:\n" + block("n", "{0} {1}") + "DATA:\n" + block("k", "{0} {2}"), "line 7 repeats the key 'DATA'"),
    ("DATA:\n" + block("n", "{0} {1}") + "---\nDATA:\n" + block("k", "{0} {2}"), "second document"),
    ("DATA:\n" + block("n2", "{0} {1}"), "nonlinear"),
    ("DATA:\n" + block("n", "{0} {1}") + block("k", "1{0} {2}"), "no common wavelength"),
    pytest.param("DATA: " + "[" * 200_000, "line 1 is nested more than 32 deep", id="nested"),
    ("DATA:\n" + block("n", "{0} {1}") + "SPECS:\n" + block("k", "{0} {2}"), "line 8: this table is not in the list"),
    ("DATA:\n" + block("n", "{0} {1}") + "type: tabulated k\ndata: 0.45 1\n", "line 7: this table is not in the list"),
    ("", "broken.txt")])
def test_refusals(text, message):
    Path("broken.txt").write_text(text)
    result = run(f"{FILM} -unit um -wavelength 0.45 -substrate broken.txt")
    assert result.returncode == 1 and result.stderr.count("\n") == 1
    assert "-substrate" in result.stderr and message in result.stderr
