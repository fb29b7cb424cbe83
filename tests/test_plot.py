"""What the plotting tool draws, read back from its figures and compared with the solver's JSON or a closed form."""
import os
import re
import resource
from pathlib import Path

import h5py
import numpy as np
import pytest
from matplotlib.image import imread
from numpy.testing import assert_allclose
from scipy.special import hankel1

from periscat.plot.fit import describe_result
from periscat.plot.panel import Choices
from periscat.plot.picture import make_figure
from periscat.plot.quantities import Units
from support import BUILD, RELEASES, run, solve, values

pytestmark = pytest.mark.filterwarnings("error::UserWarning", "error::RuntimeWarning")

MIRROR = "-source 0.5,1 -grid -2,2,-1,2 -grid_points 81,61 -tol 1e-6"
GRATING = "-surface_type sine -surface_amplitude 0.15 -wavelength 0.7 -tol 1e-4"
GUIDE = "-surface_type polyline -surface_vertices -0.5,0,0,0.5,0.5,0 -polarization tm -source 0.1,1 -tol 1e-4"


def record(options, **settings):
    return solve(f"{options} -output result.h5", **settings)


def draw(**choices):
    """The axes of each panel of result.h5, by the panel's name. Every one must say what it shows."""
    with h5py.File("result.h5") as file:
        figure = make_figure(file, Choices(**choices))
    panels = {}
    for axes in figure.axes:
        if axes.get_label() != "<colorbar>":
            xlabel = axes.figure.texts[0].get_text() if axes.get_label() == "mueller" else axes.get_xlabel()
            assert axes.get_title() if axes.name == "polar" else xlabel and axes.get_ylabel()
            panels.setdefault(axes.get_label(), []).append(axes)
    return panels


def curve(axes, label):
    (line,) = [line for line in axes.lines if line.get_label().startswith(label)]
    return np.array(line.get_data(), dtype=float)


def legend(axes):
    return [text.get_text() for text in axes.get_legend().texts]


def column(rows, name):
    return [row[name] for row in rows]


def tool(options, **settings):
    return run(options, program=BUILD / "periscat-plot", **settings)


def assert_refused(result, text):
    assert result.returncode == 1
    assert result.stderr.startswith("periscat-plot: ") and result.stderr.count("\n") == 1, result.stderr
    assert text in result.stderr


def mirror_field(x1, x2):
    direct, image = (hankel1(0, 2 * np.pi * np.hypot(x1 - 0.5, x2 - height)) for height in (1, -1))
    return 0.25j * (direct - image)


@pytest.mark.parametrize("part, take", [("real", np.real), ("imag", np.imag), ("abs", np.abs)])
def test_field_map_shows_the_part_asked_for(part, take):
    record(MIRROR)
    (axes,) = draw(part=part)["field"]
    image = axes.images[0]
    x1, x2 = np.meshgrid(np.linspace(-2, 2, 81), np.linspace(-1, 2, 61))
    clear = (x2 > 0.01) & (np.hypot(x1 - 0.5, x2 - 1) > 0.3)
    assert_allclose(image.get_array()[clear], take(mirror_field(x1[clear], x2[clear])), atol=1e-6)
    assert image.get_array().mask[x2 < -0.01].all()
    assert image.origin == "lower"
    assert_allclose(image.get_extent(), [-2.025, 2.025, -1.025, 2.025])
    assert_allclose(curve(axes, "source"), [[0.5], [1]])


def test_source_leaves_the_colour_scale_to_the_waves():
    record(MIRROR.replace("0.5,1", "0.500000001,1"))
    with h5py.File("result.h5") as file:
        assert np.nanmax(file["field/re"][()]) > 2
    low, high = draw()["field"][0].images[0].get_clim()
    assert 0.05 < high == -low < 0.25


def test_surface_is_drawn_and_the_conductor_shaded():
    record(f"{GRATING} -angle 10 -grid -1,1,-1,1 -grid_points 21,21")
    (axes,) = draw()["field"]
    x1, x2 = curve(axes, "surface")
    assert x1.min() <= -1 and x1.max() >= 1
    assert_allclose(x2, 0.15 * np.sin(2 * np.pi * x1), atol=1e-9)
    (conductor,) = axes.patches
    assert list(conductor.get_path().contains_points([(0.25, 0.1), (0, -0.9), (-0.25, -0.1)])) == [True, True, False]


def test_each_material_is_outlined_and_labelled():
    record("-unit um -layer_materials gold -layer_thicknesses 0.3 -substrate 1.5 -body1_type circle -body1_radius 0.3 "
           "-body1_center 0,0.5 -body1_material conductor -angle 10 -grid -2,2,-1,1 -grid_points 41,21 -tol 1e-3")
    panels = draw()
    (axes,) = panels["field"]
    places = {text.get_text().partition(",")[0]: text.get_position() for text in axes.texts}
    assert places["cover"][1] > 0 > places["gold"][1] > -0.3 > places["substrate"][1]
    assert np.hypot(places["conductor"][0], places["conductor"][1] - 0.5) < 0.3
    x1, x2 = curve(axes, "edges")
    on_circle = np.abs(np.hypot(x1, x2 - 0.5) - 0.3) < 1e-12
    assert on_circle.sum() > 50 and set(x2[~on_circle & np.isfinite(x2)]) == {0, -0.3}
    assert panels["efficiencies"][0].get_legend_handles_labels()[1] == ["in the cover", "in the substrate"]


def test_grid_of_one_row_gives_a_curve():
    record("-source 0.5,1 -grid -1,1,0.5,0.5 -grid_points 9,1 -tol 1e-6")
    x1, shown = draw()["field"][0].lines[0].get_data()
    assert_allclose(shown, mirror_field(x1, 0.5).real, atol=1e-6)


def test_one_plane_wave_gives_far_field_bars_probes_and_decay():
    summary = record(f"{GRATING} -defect_type flat -angle 20 -far_field_fan 9 -decay_cells 5 -grid none",
                     probes=[(0, 1), (0, 2)])
    panels = draw()
    assert list(panels) == ["far_field", "efficiencies", "probes", "decay"]
    (polar,), (bars,), (probes,), (decay,) = panels.values()
    assert polar.name == "polar"
    assert_allclose(curve(polar, "plane wave at 20°"),
                    [column(summary["far_field"], "angle"), abs(values(summary["far_field"]))])
    assert_allclose([(bar.get_x() + bar.get_width() / 2, bar.get_height()) for bar in bars.patches],
                    [(row["order"], row["efficiency"]) for row in summary["orders"]], atol=1e-14)
    assert_allclose(probes.lines[0].get_data(), [[1, 2], values(summary["probes"]).real])
    assert_allclose(curve(decay, "left")[1], column(summary["neumann_decay"], "left"))
    assert decay.get_yscale() == "log"


def test_many_angles_give_curves_and_a_bistatic_matrix():
    waves = record(f"{GRATING} -defect_type flat -angle 55:-55:12 -far_field_fan 5 -power")["incidences"][::-1]
    panels = draw()
    specular = [row["efficiency"] for wave in waves for row in wave["orders"] if row["order"] == 0]
    assert_allclose(curve(panels["efficiencies"][0], "order 0"), [np.linspace(-55, 55, 12), specular])
    angles, first = curve(panels["efficiencies"][0], "order 1")
    assert (np.isnan(first) == (np.sin(np.radians(angles)) + 0.7 > 1)).all()
    assert_allclose(panels["bistatic"][0].collections[0].get_array().reshape(5, 12).T,
                    [abs(values(wave["far_field"])) for wave in waves])
    assert_allclose(curve(panels["power"][0], "radiated")[1], [wave["power"]["radiated"] for wave in waves])
    assert_allclose(curve(draw(incidence=11)["far_field"][0], "plane wave at -55°")[1],
                    abs(values(waves[0]["far_field"])))


def test_many_sources_give_a_matrix_of_probes():
    record("-source 0.5,1,1.5,1 -tol 1e-6", probes=[(0, 0.5), (0, 1.5), (0, 2)])
    heights = np.array([0.5, 1.5, 2])
    assert_allclose(draw()["probes"][0].collections[0].get_array().reshape(3, 2).T,
                    abs(np.array([mirror_field(0, heights), mirror_field(-1, heights)])), atol=1e-6)


def test_spectrum_norms_and_bloch_modes():
    spectrum = record(f"{GRATING} -defect_type flat -source 0,1 -spectrum -spectrum_modes 2 -grid -1,1,0,1 "
                      "-grid_points 9,5")["spectrum"]
    panels = draw()
    assert_allclose(np.hypot(*curve(panels["spectrum"][0], "unit circle")), 1)
    for side, label in ("right", "$R^+$"), ("left", "$R^-$"):
        eigenvalues, norms = values(spectrum[side]["eigenvalues"]), spectrum[side]["power_norms"]
        assert_allclose(curve(panels["spectrum"][0], label), [eigenvalues.real, eigenvalues.imag])
        assert_allclose(curve(panels["norms"][0], label), [column(norms, "power"), column(norms, "norm")])
    with h5py.File("result.h5") as file:
        assert_allclose([axes.images[0].get_array().filled(np.nan) for axes in panels["modes"]],
                        file["bloch_modes"][()].real)
    assert not panels["modes"][0].patches, "the defect must not be drawn over a mode of the periodic surface"


def test_sweep_gives_sorted_curves_and_marks_a_failed_point():
    record("-source 0.5,1 -power -far_field 1 -tol 1e-6 -sweep index -sweep_values 2,-1,1", probes=[(0, 2)], status=1)
    panels = draw()
    index, shown = curve(panels["probes"][0], "probe 0")
    assert list(index) == [-1, 1, 2] and np.isnan(shown[0])
    assert_allclose(shown[1], abs(mirror_field(0, 2)), atol=1e-6)
    assert_allclose(curve(panels["power"][0], "emitted")[1, 1:], (1 - hankel1(0, 4 * np.pi * index[1:]).real) / 4, 1e-5)
    assert_allclose(curve(panels["far_field"][0], "57.2958°")[1, 1], abs(np.sin(2 * np.pi * np.sin(1))) / (2 * np.pi),
                    rtol=1e-4)
    assert_allclose(curve(panels["error"][0], "failed")[0], -1)
    assert panels["probes"][0].get_xlabel() == "index"
    assert_allclose(curve(draw(curves=["probes_0_*"])["curves"][0], "imaginary part")[1, 1], mirror_field(0, 2).imag,
                    atol=1e-6)
    assert_allclose(draw(point=2, part="abs")["probes"][0].lines[0].get_ydata(), shown[1])
    assert_refused(tool("result.h5 --point 1"), "point 1 failed")
    assert_refused(tool("result.h5 --curves colour"), "no column matches 'colour'")


def test_sweep_of_several_incidences_draws_the_one_asked_for():
    curves = record(f"{GRATING} -angle 10,30 -sweep surface_amplitude -sweep_values 0.05,0.1")["curves"]
    for incidence in 0, 1:
        assert_allclose(curve(draw(incidence=incidence)["efficiencies"][0], "order -1")[1],
                        column(curves, f"incidences_{incidence}_orders_-1_efficiency"))


def test_chosen_curves_have_a_quantity_and_a_legend_in_words():
    rows = record(f"{GRATING} -unit um -tol 1e-2 -angle 20 -polarization both -orders_only -derivatives wavelength "
                  "-sweep surface_amplitude -sweep_values 0.05,0.1")["curves"]

    def labels(*patterns):
        (axes,) = draw(curves=patterns)["curves"]
        return axes.get_ylabel(), axes.get_title(), legend(axes)

    assert labels("incidences_?_orders_-1_efficiency") == (
        "efficiency", "order -1", ["incidence 0, s", "incidence 1, p"])
    assert labels("polarimetry_0_psi", "polarimetry_0_delta") == (
        "ψ (degrees),\nΔ (degrees)", "order 0", ["ψ (degrees)", "Δ (degrees)"])
    assert labels("*1_derivatives_0_orders_*_efficiency") == (
        "derivative of efficiency", "incidence 1, p, with respect to wavelength", ["order -1", "order 0"])

    (axes,) = draw(curves=["polarimetry_-1_mueller_*"])["curves"]
    assert len(set(legend(axes))) == len({(line.get_color(), line.get_linestyle()) for line in axes.lines}) == 16
    assert_allclose(curve(axes, "$M_{34}$")[1], column(rows, "polarimetry_-1_mueller_34"))
    assert axes.get_xlabel() == "surface amplitude (um)"


@pytest.mark.parametrize("path", [release / "files/sweep.h5" for release in RELEASES], ids=lambda path: path.parts[-3])
def test_every_column_has_its_own_label_without_its_raw_name(path):
    with h5py.File(path) as file:
        labels = [line.get_label() for line in make_figure(file, Choices(curves=["*"])).axes[0].lines]
        assert len(set(labels) - {"failed"}) == len(file["curves"])
    assert not [label for label in labels if "_" in re.sub(r"\$.*?\$", "", label)]


def test_power_has_its_scale_and_no_curve_that_vanishes():
    record("-unit um -source 0,1,1,1.5 -power -tol 1e-2 -grid_points 5,3")
    assert draw(only=["field"])["field"][0].get_ylabel() == "$x_2$ (um)"
    (axes,) = draw(only=["power"])["power"]
    assert (axes.get_xlabel(), axes.get_ylabel()) == ("$x_1$ of the source (um)", "power (for a unit source)")
    assert legend(axes) == ["emitted", "radiated"]

    rows = record("-unit um -substrate 1.5 -defect_type bump -defect_span -0.4,0.4 -wavelength 2.2 -angle 10 -power "
                  "-tol 1e-2 -sweep defect_height -sweep_values 0.1,0.2")["curves"]
    balance, section = draw(only=["power"])["power"]
    assert not any(column(rows, "power_guided") + column(rows, "power_absorbed"))
    assert legend(balance) == ["emitted", "radiated", "radiated down", "radiated up"]
    assert [balance.get_xlabel(), balance.get_ylabel(), section.get_ylabel()] == [
        "defect height (um)", "power (for unit incident amplitude)", "scattering cross-section (um)"]


@pytest.mark.parametrize("name, quantity, notes", [
    ("incidences[1].transmitted_orders[-1].efficiency", "efficiency in the substrate", ["incidence 1", "order -1"]),
    ("orders.efficiency[0]", "efficiency", ["orders", "entry 0"]),
    ("polarimetry[0].mueller[2, -1]", "Mueller matrix", ["order 0", "$M_{34}$"]),
    ("resonances.value.imag", "$k_0$ (1/nm)", ["resonances", "imaginary part"]),
    ("power.cross_section", "scattering cross-section (nm)", []),
])
def test_a_fitted_result_is_named_in_words(name, quantity, notes):
    assert describe_result(name, Units("nm")) == (quantity, notes)


def test_dispersion_has_guided_modes_below_the_light_line():
    curves = record(f"{GUIDE} -spectrum -sweep wavelength -sweep_values 2.8,3.2")["curves"]
    (axes,) = draw()["dispersion"]
    modes = curve(axes, "guided modes")
    assert_allclose(modes, [np.divide(column(curves, "guided_modes_0_bloch_wavenumber"), 2 * np.pi), [1/2.8, 1/3.2]])
    assert_allclose(*curve(axes, "light line"))
    assert (modes[1] < modes[0]).all()
    eigenvalues = np.asarray(axes.collections[0].get_offsets())
    assert all(np.hypot(*(eigenvalues - mode).T).min() < 1e-4 for mode in modes.T)


def test_command_writes_the_picture_beside_the_file():
    record(MIRROR)
    result = tool("result.h5 --dpi 50")
    assert (result.returncode, result.stderr) == (0, "")
    red, green, blue = imread("result.png")[..., :3].T
    assert (red > blue + 0.2).mean() > 0.01 and (blue > red + 0.2).mean() > 0.01
    assert ((red == blue) & (abs(green - 0.72) < 0.01)).mean() > 0.1


@pytest.mark.parametrize("options, text", [
    ("absent.h5", "No such file"),
    ("notes.txt", "no HDF5 file"),
    ("result.h5 --only spectrum", "it has field"),
    ("result.h5 --incidence 1", "out of range"),
    ("result.h5 --point 0", "single solve"),
    ("result.h5 --part phase", "invalid choice"),
    ("result.h5 -o result.h5", "must end in"),
    ("result.h5 -o absent/picture.png", "cannot write"),
])
def test_bad_arguments_get_one_line(options, text):
    record(MIRROR)
    Path("notes.txt").write_text("words")
    assert_refused(tool(options), text)


@pytest.mark.parametrize("change, text", [
    (lambda file: file.attrs.pop("format"), "not written by periscat"),
    (lambda file: file.attrs.modify("format_version", 2), "format version 2"),
    (lambda file: file.pop("field"), "nothing to draw"),
    (lambda file: file.pop("grid"), "incomplete"),
])
def test_unusable_file_leaves_the_earlier_picture(change, text):
    record(MIRROR)
    with h5py.File("result.h5", "r+") as file:
        change(file)
    Path("result.png").write_text("earlier")
    assert_refused(tool("result.h5"), text)
    assert Path("result.png").read_text() == "earlier"


def test_write_that_fails_midway_leaves_the_earlier_picture():
    """LLVM's OpenMP needs a file of 1 kB. Under a lower limit it leaves an empty one, which crashes a later process."""
    record(MIRROR)
    assert tool("result.h5").returncode == 0
    earlier, files = Path("result.png").read_bytes(), sorted(os.listdir())
    result = tool("result.h5", preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (4096, 4096)))
    assert_refused(result, "cannot write")
    assert (Path("result.png").read_bytes(), sorted(os.listdir())) == (earlier, files)


def test_band_diagram_and_indices():
    guide = ("-layer_materials 2 -layer_thicknesses 0.2 -substrate 1.45 -period 0.3 -surface_type sine "
             "-surface_amplitude 0.03 -modes -tol 1e-4")
    rows = record(f"{guide} -sweep wavelength -sweep_values 0.7,0.99,1.2")["curves"]
    panels = draw()
    for kind, row in zip(("leaky", "stopped", "guided"), rows):
        assert_allclose(curve(panels["dispersion"][0], kind)[:, 0],
                        [row["modes_0_bloch_wavenumber"] * 0.3 / (2 * np.pi), 0.3 / row["wavelength"]])
    assert_allclose(curve(panels["indices"][0], "mode 0")[1], [row["modes_0_effective_index"] for row in rows])
    assert list(draw(point=2)) == ["indices"]


def test_shares_of_a_mode_at_a_junction():
    summary = record("-layer_materials 2 -layer_thicknesses 0.2 -substrate 1.45 -junction_at 0 -tol 1e-4 -mode 0 "
                     "-junction_layer_thicknesses 0.6 -grid_points 41,21")
    panels = draw()
    assert "mode 0 from the left" in panels["field"][0].get_title()
    assert_allclose([bar.get_height() for bar in panels["shares"][0].patches],
                    [row["efficiency"] for row in summary["reflected_modes"] + summary["transmitted_modes"]])


def component(rows, name):
    return np.array([complex(row[f"{name}_re"], row[f"{name}_im"]) for row in rows])


def order_zero(group):
    return next(row for row in group["polarimetry"] if row["order"] == 0)


def test_maxwell_field_has_panels_for_each_component():
    summary = record(f"{GRATING} -tol 1e-2 -substrate 1.5 -defect_type flat -angle 20 -azimuth 30 -far_field_fan 5 "
                     "-spectrum -spectrum_modes 1 -grid -1,1,0.5,1 -grid_points 9,5 -decay_cells 3",
                     probes=[(0, 1), (0, 2)])
    panels = draw()
    assert panels["field"][0].get_title() == "Total field, s, plane wave at 20° from the normal, azimuth 30°"
    assert [axes.get_ylabel() for axes in panels["probes"]] == ["Re $E_3$", "Re $B_3$"]
    with h5py.File("result.h5") as file:
        for index, name in enumerate(("e3", "b3")):
            assert_allclose(panels["field"][index].images[0].get_array(), file["field"][name][()].real)
            assert_allclose(panels["modes"][index].images[0].get_array(), file[f"bloch_modes_{name}"][0].real)
            assert_allclose(curve(panels["far_field"][index], "plane")[1], abs(component(summary["far_field"], name)))
            assert_allclose(panels["probes"][index].lines[0].get_ydata(), component(summary["probes"], name).real)


def test_each_polarization_has_its_panels_without_the_component_that_vanishes():
    record("-source 0.5,1,1.5,1 -polarization both -tol 1e-6", probes=[(0, 0.5), (0, 2)])
    te, tm = draw()["probes"]
    assert te.get_title().endswith(", TE") and tm.get_title().endswith(", TM")
    assert_allclose(te.collections[0].get_array().reshape(2, 2),
                    abs(mirror_field(np.array([0, -1]), np.array([[0.5], [2]]))), atol=1e-6)


def test_several_azimuths_give_curves_for_each_angle_and_polarization():
    summary = record(f"{GRATING} -angle 20,40 -azimuth 0,30,60 -polarization both -orders_only")
    panels = draw()
    assert [axes.get_title() for axes in panels["efficiencies"]] == [
        f"Efficiencies, {polarization}, angle {angle}°" for angle in (20, 40) for polarization in "sp"]
    assert_allclose(curve(panels["efficiencies"][3], "order 0"), [[0, 30, 60], [
        row["efficiency"] for wave in summary["incidences"][7::2] for row in wave["orders"] if row["order"] == 0]])
    assert_allclose(curve(panels["ellipsometry"][0], "in the cover, angle 40°")[1],
                    [order_zero(direction)["psi"] for direction in summary["directions"][3:]])


@pytest.mark.parametrize("angles, incidence, prefix", [("40", None, ""), ("20,40", 3, "directions_1_")])
def test_sweep_gives_psi_delta_and_the_mueller_matrix(angles, incidence, prefix):
    rows = record(f"{GRATING} -angle {angles} -polarization both -orders_only -sweep azimuth -sweep_values 10,30,50")
    stored = {name.removeprefix(f"{prefix}polarimetry_0_"): np.array(column(rows["curves"], name))
              for name in rows["curves"][0]}
    panels = draw(incidence=incidence)
    for axes, name in zip(panels["ellipsometry"], ("psi", "delta"), strict=True):
        assert_allclose(curve(axes, "in the cover"), [[10, 30, 50], stored[name]])
    for axes, name in zip(panels["mueller"], (row + entry for row in "1234" for entry in "1234"), strict=True):
        assert axes.get_ylabel().startswith(f"$M_{{{name}}}")
        assert_allclose(curve(axes, "in the cover")[1],
                        stored[f"mueller_{name}"] / (1 if name == "11" else stored["mueller_11"]))


def test_sweep_of_maxwells_field_gives_probes_and_far_field():
    rows = record(f"{GRATING} -tol 1e-2 -substrate 1.5 -source 0,1 -far_field 1 -sweep axial_index "
                  "-sweep_values 0.3,0.5",
                  probes=[(0, 2)])["curves"]
    panels = draw()
    for table in "probes", "far_field":
        for axes, name in zip(panels[table], ("e3", "b3"), strict=True):
            assert_allclose(axes.lines[0].get_ydata(), abs(component(rows, f"{table}_0_{name}")))


def test_axial_index_moves_the_light_line():
    record(f"{GUIDE} -tol 1e-2 -axial_index 0.6 -spectrum -sweep wavelength -sweep_values 2.8,3.2")
    wavenumbers, frequencies = curve(draw()["dispersion"][0], "light line")
    assert_allclose(wavenumbers, 0.8 * frequencies)


def test_preview_of_a_conical_problem():
    result = run(f"{GRATING} -angle 20 -azimuth 30 -polarization both -preview shape.png")
    assert (result.returncode, result.stderr) == (0, "") and imread("shape.png").std() > 0
