"""Calls libperiscat, which lies beside this file. See periscat_binding.h."""
import atexit
import ctypes
import functools
import os
import threading
from pathlib import Path
from typing import Any, Callable, Sequence

import numpy as np
from numpy.typing import NDArray

from .errors import Error, InputError

POLL = 0.05  # seconds between two looks at a run
USER_INPUT, OUT_OF_MEMORY = 95, 55  # PETSc's codes

lock = threading.Lock()  # PETSc takes one call at a time
handles: dict[int, ctypes.c_void_p] = {}  # of the runners that exist
abandoned: list[int] = []  # those to destroy. The collector may not wait for the lock, so it only lists them


@functools.cache
def library() -> ctypes.CDLL:
    path = Path(__file__).with_name("libperiscat.so")
    try:
        loaded = ctypes.CDLL(str(path))
    except OSError as error:
        raise Error(f"cannot load the library: {error}; is the PETSc that it was built with installed?") from error
    handle, integer = ctypes.c_void_p, ctypes.c_int
    loaded.PeriRunnerRun.argtypes = [handle, integer, ctypes.POINTER(ctypes.c_char_p), integer, handle, integer]
    atexit.register(finalize, os.getpid())
    return loaded


def destroy_abandoned() -> None:
    while abandoned:
        if handle := handles.pop(abandoned.pop(), None):
            library().PeriRunnerDestroy(ctypes.byref(handle))


def finalize(process: int) -> None:
    if process != os.getpid():
        return
    with lock:
        abandoned.extend(reversed(handles))
        destroy_abandoned()
        library().PeriRunnerFinalize()


def in_thread(work: Callable[[], int], look: Callable[[], None], stop: Callable[[], Any]) -> int:
    """Python handles signals only between its own steps, so it waits while another thread does the work."""
    codes, done = [], threading.Event()

    def finish() -> None:
        try:
            codes.append(work())
        finally:
            done.set()

    thread = threading.Thread(target=finish, name="periscat")
    try:
        thread.start()
        while not done.wait(POLL):
            look()
    finally:
        while thread.ident and not done.is_set():
            try:
                stop()
                done.wait(POLL)
            except KeyboardInterrupt:  # the library must not be left running
                pass
    return codes[0]


class Runner:
    """It keeps the matrices of its last run."""

    def __init__(self, comm: Any = None) -> None:
        self.handle = ctypes.c_void_p()
        if comm is not None and not hasattr(comm, "py2f"):
            raise InputError("comm needs an mpi4py communicator")
        with lock:
            code = library().PeriRunnerCreate(-1 if comm is None else comm.py2f(), ctypes.byref(self.handle))
            if code:
                raise Error(f"MPI or PETSc could not start, or has ended: error {code}")
            handles[id(self.handle)] = self.handle

    def __del__(self) -> None:
        abandoned.append(id(self.handle))
        if lock.acquire(blocking=False):
            try:
                destroy_abandoned()
            finally:
                lock.release()

    def points_done(self) -> int:
        count = ctypes.c_int()
        library().PeriRunnerGetProgress(self.handle, ctypes.byref(count))
        return count.value

    def run(self, words: Sequence[str], probes: NDArray[np.float64], solves: bool = True,
            look: Callable[[], None] = lambda: None) -> tuple[bytes, list[str]]:
        """The bytes of its Tree, and its own warnings."""
        if any("\0" in word for word in words):
            raise InputError("an option cannot hold a null character")
        line = (ctypes.c_char_p * (len(words) + 1))(b"periscat", *map(os.fsencode, words))
        size, packed, message = ctypes.c_size_t(), ctypes.c_void_p(), ctypes.c_char_p()
        calls = library()
        with lock:
            destroy_abandoned()
            code = in_thread(
                lambda: int(calls.PeriRunnerRun(self.handle, len(line), line, len(probes), probes.ctypes.data, solves)),
                look, lambda: calls.PeriRunnerInterrupt(self.handle))
            calls.PeriRunnerGetResult(self.handle, None, None, ctypes.byref(message))
            text = (message.value or b"").decode(errors="replace")
            code = code or calls.PeriRunnerGetTree(self.handle, ctypes.byref(size), ctypes.byref(packed))
            if code:
                raise {USER_INPUT: InputError, OUT_OF_MEMORY: MemoryError}.get(code, Error)(text)
            return ctypes.string_at(packed, size.value), text.splitlines()
