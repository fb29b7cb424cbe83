"""The Riccati residual against the doubling step, and the decay of the Neumann data along the surface."""
from charts import Chart, Curve, write_charts, write_table
from laboratory import Laboratory, Solve
from paper_cases import SOURCE_CASES

CELLS = 1000


def riccati_curve(label: str, solve: Solve) -> Curve:
    history = solve["discretisation/riccati_history"][()].tolist()
    return Curve(label, range(len(history)), history)


def decay_curves(label: str, solve: Solve) -> list[Curve]:
    """The prediction passes through the last point."""
    norms, radius = solve["neumann_decay/right"][()].tolist(), solve["spectral_radius"].attrs["right"]
    cells = range(len(norms))
    return [Curve(label, cells, norms),
            Curve(f"{radius:.6f}^j", cells, [norms[-1] * radius ** (cell - cells[-1]) for cell in cells], True)]


def summary(example: int, solve: Solve) -> dict[str, object]:
    history, norms = solve["discretisation/riccati_history"][()], solve["neumann_decay/right"][()]
    return {"example": example, "final_residual": history[-1],
            "steps_to_rounding": int((history < 10 * history[-1]).argmax()),
            "spectral_radius": solve["spectral_radius"].attrs["right"],
            **{f"ratio_at_cell_{cell}": norms[cell] / norms[cell - 1] for cell in (5, 50, CELLS)}}


def study_marching(laboratory: Laboratory) -> None:
    riccati, decay = Chart("doubling step", "E_Ric"), Chart("cell j", "norm of the Neumann data")
    rows = []
    for case in SOURCE_CASES:
        with laboratory.solve(case, {"march_monitor": "true", "decay_cells": CELLS + 1}) as solve:
            riccati.curves.append(riccati_curve(f"Example {case.example}", solve))
            decay.curves.extend(decay_curves(f"Example {case.example}", solve))
            rows.append(summary(case.example, solve))
    write_table(laboratory.path("marching_rates.csv"), rows)
    write_charts(laboratory.path("marching"), f"Marching to the right, {laboratory.cell_type}", [riccati, decay])
