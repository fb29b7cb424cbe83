"""E_rel against the PML's absorption S and thickness L."""
import math
from dataclasses import dataclass, field
from typing import Sequence

from charts import Chart, Curve, write_charts
from flux_error import error_against, error_against_image
from laboratory import Laboratory, SolveFailed
from paper_cases import ABSORPTION, Case, Options, cases_of

STEP = 0.2
REFERENCE_MARGIN = 1  # a reference's PML is this much thicker than the paper's, so that the last point has an error too
LIDS = {"dirichlet": "Dirichlet", "neumann": "Neumann"}
ALGEBRAIC_THICKNESSES = [0.5, 1, 2, 4, 8, 16, 32]
ALGEBRAIC_REFERENCE = 200


@dataclass(frozen=True)
class Series:
    label: str
    case: Case
    changes: Options = field(default_factory=dict)
    reference: Options = field(default_factory=dict)  # further changes; Example 1 has the image solution instead


def flux_error(laboratory: Laboratory, series: Series, setting: Options) -> float:
    """NaN, with the reason shown, where the program refuses the setting."""
    try:
        solve = laboratory.solve(series.case, {**series.changes, **setting})
    except SolveFailed as failure:
        print(f"\n  no value for {series.label} at {setting}: {failure}")
        return math.nan
    with solve:
        if series.case.example == 1:
            return error_against_image(solve)
        with laboratory.solve(series.case, {**series.changes, **series.reference}) as reference:
            return error_against(solve, reference)


def scan(laboratory: Laboratory, series: Series, option: str, values: Sequence[float]) -> Curve:
    return Curve(series.label, values, [flux_error(laboratory, series, {option: value}) for value in values])


def steps_to(last: float) -> list[float]:
    return [round(STEP * count, 9) for count in range(1, round(last / STEP) + 1)]


def series_of(example: int) -> list[Series]:
    if example == 1:
        return [Series(f"n = {index}, {name} lid", cases_of(1)[0], {"index": index, "pml_bc": lid})
                for index in (1.03, 1) for lid, name in LIDS.items()]
    lids = {case: list(LIDS) if (example, case.incidence) == (2, "source") else ["dirichlet"]
            for case in cases_of(example)}
    return [Series(f"{case.incidence}, {LIDS[lid]} lid", case, {"pml_bc": lid},
                   {"pml_L": case.thickness + REFERENCE_MARGIN, "pml_bc": "dirichlet"})
            for case in lids for lid in lids[case]]


def study_example(example: int, laboratory: Laboratory) -> None:
    all_series = series_of(example)
    by_absorption = [scan(laboratory, series, "pml_S", steps_to(ABSORPTION)) for series in all_series]
    by_thickness = [scan(laboratory, series, "pml_L", steps_to(series.case.thickness)) for series in all_series]
    write_charts(laboratory.path(f"example{example}"), f"Example {example}, {laboratory.cell_type}",
                 [Chart("S", "E_rel", by_absorption), Chart("L", "E_rel", by_thickness)])


def study_algebraic(laboratory: Laboratory) -> None:
    """The paper's 20 doublings are too few for the longest PML, so the program chooses their number."""
    source, plane = cases_of(3)
    all_series = [Series(f"n = {index}, {case.incidence}", case, {"index": index, "march_steps": None},
                         {"pml_L": ALGEBRAIC_REFERENCE}) for index, case in ((1.03, source), (1, plane), (1, source))]
    curves = [scan(laboratory, series, "pml_L", ALGEBRAIC_THICKNESSES) for series in all_series]
    last_thickness, last_error = curves[-1].x[-1], curves[-1].y[-1]
    law = [last_error * (last_thickness / thickness) ** 4 for thickness in ALGEBRAIC_THICKNESSES]
    curves.append(Curve("L^-4", ALGEBRAIC_THICKNESSES, law, predicted=True))
    write_charts(laboratory.path("algebraic"), f"Example 3, {laboratory.cell_type}",
                 [Chart("L", "E_rel", curves, x_scale="log")])
