"""Seeded random problems that are large in one way: facets, layers, height, length, or two grazing orders."""
import math
import random

from problems import Problem, add_defect, add_incidence, add_probes, faceted, groove, log_uniform, polygon, waves, wedge

SUBSTRATES = ["conductor", "conductor", "1.5", "0.3+4i", "2+0.1i"]


def add_facets(draw: random.Random, problem: Problem) -> None:
    period, count = log_uniform(draw, 0.3, 4), round(log_uniform(draw, 20, 150))
    depth, noise = min(period, 1) * draw.uniform(0, 0.2), period / count * log_uniform(draw, 1e-3, 0.3)
    vertices = [(period * i / count, depth * math.sin(2 * math.pi * i / count) + draw.gauss(0, noise))
                for i in range(count)]
    shape = faceted([*vertices, (period, vertices[0][1])], (0.3 * period, depth + 5 * noise + 0.1))
    shape.marks = draw.sample(shape.marks, 3)
    problem.traits.append(f"{count} facets")
    problem.lengths.update(shape.options, period=period)
    problem.plain["substrate"] = draw.choice(SUBSTRATES[:4])
    top = add_defect(draw, problem, period, min(period, 2.0), shape) if draw.random() < 0.3 else shape.top
    add_incidence(draw, problem, period, shape, top)
    add_probes(draw, problem, period, shape, top)


def add_layers(draw: random.Random, problem: Problem) -> None:
    period, count = draw.uniform(0.3, 1.5), draw.randint(7, 40)
    materials = [draw.choice([["1.4", "1.6"], ["2.1", "1.8+0.02i"]][i % 2]) for i in range(count)]
    problem.traits.append(f"{count} layers")
    problem.lengths.update(period=period, surface_type="sine", surface_amplitude=period * draw.uniform(0.02, 0.12),
                           layer_thicknesses=[draw.uniform(0.03, 0.25) for _ in materials])
    problem.plain.update({f"layer{i + 1}_type": "conformal" for i in range(draw.choice([count, count, 3]))})
    problem.plain.update(layer_materials=",".join(materials),
                         substrate=draw.choice(SUBSTRATES), angle=draw.uniform(-80, 80), orders_only="true")


def add_height(draw: random.Random, problem: Problem) -> None:
    period = log_uniform(draw, 0.3, 3)
    shape = draw.choice([groove, wedge, polygon, waves])(draw, period, min(period, 1))
    problem.lengths.update(shape.options, period=period)
    problem.plain["substrate"] = draw.choice(SUBSTRATES)
    top = add_defect(draw, problem, period, min(period, 1), shape)
    add_incidence(draw, problem, period, shape, top)
    below = -1 if problem.plain["substrate"] == "1.5" else 1
    if "source" in problem.lengths:
        problem.traits[-1] = "source far out"
        problem.lengths["source"] = [draw.uniform(-5, 5), draw.choice([1, below]) * log_uniform(draw, 10, 1000)]
    problem.traits.append("probes far out")
    problem.probes = [(draw.uniform(-50, 50), draw.choice([1, below]) * log_uniform(draw, 6, 1000)) for _ in range(4)]
    problem.probes += [(period * draw.uniform(-4, 7), top + 0.5)] * draw.randint(0, 1)


def add_length(draw: random.Random, problem: Problem) -> None:
    period = log_uniform(draw, 10, 60)
    problem.traits.append(f"period {period:.3g}")
    problem.lengths.update(period=period, surface_type="sawtooth", defect_type="flat")
    problem.plain.update(surface_blaze=draw.uniform(1, 6), power="true")
    if draw.random() < 0.5:
        problem.lengths["source"] = [period * draw.uniform(-0.4, 0.4), period * 0.12 + 1]
    else:
        problem.plain["angle"] = draw.uniform(-85, 85)
    problem.probes = [(period * draw.uniform(-2, 2), period * 0.12 + draw.uniform(0, 1)) for _ in range(4)]


def add_anomaly(draw: random.Random, problem: Problem) -> None:
    period = draw.randint(1, 4) / 2 * (1 + draw.choice([0, 0, 1e-13, 1e-10]))
    shape = draw.choice([groove, polygon, waves])(draw, period, min(period, 2) * draw.choice([1, 1, 0.3]))
    problem.traits.append("kT/pi whole")
    problem.lengths.update(shape.options, period=period)
    top = add_defect(draw, problem, period, min(period, 2), shape)
    add_incidence(draw, problem, period, shape, top)
    problem.probes = [(period * draw.uniform(-4, 7), top + draw.uniform(0.02, 1.5)) for _ in range(6)]


def make_problem(seed: int, _: float) -> Problem:
    draw, problem = random.Random(seed), Problem(lengths={"wavelength": 1.0})
    [add_facets, add_layers, add_height, add_length, add_anomaly][seed % 5](draw, problem)
    problem.plain.update(tol=float(f"1e-{draw.randint(3, 11)}"), polarization=draw.choice(["te", "tm"]))
    problem.traits.append(str(problem.plain["polarization"]))
    problem.unit = draw.choice([1, 1, 1e-9, 1e3])
    return problem
