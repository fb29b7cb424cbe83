"""The Python package, against the program, closed forms and released files."""
import pickle
import re
import warnings
from pathlib import Path

import h5py
import numpy as np
import pytest
from matplotlib import pyplot
from scipy.special import hankel1

import periscat
from periscat import Binary, Layer, Sine
from support import BUILD, RELEASES, ROOT, output, run

pytestmark = pytest.mark.filterwarnings("error::periscat.AccuracyWarning", "error::periscat.InputWarning")

GRATING = dict(surface=Binary(0.3, 0.4), wavelength=0.8, tol=1e-6)
SLAB = dict(layers=[Layer(2, 0.2)], substrate=1.45, tol=1e-3)
SLAB_OPTIONS = "-layer_materials 2 -layer_thicknesses 0.2 -substrate 1.45 -tol 1e-3"


def contents(path):
    """Every attribute and dataset of an HDF5 file, by its path."""
    found = {}

    def visit(name, item):
        found.update({f"{name}/{key}": value for key, value in item.attrs.items()})
        if isinstance(item, h5py.Dataset):
            found[name] = item[()]

    with h5py.File(path) as file:
        visit("", file)
        file.visititems(visit)
    return found


def test_lamellar_grating():
    result = periscat.solve(surface=periscat.Binary(depth=1, width=0.5), substrate=0.22 + 6.71j, wavelength=1,
                            angle=30, polarization="tm", tol=1e-9)
    assert abs(result.orders[0].efficiency - 0.848481678905) < 1e-9 and result.error_estimate < 1e-9
    assert list(result.orders) == [-1, 0] and result.orders[-1].efficiency == result.orders.efficiency[0]
    with pytest.raises(KeyError, match=r"\[-1, 0\]"):
        result.orders[1]
    with pytest.raises(AttributeError, match="no field; it needs grid="):
        result.field
    assert list(result.orders.order) == [-1, 0] and "outcome='met'" in repr(result)
    assert pickle.loads(pickle.dumps(result)).orders[0] == result.orders[0]


def test_arrays_of_points_over_a_mirror():
    probes = np.random.default_rng(1).uniform([-3, 0.1], [3, 2], (3000, 2))
    sources = np.array([[0, 1], [0.3, 0.5]])
    result = periscat.solve(source=sources, probes=np.asfortranarray(probes), tol=1e-8)
    for source, incidence in zip(sources, result.incidences, strict=True):
        direct, image = (hankel1(0, 2 * np.pi * np.hypot(*(probes - at).T)) for at in (source, source * [1, -1]))
        assert np.abs(incidence.probes.value - 0.25j * (direct - image)).max() < 1e-8


@pytest.mark.parametrize("keywords, options", [
    (dict(surface=Sine(0.1, phase=0.3), defect=periscat.Bump(0.1, span=(0, 1)), source=(0, 1), tol=1e-4, spectrum=True,
          grid=periscat.Grid((-1, 1), (0, 1), (5, 4)), operators=True, wavelength=0.8),
     "-surface_type sine -surface_amplitude 0.1 -surface_phase 0.3 -defect_type bump -defect_height 0.1 -tol 1e-4 "
     "-defect_span 0,1 -source 0,1 -spectrum -grid -1,1,0,1 -grid_points 5,4 -output_operators -wavelength 0.8"),
    (dict(surface=periscat.Polyline(np.array([[0, 0], [0.3, 0.1], [0.6, 0.05], [1, 0]]), interpolation="spline"),
          incidence=periscat.PlaneWave([10, 20], from_below=True), substrate=1.5, options="-orders_only -tol 1e-4"),
     "-surface_type polyline -surface_vertices 0,0,0.3,0.1,0.6,0.05,1,0 -surface_interpolation spline -angle 10,20 "
     "-from_below -substrate 1.5 -orders_only -tol 1e-4"),
    (dict(surface=periscat.Fourier(sin=[0.05]), layers=[Layer(1.5 + 0.01j, 0.2, periscat.Conformal())], angle=5,
          bodies=[periscat.Ellipse(0.3, 0.2, material="gold", center=(0, 0.4), periodic=True, missing=[0])], unit="um",
          options={"-tol": 1e-3, "far_field_fan": 3}),
     "-surface_type fourier -surface_sin 0.05 -layer_materials 1.5+0.01i -layer_thicknesses 0.2 -layer1_type conformal "
     "-angle 5 -body1_type ellipse -body1_width 0.3 -body1_height 0.2 -body1_material gold -body1_center 0,0.4 "
     "-body1_periodic -body1_missing 0 -unit um -tol 1e-3 -far_field_fan 3 -grid none"),
    (dict(SLAB, junction=periscat.Junction(0, layers=[Layer(2, 0.3)]), incidence=periscat.Mode(0, "both")),
     f"{SLAB_OPTIONS} -junction_at 0 -junction_layer_materials 2 -junction_layer_thicknesses 0.3 -mode 0 "
     "-mode_side both"),
    (dict(SLAB, defect=periscat.Sawtooth(10, period=0.6, count=2), incidence=periscat.Beam(10, waist=2, focus=(1, 0))),
     f"{SLAB_OPTIONS} -defect_type sawtooth -defect_blaze 10 -defect_period 0.6 -defect_count 2 -angle 10 "
     "-beam_waist 2 -beam_focus 1,0 -grid none"),
    (dict(surface=periscat.Trapezoid(0.2, 0.4, 0.3), incidence=periscat.Source((0, 1), dipole=0.5), power=True,
          bodies=[periscat.Polygon([(1, 1), (1.2, 1), (1, 1.2)], material="conductor")], tol=1e-3, index=1.1),
     "-surface_type trapezoid -surface_depth 0.2 -surface_width 0.4 -surface_bottom 0.3 -source 0,1 -dipole 0.5 -power "
     "-body1_type polygon -body1_vertices 1,1,1.2,1,1,1.2 -body1_material conductor -tol 1e-3 -index 1.1 -grid none"),
    (dict(incidence=periscat.PlaneWave([10, 20], azimuth=[0, 30], jones=(1, -1j)), substrate=1.5, orders_only=True),
     "-angle 10,20 -azimuth 0,30 -jones 1,-1i -substrate 1.5 -orders_only"),
    (dict(incidence=periscat.Beam(10, waist=2, azimuth=20, jones=(1, 2)), tol=1e-2),
     "-angle 10 -beam_waist 2 -azimuth 20 -jones 1,2 -tol 1e-2 -grid none"),
    (dict(SLAB, mode_near=1.6), f"{SLAB_OPTIONS} -mode_near 1.6 -grid none"),
    (dict(SLAB, incidence=periscat.Mode(side="right", near=1.6)),
     f"{SLAB_OPTIONS} -mode_near 1.6 -mode_side right -grid none"),
    (dict(SLAB, incidence=periscat.Mode(1, axial_index=0.5)), f"{SLAB_OPTIONS} -mode 1 -axial_index 0.5 -grid none")])
def test_same_as_the_program(keywords, options):
    periscat.solve(**keywords).save("package.h5")
    assert run(f"{options} -output program.h5").returncode == 0
    ours, theirs = contents("package.h5"), contents("program.h5")
    assert ours.keys() == theirs.keys()
    for name, value in theirs.items():
        if np.asarray(value).dtype.kind in "fc":
            assert np.array_equal(ours[name], value, equal_nan=True), name
        else:
            assert np.array_equal(ours[name], value), name


def fresnel(degrees, index):
    """The Jones matrices of a flat substrate."""
    cosine, normal = np.cos(np.radians(degrees)), np.sqrt(index**2 - np.sin(np.radians(degrees))**2)
    return np.array([np.diag([(c - q) / (c + q), (index**2 * c - q) / (index**2 * c + q)])
                     for c, q in zip(cosine, normal)])


def test_maxwell_field_of_a_source_over_a_mirror():
    result = periscat.solve(incidence=periscat.Source((0, 1), axial_index=0.6), probes=(0, 2), gradient=True, tol=1e-6)
    probes, kappa = result.probes, 2 * np.pi * 0.8
    slope = -0.25j * kappa * (hankel1(1, kappa) - hankel1(1, 3 * kappa))
    assert probes.e3 == pytest.approx([0.25j * (hankel1(0, kappa) - hankel1(0, 3 * kappa))], abs=1e-6)
    assert np.r_[probes.e1, probes.e2, probes.b1, probes.b2, probes.b3] == pytest.approx(
        2j * np.pi * slope / kappa**2 * np.array([0, 0.6, -1, 0, 0]), abs=1e-6)


def test_polarimetry_across_directions_and_a_sweep_is_fresnels():
    problem, angles = dict(substrate=2 + 1j, azimuth=40, polarization="both", orders_only=True), [20, 50, 70]
    jones = fresnel(angles, 2 + 1j)
    ratio, efficiency = jones[:, 1, 1] / jones[:, 0, 0], (abs(jones)**2).sum(axis=(1, 2)) / 2
    psi, delta = np.arctan(abs(ratio)), -np.angle(ratio) % (2 * np.pi)
    mueller = [size * np.array([[1, -N, 0, 0], [-N, 1, 0, 0], [0, 0, C, S], [0, 0, -S, C]]) for size, N, C, S in
               zip(efficiency, np.cos(2 * psi), np.sin(2 * psi) * np.cos(delta), np.sin(2 * psi) * np.sin(delta))]
    swept = periscat.sweep("angle", angles, **problem).polarimetry[0]
    listed = [direction.polarimetry[0] for direction in periscat.solve(angle=angles, **problem).directions]
    for name, expected in dict(jones=jones, mueller=np.array(mueller), psi=np.degrees(psi), delta=np.degrees(delta),
                               unpolarized=efficiency).items():
        assert getattr(swept, name) == pytest.approx(expected, abs=1e-8)
        assert np.array([getattr(order, name) for order in listed]) == pytest.approx(expected, abs=1e-8)


def test_jones_matrix_maps_what_comes_in_to_what_leaves():
    solver = periscat.Solver(surface=Sine(0.1), wavelength=0.7, angle=20, azimuth=30, polarization="both",
                             orders_only=True, tol=1e-6)
    both, mixed = solver.solve(), solver.solve(jones=(3, 4j))
    assert both.directions == [both] and abs(both.polarimetry[-1].sp - both.polarimetry[-1].ps) > 0.01
    assert both.polarimetry.jones @ [0.6, 0.8j] == pytest.approx(np.c_[mixed.orders.s, mixed.orders.p], abs=1e-6)
    assert pickle.loads(pickle.dumps(mixed.orders))[-1].p == mixed.orders.p[0]
    assert solver.solve(polarization="p").orders[-1].s == pytest.approx(both.polarimetry[-1].sp, abs=1e-6)


def test_sweep_has_polarimetry_for_each_direction_with_gaps():
    with pytest.warns(periscat.AccuracyWarning, match="1 of 3 points failed"):
        sweep = periscat.sweep("wavelength", [-1, 0.7, 1.5], surface=Sine(0.1), angle=20, azimuth=[10, 30],
                               polarization="both", orders_only=True, tol=1e-3)
    swept, single = sweep.directions[1].polarimetry[-1], sweep.points[1].directions[1].polarimetry[-1]
    assert np.array_equal(swept.mueller[1], single.mueller) and np.array_equal(swept.jones[1], single.jones)
    assert np.isnan(swept.mueller[[0, 2]]).all() and np.isnan(swept.jones[[0, 2]]).all() and "directions" in sweep
    for result in sweep, sweep.points[1]:
        with pytest.raises(AttributeError, match=r"see directions\[0\].polarimetry"):
            result.polarimetry


def test_a_name_of_the_other_form_says_what_to_use():
    scalar, maxwell = (periscat.solve(angle=20, azimuth=azimuth, probes=(0, 1), tol=1e-2) for azimuth in (None, 30))
    for record, name, text in [
            (maxwell.probes, "value", "has e3 and b3"), (maxwell.probes, "du_dx1", "has e1, e2"),
            (maxwell.probes, "e1", "needs gradient=True"), (maxwell.orders, "value", "has s and p"),
            (maxwell.orders[0], "value", "has s and p"), (maxwell, "polarimetry", '"both"'),
            (maxwell, "directions", '"both"'), (scalar.probes, "e3", "azimuth="), (scalar.orders[0], "s", "azimuth=")]:
        with pytest.raises(AttributeError, match=text):
            getattr(record, name)


def test_a_new_kind_of_incidence_drops_the_keywords_of_the_old():
    solver = periscat.Solver(angle=10, azimuth=30, jones=(1, 1), tol=1e-2)
    assert solver.solve(angle=20).azimuth == pytest.approx(np.pi / 6)
    assert solver.solve(source=(0, 1), axial_index=0.5).axial_index == 0.5
    assert "value" in vars(solver.solve(angle=20).orders) and solver.problem == dict(angle=20, tol=1e-2)


def test_operators_solve_the_riccati_equation():
    result = periscat.solve(**GRATING, source=(0, 1), operators=True, spectrum=True)
    blocks, R = result.operators, result.operators.R_plus
    residual = blocks.N10 - (blocks.N00 + blocks.N11) @ R + blocks.N01 @ R @ R
    assert np.linalg.norm(residual) < 1e-12 * np.linalg.norm(blocks.N00)
    assert np.allclose(blocks.N_minus, blocks.N11 - blocks.N10 @ blocks.R_minus, rtol=0, atol=1e-11)
    assert abs(result.spectrum.right.eigenvalues.value[0]) == pytest.approx(abs(np.linalg.eigvals(R)).max(), abs=1e-9)


def test_scattering_matrix_has_a_row_for_each_way_out():
    result = periscat.solve(**SLAB, junction=periscat.Junction(0, layers=[Layer(2, 0.3)]), mode=0, mode_side="both")
    left, right = result.incidences
    assert np.array_equal(result.scattering_matrix, [[left.reflected_modes[0].value, right.transmitted_modes[0].value],
                                                     [left.transmitted_modes[0].value, right.reflected_modes[0].value]])


def test_kept_solver_turns_a_beam_and_then_replaces_it():
    solver = periscat.Solver(incidence=periscat.Beam(10, waist=2), tol=1e-3)
    turned = solver.solve(angle=30)
    assert turned.theta == pytest.approx(np.pi / 3) and "beam_power" in turned
    assert solver.solve(source=(0, 1)).source.tolist() == [0, 1] and solver.problem == dict(tol=1e-3, source=(0, 1))


def test_a_junction_ends_a_row_of_bodies():
    rods = [periscat.Circle(0.2, material=1.5, center=(0, 0.5), periodic=True)]
    result = periscat.solve(bodies=rods, junction=periscat.Junction(0.5, bodies=[None]), source=(0.5, 1), tol=1e-3,
                            wavelength=0.8, probes=[(-1, 0.5), (1, 0.5)])
    assert [result.parts[part].name for part in result.probes.part] == ["body1", "cover"]


def test_kept_solver_equals_fresh_ones():
    solver = periscat.Solver(**GRATING, angle=10, probes=[(0.2, 0.6)])
    for change in [{}, dict(defect=Binary(0.1, 0.4)), dict(source=(0, 1), surface_depth=0.2), dict(substrate=1.5),
                   dict(defect=None, surface=Sine(0.1), substrate=None), dict(march_type="spectral"),
                   dict(march_type=None, pml_S=3, pml_L=4), dict(pml_S=None, pml_L=None)]:
        kept, fresh = solver.solve(**change), periscat.solve(**solver.problem)
        assert kept.parameters.keys() == fresh.parameters.keys()
        assert kept.discretisation.march_type == fresh.discretisation.march_type
        assert kept.probes.value == pytest.approx(fresh.probes.value, abs=1e-13)
    with pytest.raises(periscat.InputError):
        solver.solve(wavelength=-1)
    assert solver.solve().probes.value == pytest.approx(fresh.probes.value, abs=1e-13)


@pytest.mark.parametrize("keywords, options", [
    (dict(wavelength=-1, angle=0), "-wavelength -1 -angle 0"),
    (dict(surface=Binary(1, 2), angle=0), "-surface_type binary -surface_depth 1 -surface_width 2 -angle 0"),
    (dict(substrate=1.5 - 0.1j, angle=0), "-substrate 1.5-0.1i -angle 0"),
    (dict(wavelenght=2, angle=0), "-wavelenght 2 -angle 0"),
    (dict(surface=periscat.Table("absent.txt"), angle=0), "-surface_type file -surface_file absent.txt -angle 0"),
    (dict(tol=float("nan"), angle=0), "-tol nan -angle 0"),
    (dict(period=1), "-period 1")])
def test_bad_input_raises_the_line_of_the_program(keywords, options, capfd):
    with pytest.raises(periscat.InputError) as caught:
        periscat.solve(**keywords)
    assert run(options).stderr == f"periscat: {caught.value}\n"
    assert capfd.readouterr() == ("", "")


@pytest.mark.parametrize("keywords, text", [
    (dict(surface="sine"), "surface needs a periscat.Shape"),
    (dict(probes=np.zeros((2, 5))), "rows x1, x2"),
    (dict(probes=[[1j, 1]]), "real numbers"),
    (dict(probes=[[np.nan, 1]]), "probe"),
    (dict(layers=Layer(2, 1)), "a list of periscat.Layer"),
    (dict(period=object()), "period needs a number"),
    (dict(options="-tol '1"), "quotation"),
    (dict(sweep="index", sweep_values=[1, 2]), "is for periscat.sweep"),
    (dict(wavelength=[1, 2]), "periscat.sweep"),
    (dict(junction=periscat.Junction(0, layers=[])), "thickness of 0"),
    (dict(comm=5), "mpi4py"),
    (dict(substrate="a\0b"), "null")])
def test_bad_values(keywords, text):
    with pytest.raises(ValueError, match=text):
        periscat.solve(angle=0, **keywords)


def test_a_change_stays_unless_it_is_refused():
    solver = periscat.Solver(source=(0, 1), probes=(0.5, 1), tol=1e-3)
    with warnings.catch_warnings(), pytest.raises(periscat.AccuracyWarning):
        warnings.simplefilter("error")
        solver.solve(wavelength=2, tol=1e-17)
    with pytest.raises(periscat.InputError):
        solver.solve(wavelength=-1)
    assert solver.solve(tol=1e-3).parameters.wavelength == 2


def test_a_missed_tolerance_and_an_idle_option_are_warnings():
    with pytest.warns(periscat.AccuracyWarning, match="misses -tol") as caught:
        result = periscat.solve(**GRATING, source=(0, 1), pml_L=0.1, pml_S=1)
    assert result.outcome == "fixed" and [(str(w.message), w.filename) for w in caught] == [(result.warning, __file__)]
    with pytest.warns(periscat.InputWarning, match="march_eps"):
        periscat.solve(**GRATING, source=(0, 1), march_type="spectral", march_eps_tol=1e-3)


def test_sweep_shows_progress_and_survives_a_bad_point(capfd):
    problem, seen = dict(GRATING, angle=10, orders_only=True), []
    with pytest.warns(periscat.AccuracyWarning, match="1 of 3 points failed; at surface_width = 2, "):
        sweep = periscat.sweep("surface_width", [0.3, 2, 0.4], progress=lambda *counts: seen.append(counts), **problem)
    assert seen[-1] == (3, 3) and seen == sorted(set(seen))
    single = periscat.solve(**problem).orders[-1].efficiency
    assert sweep.points[2].orders[-1].efficiency == sweep.curves["orders_-1_efficiency"][2] == pytest.approx(single)
    assert [point.outcome for point in sweep.points] == ["met", "failed", "met"]
    assert (sweep.parameter, list(sweep.values)) == ("surface_width", [0.3, 2, 0.4])
    assert capfd.readouterr() == ("", "") and not list(Path().iterdir())
    periscat.sweep("wavelength", np.linspace(0.7, 0.8, 2), progress=True, output="sweep.h5", **problem)
    assert "2 of 2 points" in capfd.readouterr().err and len(periscat.load("sweep.h5").points) == 2


def names_in(record, prefix=""):
    """The paths of all the values that attributes lead to."""
    if isinstance(record, periscat.Channels):
        return {f"{prefix}/value"}
    if isinstance(record, (list, periscat.Record)):
        keys = range(len(record)) if isinstance(record, list) else record
        return {name for key in keys for name in names_in(record[key], f"{prefix}/{key}")}
    return {prefix}


@pytest.mark.parametrize("path", [path for release in RELEASES for path in sorted(release.glob("files/*.h5"))],
                         ids=lambda path: path.stem)
def test_load_reads_a_released_file_whole(path):
    result, stored = periscat.load(path), contents(path)
    assert names_in(result) >= {"/" + name.lstrip("/") for name in stored
                                if not re.search(r"(orders|_modes)/[oaem]", name)}
    solve, place = (result.points[0], "points/0/") if isinstance(result, periscat.Sweep) else (result, "")
    assert solve.error_estimate == stored[f"{place or '/'}error_estimate"]
    place += "incidences/0/" if "incidences" in solve else ""
    for name in {"right_modes", "transmitted_modes"} & set(solve.incidences[0]):
        found = [(mode.value, mode.efficiency) for mode in solve.incidences[0][name].values()]
        assert found == list(zip(stored[f"{place}{name}/value"], stored[f"{place}{name}/efficiency"]))
    if f"{place}orders/order" in stored:
        orders = {number: order.value for number, order in solve.incidences[0].orders.items()}
        assert orders == dict(zip(stored[f"{place}orders/order"], stored[f"{place}orders/value"]))


def test_load_refuses_other_files():
    Path("text.h5").write_text("words")
    h5py.File("foreign.h5", "w").close()
    for name, text in ("absent.h5", "No such file"), ("text.h5", "no HDF5 file"), ("foreign.h5", "not written by"):
        with pytest.raises(periscat.InputError, match=text):
            periscat.load(name)


def test_plot_is_the_picture_of_the_tool():
    result = periscat.solve(**GRATING, defect=periscat.Flat(), angle=10, far_field_fan=20, grid_points=(41, 21))
    result.save("result.h5")
    result.plot("package.png", part="abs", dpi=40)
    output(BUILD / "periscat-plot", *"result.h5 -o tool.png --part abs --dpi 40".split())
    assert Path("package.png").read_bytes() == Path("tool.png").read_bytes()
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", DeprecationWarning)
        figure = result.plot(only="far_field")
        assert pyplot.fignum_exists(figure.number) and [axes.get_label() for axes in figure.axes] == ["far_field"]
        assert periscat.preview(**GRATING).axes[0].get_label() == "structure"
        pyplot.close("all")


def test_one_version():
    assert f'PERISCAT_VERSION "{periscat.__version__}"' in (ROOT / "include/periscat.h").read_text()
    assert f"\nversion: {periscat.__version__}\n" in (ROOT / "share/CITATION.cff").read_text()
    assert f'version: "{periscat.__version__}"' in (ROOT / "share/conda/recipe.yaml").read_text()
    assert f"This is periscat {periscat.__version__}," in (ROOT / "README.md").read_text()
