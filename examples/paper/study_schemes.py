"""The paper's scheme at 600 points, H = 3, L = 2.2 and S = 2.8, against `panel` with a PML of its own choice."""
from dataclasses import replace

from charts import write_table
from flux_error import error_against_image, relative_error
from laboratory import Laboratory
from paper_cases import CASES, Case, Options

GRID: Options = {"grid": "-5.3,5.3,-0.9,2.9", "grid_points": "24,12"}  # misses the source, the walls and the corners
FREE: Options = {**dict.fromkeys(["pml_H", "pml_L", "pml_S", "march_steps", "cell_wall", "reference_closure"]),
                 "tol": 1e-12}


def compare(laboratory: Laboratory, case: Case) -> dict[str, object]:
    with replace(laboratory, cell_type="alpert").solve(case, GRID) as alpert, \
            replace(laboratory, cell_type="panel").solve(case, {**GRID, **FREE}) as panel:
        return {"case": case.name,
                "field_difference": relative_error(alpert["field/value"][()], panel["field/value"][()]),
                "error_estimate": alpert.attrs["error_estimate"],
                "E_rel": error_against_image(alpert) if case.example == 1 else None,
                "cpu_seconds": round(alpert.attrs["cpu_seconds"], 2),
                "peak_megabytes": round(alpert.attrs["peak_megabytes"]),
                "panel_cpu_seconds": round(panel.attrs["cpu_seconds"], 2)}


def study_schemes(laboratory: Laboratory) -> None:
    rows = [compare(laboratory, Case(case.example, case.incidence)) for case in CASES]
    write_table(laboratory.folder / "schemes.csv", rows)
