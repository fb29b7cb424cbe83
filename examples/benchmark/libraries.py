"""What a sweep of several options costs for each point, as it grows."""
from typing import Iterator

from paper_examples import Curves
from timing import Solver, print_table

# A flat mirror takes so little time to solve that the sweep's own costs show.
MIRROR = "-orders_only -period 0.2 -tol 1e-3 -sweep substrate,angle -sweep_values_angle 0:60:100"


def rows(solver: Solver) -> Iterator[list[object]]:
    output = solver.folder / "library.h5"
    for indices in 10, 100, 1000:
        run = solver.time(f"{MIRROR} -sweep_values_substrate 1.5:2:{indices} -output {output}")
        points = len(run.summary["curves"])
        yield [points, f"{run.seconds:.1f}", f"{1000 * run.seconds / points:.2f}", f"{run.megabytes:.0f}",
               f"{output.stat().st_size / 1e6:.1f}"]


def libraries(solver: Solver, _: Curves) -> None:
    print_table("Libraries", ["Points", "Seconds", "ms a point", "MB of memory", "MB of HDF5"], rows(solver))
