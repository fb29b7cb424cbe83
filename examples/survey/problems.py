"""Seeded random problems over the ranges that the manual promises."""
import math
import random
from dataclasses import dataclass, field

Point = tuple[float, float]


@dataclass
class Shape:
    """One period of a surface, with the places where the field is hardest to get right."""

    options: dict[str, str | float | list[float]]
    top: float
    hollow: Point  # a point of the field, deep in a groove or valley
    marks: list[tuple[Point, complex]]  # corners or surface points, each with a direction into the field


@dataclass
class Problem:
    """Options with lengths in wavelengths, and the unit in which they are given to the program."""

    traits: list[str] = field(default_factory=list)
    lengths: dict[str, str | float | list[float]] = field(default_factory=dict)
    plain: dict[str, str | float | list[float]] = field(default_factory=dict)
    probes: list[Point] = field(default_factory=list)
    unit: float = 1.0
    files: dict[str, str] = field(default_factory=dict)  # the text of each option's file

    def arguments(self) -> list[str]:
        words = []
        for options, scale in ((self.lengths, self.unit), (self.plain, 1.0)):
            for name, value in options.items():
                if not isinstance(value, str):
                    value = ",".join(repr(x * scale) for x in (value if isinstance(value, list) else [value]))
                words += [f"-{name}", value]
        return words


def log_uniform(draw: random.Random, low: float, high: float) -> float:
    return low * math.pow(high / low, draw.random())


def faceted(vertices: list[Point], hollow: Point) -> Shape:
    points = [complex(*vertex) for vertex in vertices]
    marks = []
    for before, at, after in zip(points, points[1:], points[2:]):
        normal = 1j * ((at - before) / abs(at - before) + (after - at) / abs(after - at))
        marks.append(((at.real, at.imag), normal / abs(normal)))
    options: dict[str, str | float | list[float]] = {
        "surface_type": "polyline", "surface_vertices": [x for vertex in vertices for x in vertex]}
    return Shape(options, max(x2 for _, x2 in vertices), hollow, marks)


def groove(draw: random.Random, period: float, size: float) -> Shape:
    """Straight-sided, up to ten times deeper than wide."""
    width = size * draw.uniform(0.1, 0.6)
    depth = width * draw.choice([draw.uniform(0.2, 3), 10])
    half = width / 2
    return faceted([(-period / 2, 0), (-half, 0), (-half, -depth), (half, -depth), (half, 0), (period / 2, 0)],
                   (0.2 * half, -0.7 * depth))


def wedge(draw: random.Random, period: float, size: float) -> Shape:
    """A notch or a spike, down to 15 degrees."""
    half = size * draw.uniform(0.05, 0.2)
    height = draw.choice([-1, 1]) * half / math.tan(math.radians(draw.choice([15, draw.uniform(15, 170)])) / 2)
    return faceted([(-period / 2, 0), (-half, 0), (0, height), (half, 0), (period / 2, 0)],
                   (0, height / 2) if height < 0 else (2 * half, half))


def dovetail(draw: random.Random, period: float, size: float) -> Shape:
    """A groove whose sides overhang."""
    mouth, left, right = (size * draw.uniform(*limits) for limits in ((0.05, 0.2), (0.2, 0.45), (0.05, 0.45)))
    depth = size * draw.uniform(0.15, 0.8)
    return faceted([(-period / 2, 0), (-mouth, 0), (-left, -depth), (right, -depth), (mouth, 0), (period / 2, 0)],
                   (0, -depth / 2))


def polygon(draw: random.Random, period: float, size: float) -> Shape:
    """A few random facets, and perhaps a vertical step where the period starts."""
    count = draw.randint(2, 5)
    vertices = [(period * (i + draw.uniform(-0.3, 0.3) * (i > 0)) / count, size * draw.uniform(-0.3, 0.3))
                for i in range(count)]
    if draw.random() < 0.4:
        vertices.append((period, vertices[0][1] + size * draw.uniform(0.1, 0.4)))
    lowest = min(vertices[1:count], key=lambda vertex: vertex[1])
    return faceted([*vertices, (period, vertices[0][1])], (lowest[0], lowest[1] + 0.1 * size))


def waves(draw: random.Random, period: float, size: float) -> Shape:
    """A Fourier series of up to four harmonics."""
    terms = [size * complex(draw.uniform(-1, 1), draw.uniform(-1, 1)) * 0.35 / j**1.5
             for j in range(1, draw.randint(1, 4) + 1)]

    def height(x1: float) -> float:
        angle = 2 * math.pi * x1 / period
        return math.fsum(c.real * math.cos(j * angle) + c.imag * math.sin(j * angle) for j, c in enumerate(terms, 1))

    samples = [(period * i / 400, height(period * i / 400)) for i in range(400)]
    lowest = min(samples, key=lambda point: point[1])
    options: dict[str, str | float | list[float]] = {
        "surface_type": "fourier", "surface_cos": [0, *(c.real for c in terms)], "surface_sin": [c.imag for c in terms]}
    return Shape(options, max(x2 for _, x2 in samples) + 1e-3 * size, (lowest[0], lowest[1] + 0.1 * size),
                 [(point, 1j) for point in draw.sample(samples, 3)])


def choose_period(draw: random.Random, problem: Problem, longest: float) -> float:
    kind = draw.choices(["any", "half wavelengths", "long"], [6, 2, 1])[0]
    if kind == "half wavelengths":
        offset = draw.choice([0, 1e-10, 1e-3]) * draw.choice([-1, 1])
        problem.traits.append("kT/pi near a whole number")
        return draw.randint(1, 4) / 2 * (1 + offset)
    return log_uniform(draw, 3, longest) if kind == "long" and longest > 3 else log_uniform(draw, 0.05, 3)


def add_defect(draw: random.Random, problem: Problem, period: float, size: float, shape: Shape) -> float:
    """Puts it two or more periods from the shape's marks. Returns the highest x2 that it can reach."""
    kind = draw.choice(["none", "bump", "flat", "sine", "binary"])
    start = period * draw.uniform(2, 3)
    if kind == "none" or (kind == "bump" and "dovetail" in problem.traits):
        return shape.top
    problem.traits.append(f"{kind} defect")
    width = draw.uniform(0.4, 2.5) * period if period < 3 else draw.uniform(0.1, 0.9) * period
    if "dovetail" in problem.traits:
        start, width = 2.5 * period, period
    problem.lengths.update(defect_type=kind, defect_span=[start, start + width])
    height = size * draw.uniform(0.05, 0.3)
    if kind == "bump":
        problem.lengths["defect_height"] = draw.choice([-1, 1]) * height
    else:
        problem.plain["defect_close"] = "join"
    if kind == "sine":
        problem.lengths["defect_amplitude"] = height
    if kind == "binary":
        problem.lengths.update(defect_depth=2 * height, defect_width=size * draw.uniform(0.2, 0.7))
    return max(shape.top, 0) + height


def add_incidence(draw: random.Random, problem: Problem, period: float, shape: Shape, top: float) -> None:
    kind = draw.choices(["source", "source in a groove", "source near the surface", "plane wave", "grazing", "Wood"],
                        [4, 2, 2, 4, 1, 1])[0]
    (x1, x2), normal = draw.choice(shape.marks)
    if kind == "Wood" and period < 0.55:
        kind = "plane wave"
    problem.traits.append(kind)
    if kind == "source":
        problem.lengths["source"] = [period * draw.uniform(-3, 6), top + draw.uniform(0.1, 1.5)]
    elif kind == "source in a groove":
        problem.lengths["source"] = list(shape.hollow)
    elif kind == "source near the surface":
        problem.lengths["source"] = [x1 + 1e-3 * normal.real, x2 + 1e-3 * normal.imag]
    elif kind == "Wood":
        problem.plain["theta"] = math.acos(draw.choice([-1, 1]) * (1 - draw.randint(1, int(1.9 * period)) / period))
    else:
        problem.plain["angle"] = draw.choice([-89.0, 89.0]) if kind == "grazing" else draw.uniform(-80, 80)


def add_probes(draw: random.Random, problem: Problem, period: float, shape: Shape, top: float) -> None:
    problem.probes = [(period * draw.uniform(-4, 7), top + draw.uniform(0.02, 1.5)) for _ in range(6)]
    problem.probes.append((shape.hollow[0] + 1e-3 * min(period, 1), shape.hollow[1]))
    problem.probes += [(x1 + 1e-8 * normal.real, x2 + 1e-8 * normal.imag) for (x1, x2), normal in shape.marks]
    extra = draw.random()
    if extra < 0.1:
        problem.traits.append("1000 periods away")
        problem.probes.append((draw.choice([-1000, 1000]) * period, top + 1))
    elif extra < 0.12:
        problem.traits.append("40 wavelengths up")
        problem.probes.append((period, 40))


def add_weak_corners(draw: random.Random, problem: Problem, longest: float) -> None:
    """A shallow grating of long facets, with a probe on, or a little way from, each slight bend."""
    period, count = log_uniform(draw, 0.6, min(longest, 12)), draw.choice([2, 2, 3, 5])
    size = period * log_uniform(draw, 1e-6, 0.05)
    vertices = [(period * (i + draw.uniform(-0.3, 0.3)) / count, size * draw.uniform(-1, 1)) for i in range(1, count)]
    shape = faceted([(0, 0), *vertices, (period, 0)], (period / 2, size + 0.3))
    problem.traits += [f"period {period:.3g}", "weak corners"]
    problem.lengths.update(shape.options, period=period, wavelength=1.0)
    top = add_defect(draw, problem, period, min(period, 2.0), shape)
    add_incidence(draw, problem, period, shape, top)
    add_probes(draw, problem, period, shape, top)
    problem.probes += [(x1 - period, x2 + log_uniform(draw, 1e-6, 1e-2)) for (x1, x2), _ in shape.marks]


def add_shape(draw: random.Random, problem: Problem, longest: float) -> None:
    period = choose_period(draw, problem, longest)
    size = min(period, 2.0)
    maker = draw.choice([groove, wedge, dovetail, polygon, waves, waves])
    shape = maker(draw, period, size)
    problem.traits += [f"period {period:.3g}", maker.__name__]
    problem.lengths.update(shape.options, period=period, wavelength=1.0)
    top = add_defect(draw, problem, period, size, shape)
    add_incidence(draw, problem, period, shape, top)
    add_probes(draw, problem, period, shape, top)


def make_problem(seed: int, longest: float) -> Problem:
    """The kind goes by the seed itself, so that a new kind leaves the other seeds' problems as they are."""
    draw, problem = random.Random(seed), Problem()
    (add_weak_corners if seed % 5 == 2 else add_shape)(draw, problem, longest)
    problem.plain.update(tol=float(f"1e-{draw.randint(3, 12)}"), polarization=draw.choice(["te", "te", "tm"]))
    problem.traits.append(str(problem.plain["polarization"]))
    if draw.random() < 0.2:
        problem.plain["far_field"] = [draw.uniform(0.05, 3.1) for _ in range(3)]
    problem.unit = draw.choice([1, 1, 1e-9, 1e3])
    return problem
