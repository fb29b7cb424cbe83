"""What the Python package adds to a solve, in time and in memory."""
import json
import os
import subprocess
import sys

from paper_examples import Curves
from timing import ENVIRONMENT, Solver, print_table

LOOP = """
import time, periscat
def megabytes(): return int(open("/proc/self/statm").read().split()[1]) * 4096 / 1e6
def solve(count):
    for i in range(count):
        periscat.solve(surface=periscat.Sine(0.1), wavelength=0.8, angle=i % 80, tol=1e-4, orders_only=i % 10 > 0)
solve(200)
before, start = megabytes(), time.perf_counter()
solve(10000)
print([(time.perf_counter() - start) / 10, before, megabytes()])
"""


def package(solver: Solver, _: Curves) -> None:
    done = subprocess.run([sys.executable, "-c", LOOP], capture_output=True, text=True, check=True,
                          env={**os.environ, **ENVIRONMENT, "PYTHONPATH": str(solver.program.parent / "python")})
    print_table("Ten thousand small solves from Python", ["Milliseconds each", "MB before", "MB after"],
                [[f"{figure:.1f}" for figure in json.loads(done.stdout)]])
