"""The Python package as a guest in a process: signals, other libraries, ranks, threads and memory."""
import os
import re
import sys
import textwrap
from pathlib import Path

import pytest

from support import PACKAGE, output, run

PRELUDE = """
import periscat
def efficiency(**more):
    return periscat.solve(surface=periscat.Sine(0.1), wavelength=0.8, angle=20, tol=1e-6, **more).orders[-1].efficiency
"""


def python(script, ranks=1, first="", path=()):
    """It must end well, and say nothing on standard error."""
    Path("script.py").write_text(first + PRELUDE + textwrap.dedent(script))
    result = run(["-B", "script.py"], ranks, program=sys.executable,
                 env={**os.environ, "PYTHONPATH": os.pathsep.join(map(str, [PACKAGE, *path]))})
    assert (result.returncode, result.stderr) == (0, "")
    return result.stdout


def petsc4py_path():
    """Debian keeps petsc4py and slepc4py in their builds' folders, and PETSc's installer beside the library."""
    library = re.search(r"libpetsc\S* => (\S+)", output("ldd", PACKAGE / "periscat/libperiscat.so"))[1]
    debian = Path("/usr/lib").glob("*cdir/*/*-complex/lib/python3/dist-packages")
    return [*(debian if library.startswith(("/lib", "/usr/lib")) else ()), Path(library).parent]


def test_signals_and_the_environment_are_left_alone():
    python("""
        import ctypes, re
        def state():
            variables = ctypes.POINTER(ctypes.c_char_p).in_dll(ctypes.CDLL(None), "environ")
            caught = int(re.search(r"SigCgt:\\s*(\\w+)", open("/proc/self/status").read())[1], 16) % 2**31
            return caught, sorted(iter(iter(variables).__next__, None))
        before = state()
        efficiency()
        assert state() == before
        """)


def test_interrupt_stops_a_solve_and_a_sweep():
    """Had either run to its end, it would have written its file."""
    assert python("""
        import os, signal, threading, numpy
        signal.signal(signal.SIGINT, signal.default_int_handler)  # a shell's background job ignores it
        expected = efficiency()
        solver = periscat.Solver(surface=periscat.Sine(0.1), wavelength=0.8, tol=1e-6)
        for work in (lambda: solver.solve(source=(0, 1), far_field_fan=900000, json="solve.json"),
                     lambda: periscat.sweep("index", numpy.linspace(1, 2, 5000), source=(0, 1), json="sweep.json")):
            threading.Timer(0.3, os.kill, (os.getpid(), signal.SIGINT)).start()
            try:
                work()
            except KeyboardInterrupt:
                print("stopped")
        assert abs(solver.solve(angle=20, far_field_fan=None, json=None).orders[-1].efficiency - expected) < 1e-13
        """) == "stopped\n" * 2
    assert not list(Path().glob("*.json"))


@pytest.mark.parametrize("before", [True, False])
def test_beside_petsc4py_mpi4py_and_h5py(before):
    imports = "import h5py\nfrom mpi4py import MPI\nfrom petsc4py import PETSc\n"
    python("first = efficiency(output='first.h5', grid=False)\n" + imports + textwrap.dedent("""
        PETSc.Options()["wavelength"] = "nonsense"
        vector = PETSc.Vec().createSeq(4)
        vector.set(1j)
        assert efficiency() == first and vector.sum() == 4j and MPI.COMM_WORLD.allreduce(1) == 1
        assert PETSc.Options().getString("wavelength") == "nonsense" and "tol" not in PETSc.Options()
        assert h5py.File("first.h5")["orders/efficiency"][0] == first
        """), first=imports * before, path=petsc4py_path())


def test_ranks_solve_together_or_each_its_own():
    python("""
        from mpi4py import MPI
        world = MPI.COMM_WORLD
        alone = world.allgather(efficiency(index=1 + world.rank / 10))
        assert abs(alone[0] - alone[1]) > 1e-3 and abs(efficiency(comm=world) - alone[0]) < 1e-12
        sweep = periscat.sweep("index", [1, 1.1], surface=periscat.Sine(0.1), wavelength=0.8, angle=20, tol=1e-6,
                               comm=world)
        assert abs(sweep.curves["orders_-1_efficiency"] - alone).max() < 1e-12
        """, ranks=2)


def test_threads_take_turns():
    python("""
        from concurrent.futures import ThreadPoolExecutor
        with ThreadPoolExecutor(3) as pool:
            shared = list(pool.map(lambda index: efficiency(index=index), [1, 1.1, 1.2] * 2))
        assert shared == [efficiency(index=index) for index in (1, 1.1, 1.2)] * 2
        """)


def test_solves_give_back_what_they_took():
    """By the allocator's own count, and the open files. The resident size is the benchmark's."""
    python("""
        import ctypes, gc, os
        class Heap(ctypes.Structure):
            _fields_ = [("counts", ctypes.c_size_t * 10)]
        measure = ctypes.CDLL(None).mallinfo2
        measure.restype = Heap
        def after(rounds):
            for _ in range(rounds):
                efficiency(orders_only=True)
            gc.collect()
            counts = measure().counts
            return counts[4] + counts[7], os.listdir("/proc/self/fd")
        (first, files), (second, later) = after(50), after(200)
        assert second - first < 200 * 100 and files == later, (first, second)
        """)


def test_kept_solver_assembles_only_what_changed():
    counts = re.findall(r"^PeriMarch +(\d+)", python("""
        solver = periscat.Solver(surface=periscat.Binary(0.3, 0.4), wavelength=0.8, tol=1e-6, angle=10, log_view=True)
        for change in [dict(defect=periscat.Binary(0.2, 0.4)), dict(angle=20), dict(defect=periscat.Binary(0.1, 0.4)),
                       dict(wavelength=0.7)]:
            solver.solve(**change)
        """), re.MULTILINE)
    assert [int(count) // int(counts[0]) for count in counts] == [1, 1, 1, 2]


def test_info_lasts_for_one_solve():
    during, after = python("""
        efficiency(info=True)
        print("done", flush=True)
        efficiency()
        """).split("done\n")
    assert "forecast" in during and after == ""
