"""The Python package's Jacobian, objective and fit, against closed forms and differences."""
import re
import subprocess
import sys
from contextlib import nullcontext

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy.optimize import least_squares, minimize

import periscat
from periscat.model import ModelSolver
from periscat.ties import with_derivatives
from support import PACKAGE

pytestmark = pytest.mark.filterwarnings("error::UserWarning")

FLAT = dict(period=0.2, orders_only=True, tol=1e-7)
FILM = dict(FLAT, substrate=3.8 + 0.02j, polarization="both")
GROOVE = dict(surface=periscat.Binary(0.2, 0.4), wavelength=0.9, angle=20, tol=1e-6)
# A floor that lies on a layer's bottom has no derivative in its own depth.
ETCHED = dict(layers=[periscat.Layer(1.5, 0.2)], substrate=2, wavelength=1.3, angle=10, orders_only=True, tol=1e-3)
PSI, DELTA = "polarimetry[0].psi", "polarimetry[0].delta"


def differences(function, x, step=1e-6):
    return np.stack([(np.asarray(function(x + move)) - function(x - move)) / (2 * step)
                     for move in step * np.eye(len(x))], axis=-1)


def airy(thickness, index, wavelength, angle, substrate=FILM["substrate"]):
    """The reflection coefficients of a film, for s and p."""
    indices = [1, index, substrate]
    normals = [np.sqrt(n**2 - np.sin(np.radians(angle))**2 + 0j) for n in indices]
    phase = np.exp(4j * np.pi * normals[1] * thickness / wavelength)
    coefficients = []
    for a, b, c in normals, [normal / n**2 for normal, n in zip(normals, indices)]:
        top, bottom = (a - b) / (a + b), (b - c) / (b + c) * phase
        coefficients.append((top + bottom) / (1 + top * bottom))
    return np.array(coefficients)


def ellipsometry(*film):
    s, p = airy(*film)
    return np.degrees([np.arctan(abs(p / s)), -np.angle(p / s) % (2 * np.pi)])


def film(x, wavelength=0.6):
    return dict(layers=[periscat.Layer(x[1], x[0])], wavelength=wavelength)


def test_each_incidence_and_direction_has_its_derivatives():
    x, angles = np.array([0.1, 1.5, 3.8, 0.02]), (50, 70)
    periscat.solve(**FILM, **film(x), angle=angles,
                   derivatives=["layer1_thickness", "layer1_material:0", "substrate"]).save("film.h5")
    result = periscat.load("film.h5")
    assert result.jacobian.parameters == ["layer1_thickness", "layer1_material:0", "substrate:0", "substrate:1"]
    assert result.incidences[3].jacobian.parameters == result.jacobian.parameters
    for i, angle in enumerate(angles):
        def of(form):
            return differences(lambda x: form(x[0], x[1], 0.6, angle, x[2] + 1j * x[3]), x)

        table, shares = result.jacobian.directions[i].polarimetry, of(lambda *film: abs(airy(*film))**2)
        assert_allclose([table[0].psi, table[0].delta], of(ellipsometry), rtol=1e-5)
        assert_allclose(table.mueller[0, 0, 0], shares.mean(axis=0), rtol=1e-5)
        assert_allclose(table[0].jones[0, 0], of(airy)[0], rtol=1e-5)
        assert_allclose(result.jacobian.incidences[2 * i].orders.efficiency, shares[:1], rtol=1e-5)
        assert_allclose(result.incidences[2 * i + 1].jacobian.absorbed, -shares[1], rtol=1e-5)


def test_jones_keeps_its_indices():
    def jones(azimuth, **more):
        return periscat.solve(surface=periscat.Fourier([0, 0.1], [0, 0.05]), wavelength=0.7, angle=20,
                              azimuth=azimuth[0], polarization="both", orders_only=True, tol=1e-7, **more)

    found = jones([30], derivatives="azimuth").jacobian
    assert_allclose(found.polarimetry.jones, differences(lambda x: jones(x).polarimetry.jones, [30], 1e-2), atol=1e-6)
    assert found.directions[0].polarimetry[-1].jones.shape == (2, 2, 1)


def test_a_sweep_has_derivatives_at_its_points():
    wavelengths = [0.5, 0.7]
    sweep = periscat.sweep("wavelength", wavelengths, **FILM, layers=[periscat.Layer(1.5, 0.1)], angle=60,
                           derivatives="wavelength")
    for point, wavelength in zip(sweep.points, wavelengths):
        expected = differences(lambda x: ellipsometry(0.1, 1.5, x[0], 60)[0], [wavelength])
        assert_allclose(point.jacobian.polarimetry[0].psi, expected, rtol=1e-5)
    with pytest.raises(AttributeError, match=r"see points\[0\].jacobian"):
        sweep.jacobian


def test_modes_and_their_matrix():
    def guide(x, **more):
        return periscat.solve(layers=[periscat.Layer(x[1], 0.2)], substrate=1.45, mode=0, mode_side="both", period=0.2,
                              bodies=[periscat.Circle(0.05, material=x[0], center=(0, 0.1))], tol=1e-6, **more)

    def numbers(result):
        return np.concatenate([result.scattering_matrix[0], [result.modes[0].effective_index],
                               result.incidences[1].transmitted_modes.efficiency])

    x = np.array([1.8, 2])
    found = guide(x, derivatives="body1_material:0,layer1_material:0").jacobian
    assert found.scattering_matrix.shape == (2, 2, 2)
    assert_allclose(numbers(found), differences(lambda x: numbers(guide(x)), x, 1e-3), atol=1e-4)


def test_a_mode_without_an_incidence_stays_when_all_lengths_scale():
    objective = periscat.Objective(lambda x: dict(layers=[periscat.Layer(2, 0.2 * x[0])], wavelength=x[1]),
                                   {"modes[0].effective_index": 1}, substrate=1.45, period=0.2, modes=True, tol=1e-6)
    _, (thicker, longer) = objective([1, 1])
    assert thicker > 0.1 and longer == pytest.approx(-thicker, rel=1e-5)


def test_resonances_scale_with_all_lengths():
    result = periscat.solve(substrate=1, bodies=[periscat.Circle(0.3, material=2, periodic=True)], tol=1e-4,
                            resonances=(1.44, 1.53), bloch_wavenumber=0.05,
                            derivatives=["period", "body1_radius", "bloch_wavenumber"])
    scaling = [1, 0.3, -0.05]
    assert len(result.resonances.value)
    assert_allclose(result.jacobian.resonances.value @ scaling, -result.resonances.value, rtol=1e-4)
    assert_allclose(result.jacobian.resonances.wavelength @ scaling, result.resonances.wavelength, rtol=1e-4)


def test_a_weighted_sum_of_complex_results():
    directions, weights = [0.5, 1, 2], np.array([1, 2j, 0])

    def total(x):
        result = periscat.solve(**GROOVE, defect=periscat.Binary(*x), far_field=directions, probes=[(0.1, 0.5)])
        return np.real(weights @ result.far_field.value - 3j * result.probes.value[0])

    objective = periscat.Objective(lambda x: dict(defect=periscat.Binary(*x)),
                                   {"far_field.value": weights, "probes.value[0]": -3j},
                                   **GROOVE, far_field=directions, probes=[(0.1, 0.5)])
    x = np.array([0.3, 0.5])
    value, gradient = objective(x)
    assert value == pytest.approx(total(x), abs=1e-5)
    assert_allclose(gradient, differences(total, x, 3e-4), rtol=2e-4)


def test_labels_are_not_differentiated():
    result = periscat.solve(**GROOVE | {"tol": 1e-3}, defect=periscat.Flat(), far_field=[1, 2], derivatives="angle")
    assert result.jacobian.far_field.angle.tolist() == [1, 2]
    assert list(result.jacobian.orders) == list(result.orders)
    for name, reason in [("far_field.angle", "not a result with derivatives"), ("orders.angle", "no angle"),
                         ("orders[7].efficiency", "7 is not among"), ("orders", "not a result"),
                         ("probes.value", "no derivative of probes"), ("orders/efficiency", "cannot read")]:
        with pytest.raises(periscat.InputError, match=reason):
            result.jacobian.gradient({name: 1})
    with pytest.raises(periscat.InputError, match=r"shape \(2,\)"):
        result.jacobian.gradient({"far_field.value": [1, 2, 3]})
    with pytest.raises(AttributeError, match="needs derivatives="):
        periscat.solve(**FLAT, angle=0).jacobian


def test_minimize_finds_the_quarter_wave_coating():
    objective = periscat.Objective(film, {"orders[0].efficiency": 1}, **FLAT, substrate=2.25, angle=0)
    best = minimize(objective, [0.09, 1.4], jac=True, method="L-BFGS-B", bounds=[(0.05, 0.15), (1.2, 2)], tol=1e-12)
    assert_allclose(best.x, [0.1, 1.5], rtol=1e-4)


def test_a_merit_function_with_tied_parameters():
    def model(x):
        return dict(layers=[periscat.Layer(np.exp(x[0]) + 1j * x[1]**2, x[0] * x[1])], angle=100 * np.sin(x[1]))

    def exact(x):
        return np.log(abs(airy(x[0] * x[1], np.exp(x[0]) + 1j * x[1]**2, 1, 100 * np.sin(x[1]))[0])**2)

    def merit(result):
        return np.log(result.orders[0].efficiency), result.jacobian.orders[0].efficiency / result.orders[0].efficiency

    x = np.array([0.5, 0.3])
    value, gradient = periscat.Objective(model, merit, **FLAT, substrate=FILM["substrate"])(x)
    assert_allclose([value, *gradient], [exact(x), *differences(exact, x)], rtol=1e-6)


@pytest.mark.parametrize("model, x, expected", [
    (lambda x: dict(surface=periscat.Binary(x[0], 1 - 2 * x[0])), 0.1, "1*surface_depth:0-2*surface_width:0"),
    (lambda x: dict(period=5 + x[0], index=1 + x[0]), 1e-14, "1*index:0+1*period:0"),
    (lambda x: dict(period=np.sqrt(x[0])), 2.5e-7, "1000*period:0"),
    (lambda x: dict(period=1 + x[0]**2), 0, "0*period:0"),
    (lambda x: dict(period=x[0], index=max(x[0], 1)), 1 - 1e-5, "1*period:0"),
    (lambda x: dict(period=x[0], defect_height=(0.001 - x[0]) + x[0]), 100.3, "1*period:0"),
    (lambda x: dict(substrate=f"eps:-4+{x[0]}i"), 0, "0.25*substrate:0+0*substrate:1"),
    (lambda x: dict(angle=f"0:10:3,{x[0]}"), 30, "1*angle:3"),
    (lambda x: dict(surface_scale=x[0]), 2, "1*surface_scale:0+1*surface_scale:1"),
    (lambda x: dict(layers=[periscat.Layer("gold", 1), periscat.Layer(2 + 1j * x[0], 1)]), 0, "1*layer_materials:3")])
def test_the_chain_rule(model, x, expected):
    assert with_derivatives(model, np.array([x], float))["derivatives"] == [expected]


# Each rule and its derivative. They are local, lose digits, have a narrow domain, or are stationary somewhere.
RULES = [(lambda t: np.exp(-t * t), lambda t: -2 * t * np.exp(-t * t)), (np.tanh, lambda t: np.cosh(t)**-2),
         (lambda t: t * np.exp(-t * t), lambda t: (1 - 2 * t * t) * np.exp(-t * t)), (lambda t: t, lambda t: 1),
         (lambda t: 1 - np.exp(-t), lambda t: np.exp(-t)), (lambda t: t**3, lambda t: 3 * t * t), (np.sin, np.cos),
         (lambda t: np.sqrt(4 - t * t), lambda t: -t / np.sqrt(4 - t * t))]


@pytest.mark.parametrize("seed", range(8))
def test_the_chain_rule_does_not_depend_on_the_units(seed):
    """One parameter moves a length and an index. It has any scale, and may be 0 or far below that scale."""
    draw = np.random.default_rng(seed)
    for _ in range(40):
        scale, unit = 10**draw.uniform(-10, 12), 10**draw.uniform(-9, 3)
        t, offset = draw.choice([0, 1e-9, 1, 1]) * draw.uniform(-1.9, 1.9), draw.choice([0, 3])
        (length, length_rate), (index, index_rate) = (RULES[i] for i in draw.integers(len(RULES), size=2))

        def model(x):
            return dict(defect_height=unit * (offset + length(x[0] / scale)), index=1.5 + 0.1 * index(x[0] / scale))

        (tied,) = with_derivatives(model, np.array([t * scale]))["derivatives"]
        rates = {name: float(rate) * scale for rate, name in re.findall(r"([^*]+)\*(\w+):0", tied)}
        assert_allclose([rates.get("defect_height", 0) / unit, rates.get("index", 0)],
                        [length_rate(t), 0.1 * index_rate(t)], atol=1e-7, err_msg=f"{scale=} {t=}")


def test_a_number_that_the_model_rounds_keeps_its_rate():
    (tied,) = with_derivatives(lambda x: dict(substrate=f"{1.5 * x[0]:.6f}"), np.ones(1))["derivatives"]
    assert float(tied.removesuffix("*substrate:0")) == pytest.approx(1.5, rel=1e-4)


@pytest.mark.parametrize("model, reason", [
    (lambda x: dict(wavelength=1), "parameter 0 changes no number"),
    (lambda x: dict(wavelength=x[0], probes=[(0, x[0])]), "changes the probes"),
    (lambda x: dict(wavelength=x[0], options=f"-index {x[0]:.6g}"), "text of options"),
    (lambda x: dict(wavelength=x[0], substrate="gold" if x[0] > 1 else 2), "substrate does not change as a"),
    (lambda x: dict(wavelength=1 + (x[0] > 1)), "smoothly"),
    (lambda x: dict(wavelength=max(x[0], 1)), "wavelength does not change smoothly"),
    (lambda x: dict(wavelength=x[0]**2 + 0.01 * abs(x[0] - 1)), "smoothly"),
    (lambda x: dict(substrate=f"drude:1:{x[0]}:0.1"), "work out its index"),
    (lambda x: dict(jones=(1, 1j * x[0])), "jones does not change as a number"),
    (lambda x: dict(wavelength=x[0], derivatives="wavelength,angle"), "1 parameters, but derivatives gives 2"),
    (lambda x: periscat.Sine(x[0]), "dictionary of keywords")])
def test_a_model_that_cannot_be_followed(model, reason):
    with pytest.raises(periscat.InputError, match=reason):
        periscat.Objective(model, {"orders[0].efficiency": 1}, **FLAT, angle=10)([1])


def line(centre):
    """An absorption line whose k is far below n."""
    return 1.5 + 1e-6j * np.exp(-((1 - centre) / 0.01)**2)


@pytest.mark.parametrize("model, x, given", [
    (lambda x: dict(surface_sheet=0.5 / (x[0] - 1j)), 0.3, {}),
    (lambda x: dict(surface_sheet=f"graphene:{x[0]}:0.003"), 0.4, dict(unit="mm")),
    (lambda x: dict(substrate=f"eps:{x[0]}+{x[0]**2}i"), 2, {}),
    (lambda x: dict(layers=[periscat.Layer("eps:2:mu:1.5", 0.1), periscat.Layer(x[0], 0.2)]), 2, {}),
    (lambda x: dict(coating_materials=[f"eps:2:mu:{x[0]}", "eps:3", x[0]], coating_thicknesses=[0.1] * 3), 2, {}),
    (lambda x: dict(layers=[periscat.Layer(2, x[0]), periscat.Layer(3, x[0])]), 0.1, dict(layer1_thickness=0.05)),
    (lambda x: dict(layers=[periscat.Layer(line(x[0]), 1e4, incoherent=True)]), 0.99, dict(substrate=3)),
    (lambda x: dict(surface=periscat.Sine(x[0])), 0.02, dict(surface_sheet=0.1 + 1j)),
    (lambda x: dict(surface=periscat.Polyline([(0, 0), (0.3, 0.1), (1, 0)], scale=x[0]), period=x[0]), 0.5, {})])
def test_the_chain_rule_counts_numbers_as_the_library_does(model, x, given):
    problem = dict(FLAT, substrate=1.5, angle=20) | given

    def solved(at):
        return periscat.solve(**problem | model(at)).orders[0].efficiency

    value, gradient = periscat.Objective(model, {"orders[0].efficiency": 1}, **problem)([x])
    assert_allclose([value, *gradient], [solved([x]), *differences(solved, [x], 1e-4)], rtol=1e-3)


def test_edges_that_coincide_move_together_or_raise():
    def alone(x):
        return dict(surface=periscat.Binary(x[0], 0.5))

    def together(x):
        return dict(alone(x), layers=[periscat.Layer(1.5, x[0])])

    weights = {"orders[0].efficiency": 1}
    expected = differences(lambda x: periscat.solve(**ETCHED | together(x)).orders[0].efficiency, [0.2], 1e-3)
    assert_allclose(periscat.Objective(together, weights, **ETCHED)([0.2])[1], expected, rtol=2e-3)
    for merit in weights, lambda result: (0, result.jacobian.orders[0].efficiency):
        with pytest.warns(periscat.InputWarning), pytest.raises(periscat.Error, match="no derivative|not finite"):
            periscat.Objective(alone, merit, **ETCHED)([0.2])
    with pytest.raises(periscat.Error, match="no derivative in parameter 0.*at the parameters"):
        periscat.fit(alone, [0.2], {"orders[0].efficiency": (0.1, 0.01)}, **ETCHED)


def test_a_missed_tolerance_is_told():
    def model(x):
        return dict(surface=periscat.Sine(x[0]))

    crude = dict(wavelength=0.7, angle=20, orders_only=True, tol=1e-15)
    with pytest.warns(periscat.AccuracyWarning) as told:
        value, _ = periscat.Objective(model, {"orders[-1].efficiency": 1}, **crude)([0.1])
    assert told[0].filename == __file__
    with pytest.warns(periscat.AccuracyWarning, match="1 of the fit's 1 solves missed the tolerance"):
        periscat.fit(model, [0.1], {"orders[-1].efficiency": (value, 0.01)}, **crude)


@pytest.mark.parametrize("count", [4, 12], ids=["every step solved", "a linear last step"])
def test_a_fit_agrees_with_that_of_the_closed_form(count, monkeypatch):
    """At 76 degrees, Delta crosses 360 where the film is half a wave thick. One datum lies across it from the fit."""
    truth, spread = np.array([0.25, 1.5]), np.array([[0.02], [0.1]])
    crossing = 2 * truth[0] * np.sqrt(truth[1]**2 - np.sin(np.radians(76))**2)
    wavelengths = crossing * (1 + np.linspace(0, 0.2, count))
    data = np.random.default_rng(2).normal(ellipsometry(*truth, wavelengths, 76), spread)
    data[1, 0] -= 360
    data[0, 1] = np.nan

    def residuals(x):
        return ((ellipsometry(*x, wavelengths, 76) - data + 180) % 360 - 180) / spread

    solved, solve = [], ModelSolver.solve
    monkeypatch.setattr(ModelSolver, "solve", lambda own, x, point: solved.append(x.copy()) or solve(own, x, point))
    exact = least_squares(lambda x: residuals(x)[~np.isnan(data)], truth, "3-point")
    found = periscat.fit(film, [0.245, 1.51], {PSI: (data[0], 0.02), DELTA: (data[1], np.full(count, 0.1))},
                         points=wavelengths, bounds=[(0.2, 0.3), (1, np.inf)], **FILM | {"tol": 1e-5}, angle=76)
    assert sum(np.array_equal(x, found.values) for x in solved) == {4: 4, 12: 3}[count]
    assert np.linalg.norm(exact.jac @ (found.values - exact.x)) < 0.1
    assert_allclose(found.covariance, np.linalg.inv(exact.jac.T @ exact.jac), rtol=0.02)
    assert_allclose(found.deviations**2, np.diag(found.covariance))
    assert_allclose([found.residuals[PSI], found.residuals[DELTA]], residuals(found.values), atol=0.1)
    assert found.chi_squared == pytest.approx(2 * exact.cost, rel=0.05)
    panels = found.plot("fit.png").axes[::2]
    assert [(axes.get_ylabel(), axes.get_title(), axes.get_legend_handles_labels()[1]) for axes in panels] == [
        (f"{angle} (degrees)", "order 0", ["fitted", "data"]) for angle in "ψΔ"]
    drawn, psi = next(line for line in panels[0].lines if line.get_label() == "fitted").get_xydata()[2:].T
    assert_allclose([drawn, psi], [wavelengths[2:], ellipsometry(*found.values, drawn, 76)[0]], atol=2e-3)


def test_a_fit_of_several_orders_from_one_solve():
    sine = dict(wavelength=0.45, angle=20, orders_only=True, tol=1e-6)
    data = periscat.solve(**sine, surface=periscat.Sine(0.06)).orders.efficiency
    found = periscat.fit(lambda x: dict(surface_amplitude=x[0]), 0.05, {"orders.efficiency": (data, 1e-3)}, **sine,
                         surface=periscat.Sine(1))
    assert found.values == pytest.approx([0.06], abs=1e-6)
    assert found.residuals["orders.efficiency"].shape == data.shape
    assert_allclose(found.plot("fit.png").axes[0].lines[-1].get_ydata(), data, atol=1e-5)


def test_a_fit_is_drawn_in_the_unit_that_its_model_states():
    found = periscat.fit(lambda x: dict(unit="um", layers=[periscat.Layer(2 + 0.01j, x[0])]), 0.2,
                         {"modes[0].attenuation": (0.1, 0.1)}, substrate=1.45, modes=True, tol=1e-2)
    assert found.plot("fit.png", dpi=20).axes[0].get_ylabel() == "attenuation per length (1/um)"


@pytest.mark.parametrize("guess, bounds", [(7e-15, (0, np.inf)), (7e-15, (1e-15, 1e-13)), (0, (0, 1e-9))])
def test_a_fit_in_metres_keeps_to_its_bounds(guess, bounds):
    """Cauchy's B is far below the 1e-10 by which SciPy keeps away from a bound."""
    wavelengths = np.array([450e-9, 600e-9, 800e-9])
    psi = ellipsometry(2e-7, 1.45 + 8e-15 / wavelengths**2, wavelengths, 70)[0]
    found = periscat.fit(lambda x, at: dict(layers=[periscat.Layer(1.45 + x[0] / at**2, 2e-7)], wavelength=at), [guess],
                         {PSI: (psi, 0.02)}, points=wavelengths, bounds=[bounds], **FILM | dict(period=1e-7), angle=70)
    assert found.values[0] == pytest.approx(8e-15, rel=1e-5, abs=0)


def test_a_parameter_of_a_fit_need_not_act_at_every_point():
    """Two films share an index, and each has its own thickness."""
    truth, points = [0.1, 0.2, 1.6], [(sample, angle) for sample in (0, 1) for angle in (50, 70)]
    psi = [ellipsometry(truth[sample], truth[2], 1, angle)[0] for sample, angle in points]
    found = periscat.fit(lambda x, at: dict(layers=[periscat.Layer(x[2], x[at[0]])], angle=at[1]), [0.102, 0.198, 1.61],
                         {PSI: (psi, 0.01)}, points=points, **FILM)
    assert_allclose(found.values, truth, rtol=1e-4)


def test_new_layers_replace_the_keywords_for_one_layer():
    solver = periscat.Solver(**FLAT, substrate=FILM["substrate"], angle=0, layers=[periscat.Layer(2, 0.1)])
    for changes, thickness in (dict(layer1_thickness=0.2), 0.2), (dict(layers=[periscat.Layer(2, 0.3)]), 0.3):
        assert solver.solve(**changes).orders[0].efficiency == pytest.approx(abs(airy(thickness, 2, 1, 0)[0])**2)


def test_a_new_width_or_body_replaces_an_older_size():
    def rod(width, height):
        return dict(bodies=[periscat.Ellipse(width, height, material=2, center=(0, 0.2), periodic=True)])

    problem = dict(FLAT, angle=0, tol=1e-3)
    solver = periscat.Solver(**problem, **rod(0.1, 0.1))
    for changes, size in (dict(body1_width=0.15), (0.15, 0.2)), (rod(0.08, 0.3), (0.08, 0.3)):
        solver.solve(body1_size=(0.05, 0.2))
        fresh = periscat.solve(**problem, **rod(*size))
        assert solver.solve(**changes).orders[0].value == pytest.approx(fresh.orders[0].value, abs=1e-9)


def fresnel_fit(model, guess, **more):
    angles = np.array([0, 30, 60])
    return periscat.fit(model, guess, {"orders[0].efficiency": (abs(airy(0, 1, 1, angles, 1.5)[0])**2, 1e-3)},
                        points=angles, **FLAT, **more)


def test_a_doubtful_fit_warns(monkeypatch):
    def model(x, angle):
        return dict(substrate=x.sum(), angle=angle)

    with pytest.warns(periscat.AccuracyWarning, match="parameter 0 lies at a bound"):
        assert fresnel_fit(model, [1.7], bounds=[(1.6, 2)]).values == pytest.approx([1.6], abs=1e-3)
    with pytest.warns(periscat.AccuracyWarning, match="do not determine"):
        assert np.isinf(fresnel_fit(model, [1, 0.6]).deviations).all()
    monkeypatch.setattr("periscat.descent.MOST_TRIALS", 1)
    with pytest.warns(periscat.AccuracyWarning, match="did not settle"):
        fresnel_fit(model, [3])


@pytest.mark.parametrize("changes, reason", [
    (dict(measured={PSI: [1, 2]}), "needs a tuple"), (dict(measured={PSI: ([1, 2, 3], 1)}), "each of the 2 points"),
    (dict(measured={PSI: ([1, 2], 0)}), "above 0"), (dict(measured={PSI: ([1, np.nan], 1)}), "cannot determine"),
    (dict(measured={"polarimetry[0].ss": ([1, 2], 1)}), "name a real result"),
    (dict(measured={"polarimetry[1].psi": ([1, 2], 1)}), "1 is not among.*the point 0.5"),
    (dict(measured={"polarimetry.psi": ([1, 2], 1)}), r"has the shape \(1,\)"),
    (dict(bounds=[(0, 1)]), "a pair"), (dict(bounds=[(0, 1), (0, 1)]), "within bounds"),
    (dict(guess=[0.1, np.nan]), "finite"), (dict(points=0.5), "needs a list")])
def test_bad_input_to_a_fit(changes, reason):
    given = dict(guess=[0.1, 1.5], measured={PSI: ([1, 2], 1)}, points=[0.5, 0.6]) | changes
    with pytest.raises(periscat.InputError, match=reason):
        periscat.fit(film, **given, **FILM, angle=60)


def test_the_package_loads_without_scipy_and_matplotlib():
    subprocess.run([sys.executable, "-Bc", "import sys, periscat; assert not {'scipy', 'matplotlib'} & {*sys.modules}"],
                   cwd=PACKAGE, check=True)


STARTS_FROM_0 = {
    "layer": lambda x: dict(layers=[periscat.Layer(1.5, x[0])], period=0.2),
    "coating": lambda x: dict(coating_materials=1.5, coating_thicknesses=x[0], period=0.2),
    "groove": lambda x: dict(surface=periscat.Binary(x[0], 0.4))}


@pytest.mark.parametrize("start, truth", [(0, 0.03), (0.03, 0)])
@pytest.mark.parametrize("kind", STARTS_FROM_0)
def test_a_fit_may_start_or_end_at_0(kind, start, truth):
    model, problem = STARTS_FROM_0[kind], dict(substrate=2, wavelength=1.3, angle=20, orders_only=True, tol=1e-6)
    amplitude = periscat.solve(**problem, **model([truth])).orders[0].value
    with nullcontext() if truth else pytest.warns(periscat.AccuracyWarning, match="lies at a bound") as warned:
        found = periscat.fit(model, [start], {"orders[0].value.imag": (amplitude.imag, 1e-4)}, bounds=[(0, 0.1)],
                             **problem)
    assert truth or len(warned) == 1
    assert found.values[0] == pytest.approx(truth, abs=1e-6)


def test_a_fit_finds_the_index_of_a_film_that_starts_with_no_thickness():
    angles = (50, 70)
    psi, delta = np.transpose([ellipsometry(0.02, 1.6, 0.6, angle) for angle in angles])
    found = periscat.fit(lambda x, angle: dict(film(x), angle=angle), [0, 1.5],
                         {PSI: (psi, 0.01), DELTA: (delta, 0.01)}, points=angles, bounds=[(0, 0.1), (1.2, 2)], **FILM)
    assert_allclose(found.values, [0.02, 1.6], rtol=1e-4)
