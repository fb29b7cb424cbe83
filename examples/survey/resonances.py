"""Seeded random searches for resonances, each in two windows that overlap."""
import random
from dataclasses import replace
from typing import Any

from problems import Problem, add_defect, dovetail, groove, log_uniform, waves
from structures import add_layers, choose_material, level

Summary = dict[str, Any]


def add_resonator(draw: random.Random, problem: Problem, period: float, top: float) -> None:
    """A body of a high index, which is likely to resonate."""
    kind, periodic = draw.choice(["circle", "circle", "ellipse", "rectangle"]), draw.random() < 0.45
    half = period * draw.uniform(0.2, 0.4) if periodic else draw.uniform(0.2, 0.4)
    height = half if kind == "circle" else half * draw.uniform(0.5, 1.3)
    loss = draw.choice(["", "", f"+{log_uniform(draw, 1e-4, 0.05):.3g}i"])
    problem.traits.append(f"{'periodic ' * periodic}{kind}")
    problem.plain.update(body1_type=kind, body1_material=f"{draw.uniform(2.6, 4):.3f}{loss}")
    problem.lengths["body1_center"] = [period * draw.uniform(-0.5, 0.5), top + height + draw.uniform(0.05, 0.3)]
    if kind == "circle":
        problem.lengths["body1_radius"] = half
    else:
        problem.lengths["body1_size"] = [2 * half, 2 * height]
    if periodic:
        problem.plain["body1_periodic"] = "true"
    if periodic and draw.random() < 0.4:
        problem.plain["body1_missing"] = "0"
        problem.traits.append("one missing")


def make_problem(seed: int, _longest: float) -> Problem:
    draw, problem = random.Random(seed), Problem()
    period = draw.choice([log_uniform(draw, 0.2, 1.2), draw.uniform(0.3, 0.8), 0.5])
    maker = draw.choice([level, level, level, groove, dovetail, waves, waves])
    shape = maker(draw, period, min(period, 0.7))
    problem.traits += [f"period {period:.3g}", maker.__name__]
    problem.lengths.update(shape.options, period=period)
    top = add_defect(draw, problem, period, min(period, 0.7), shape) if draw.random() < 0.3 else shape.top
    problem.plain["substrate"] = choose_material(draw, problem, "substrate", [4, 1, 2, 3, 3])
    if draw.random() < 0.5:
        add_layers(draw, problem, min(period, 0.7))
    if draw.random() < (0.9 if maker is level else 0.6):
        add_resonator(draw, problem, period, top)
    single = "body1_type" in problem.plain and "body1_periodic" not in problem.plain
    problem.unit = draw.choice([1, 1, 1e-9, 1e3])
    if not (single or "body1_missing" in problem.plain or any("defect" in trait for trait in problem.traits)):
        problem.plain["bloch_wavenumber"] = draw.choice([0, draw.uniform(-3.2, 3.2)]) / (period * problem.unit)
        problem.traits.append("Bloch")
    problem.lengths["resonances"] = [1.0, 1 + log_uniform(draw, 0.08, 0.5)]
    problem.plain.update(resonance_q=round(log_uniform(draw, 3, 50), 1), tol=float(f"1e-{draw.randint(4, 9)}"),
                         polarization=draw.choice(["te", "tm"]))
    problem.traits.append(str(problem.plain["polarization"]))
    if draw.random() < 0.12:
        problem.plain["axial_index"] = round(draw.uniform(0.1, 0.8), 2)
        problem.traits.append(f"axial index {problem.plain['axial_index']}")
    return problem


def window(problem: Problem) -> list[float]:
    ends = problem.lengths["resonances"]
    assert isinstance(ends, list)
    return ends


def overlapping(problem: Problem) -> Problem:
    """The same search in a window that is moved by a third of its width, and goes down to a lower Q."""
    shortest, longest = window(problem)
    shift = (longest - shortest) / 3
    return replace(problem, lengths={**problem.lengths, "resonances": [shortest + shift, longest + shift]},
                   plain={**problem.plain, "resonance_q": 0.8 * float(str(problem.plain["resonance_q"]))})


def was_searched(summary: Summary, row: Summary) -> bool:
    """Whether a resonance lies in a search's window, and outside the bounds of all that it left unsearched."""
    shortest, longest = summary["parameters"]["resonances"]
    quality = row["q"] or float("inf")
    return (shortest < row["wavelength"] < longest and quality > summary["parameters"]["resonance_q"]
            and not any(part["shortest"] <= row["wavelength"] <= part["longest"] and quality <= (part["q"] or quality)
                        for part in summary["unsearched"]))


def unmatched(one: Summary, other: Summary) -> int:
    """The number of one search's resonances that the other should have, to within their errors, and lacks."""
    left, count = list(other["resonances"]), 0
    for row in one["resonances"]:
        value = complex(row["re"], row["im"])
        left.sort(key=lambda each: abs(complex(each["re"], each["im"]) - value))
        if left and abs(complex(left[0]["re"], left[0]["im"]) / value - 1) <= row["error"] + left[0]["error"]:
            left.pop(0)
        else:
            count += was_searched(other, row)
    return count
