"""Follows the pages of the jobs and the gallery in an empty folder, and checks what they quote."""
import csv
import os
import re
import sys
from pathlib import Path

import numpy as np
import pytest

import periscat
from support import BUILD, ROOT, run

MANUAL = ROOT / "share/doc"
JOBS = {page.stem: page.read_text() for page in sorted(MANUAL.glob("jobs/*.md"))}
GALLERY = (MANUAL / "gallery.md").read_text()
PICTURE = r"images/(\w+\.png)"
ENTRIES = {re.search(PICTURE, text)[1]: text for text in GALLERY.split("\n### ")[1:]}

# What design_coupler.py prints after its whole search, which is too slow to repeat here.
DESIGNED_DEPTH = 0.0869
DESIGNED_WALLS = [
    -1.3018, -0.7787, -0.7187, -0.1219, 0.0006, 0.5565, 0.6886, 1.0963, 1.4388, 1.5901, 1.9956, 2.4472, 2.5739, 3.0185,
    3.3658, 3.5268, 3.9780, 4.2008, 4.6082, 4.8299, 5.2198, 5.4735, 5.8557, 6.1058, 6.4870, 6.7378, 7.1205, 7.3669,
    7.7499, 7.9974, 8.3789, 8.6315, 9.0064, 9.2626, 9.6384, 9.8873, 10.2730, 10.5204, 10.9048, 11.1715]


def follow(text, pattern="^", replacement=""):
    """What the text's commands print, after the gallery's set-up. The replacement shortens them."""
    Path("tree").mkdir()
    Path("tree/build").symlink_to(BUILD)
    Path("tree/examples").symlink_to(ROOT / "examples")
    set_up = re.search(r"export PATH=.*", GALLERY)[0]
    commands = re.sub(pattern, replacement, "".join(re.findall(r"```sh\n(.*?)```", text, re.DOTALL)))
    result = run(["-ec", f"cd tree; {set_up}; cd ..\n{commands}"], program="sh",
                 env={**os.environ, "PATH": f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"})
    assert (result.returncode, result.stderr) == (0, "")
    assert Path(re.search(PICTURE, text)[1]).read_bytes().startswith(b"\x89PNG")
    return result.stdout


def swept(job, *values):
    """The columns of the job's table, with its sweep cut down to these values."""
    follow(JOBS[job], r"-sweep_values \S+", f"-sweep_values {','.join(map(str, values))}")
    with open(f"{job}.csv", newline="") as stream:
        rows = list(csv.DictReader(stream))
    return {name: np.array([float(row[name] or "nan") for row in rows])
            for name in rows[0] if name not in ("outcome", "warning")}


def assert_says(job, *phrases):
    for phrase in phrases:
        assert phrase in " ".join(JOBS[job].split())


def assert_fit(text, printed, truth):
    """A fit stops within a tenth of a standard deviation, so its last digits may vary."""
    values, deviations = np.array(re.findall(r"([\d.]+) \+- ([\d.]+)", printed), float).T
    quoted = np.array(re.findall(r"([\d.]+) ± (\d+\.\d+)", text), float).T
    assert (abs(values - truth) < 2 * deviations).all()
    assert (abs(quoted - [values, deviations]) < 5e-4 + 0.1 * deviations).all()


def test_efficiency():
    table = swept("efficiency", 0.49, 0.5, 0.51, 0.63, 0.64, 0.65)
    for incidence in 0, 1:
        curve = table[f"incidences_{incidence}_orders_-1_efficiency"]
        assert_says("efficiency", f"at {curve.max():.3f} near {table['wavelength'][curve.argmax()]:.2f} µm")
    assert table["error_estimate"].max() < 1e-6


def test_ellipsometry():
    printed = follow(JOBS["ellipsometry"])
    assert_fit(JOBS["ellipsometry"], printed, [70, 80, 84])
    chi_squared, count = re.search(r"chi squared (\S+), of (\d+)", printed).groups()
    assert_says("ellipsometry", f"it is {float(chi_squared):.0f}, for {count} data")


def test_defect():
    table = swept("defect", -0.26, -0.25, -0.24, -0.02, -0.01)
    sections = table["power_cross_section"]
    assert_says("defect", f"10 nm deep has a cross-section of {sections[-1]:.4f} µm",
                f"20 nm has {sections[-2]:.4f} µm",
                f"{sections.max():.3f} µm for a depth of {-1000 * table['defect_height'][sections.argmax()]:.0f} nm")
    assert table["error_estimate"].max() < 1e-4


def test_cavity():
    table = swept("cavity", 20, 80)
    q, guided = table["bands_0_q"], table["bands_0_share_guided"]
    assert_says("cavity", f"{table['bands_0_wavelength'][0]:.4f} µm with a Q of {q[0]:.0f}, and {guided[0]:.0%}",
                f"Q is {q[1]:,.0f}, and only {guided[1]:.0%}")
    assert table["bands_0_error"].max() < 1e-9


def test_coupler():
    printed = follow(JOBS["coupler"], r"design_coupler\.py", r"\g<0> --grooves 3 --steps 3")
    before, after = map(float, re.findall(r"\d\.\d+", printed)[:2])
    assert after > 1.1 * before and float(re.search(r"differs by (\S+)", printed)[1]) < 1e-4


def test_coupler_figures(monkeypatch):
    monkeypatch.syspath_prepend(ROOT / "examples/python")
    import design_coupler as example
    start = np.append(example.WIDTH * (np.arange(40) - 0.5), example.DEPTH / example.DEPTH_UNIT)
    best = np.append(DESIGNED_WALLS, DESIGNED_DEPTH / example.DEPTH_UNIT)
    before, after = (periscat.solve(**example.FILM, **example.grooves(x), tol=1e-3).left_modes[0].efficiency
                     for x in (start, best))
    assert_says("coupler", f"the mode takes {before:.4f}", f"rises to {after:.4f}")


def test_diffuser():
    table = swept("diffuser", 480, 500, 700, 980, 1200)
    mirror, first = table["orders_0_efficiency"], table["orders_1_efficiency"]
    assert_says("diffuser", f"still takes {mirror[1]:.2f}", f"{mirror[2]:.2f} and orders ±1 take {first[2]:.2f}",
                f"comes back with {mirror[3]:.2f}", f"get only {first[4]:.2f}")
    np.testing.assert_allclose(table["orders_-1_efficiency"], first, rtol=0, atol=1e-3)
    assert max(abs(mirror[0] - 1), *abs(table["efficiency_sum"] - 1), *table["error_estimate"]) < 1e-3


def test_own_solver():
    """The field that is drawn is the finest grid's. Its rate of convergence is checked in test_examples.py."""
    follow(JOBS["own_solver"])
    intervals, real, imaginary, error = re.findall(r"intervals +(\d+) .* = (\S+) (\S+)i +error (\S+)",
                                                   Path("report.txt").read_text())[-1]
    assert_says("own_solver", f"to {float(error):.2%} with {intervals} intervals")
    field = np.fromfile("field.bin", np.uint8)[-16 * 129 * 65:].view(">c16").reshape(129, 65)
    assert abs(field[16, 0] - complex(float(real), float(imaginary))) < 1e-8


@pytest.mark.parametrize("job", JOBS)
def test_job_is_run_and_quotes_its_example(job):
    assert f"test_{job}" in globals()
    for language, block in re.findall(r"^```(\w+)\n(.*?)^```", JOBS[job], re.DOTALL | re.MULTILINE):
        if language != "sh":
            (example,) = ROOT.glob("examples/**/" + re.search(r"The example `(.*?)`", JOBS[job], re.IGNORECASE)[1])
            assert f"\n{block}" in example.read_text()


@pytest.mark.parametrize("picture", ENTRIES)
def test_gallery(picture):
    """Each sweep keeps only its two ends."""
    printed = follow(ENTRIES[picture], r"(-sweep_values \S+):\d+", r"\1:2")
    if picture == "fit_groove.png":
        assert_fit(ENTRIES[picture], printed, [0.32, 0.55])


def test_every_example_and_picture_is_shown():
    manual = "".join(page.read_text() for page in [ROOT / "README.md", *MANUAL.rglob("*.md")])
    for path in [*ROOT.glob("examples/devices/*"), *ROOT.glob("examples/python/*.py"), *MANUAL.glob("images/*")]:
        assert path.name in manual
