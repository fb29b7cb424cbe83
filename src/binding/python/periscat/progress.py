"""Shows how far a sweep has come."""
import sys
import time
from typing import Callable

Listener = Callable[[int, int], None]  # of the points done, and of all


def is_watched() -> bool:
    """By a terminal, or a notebook."""
    return sys.stderr is not None and (sys.stderr.isatty() or "ipykernel" in sys.modules)


def progress_line() -> Listener:
    """One line on standard error, which is rewritten."""
    start, first = time.monotonic(), None

    def show(done: int, total: int) -> None:
        nonlocal first
        first = done if first is None else first  # a sweep that resumes starts with some
        left = round((time.monotonic() - start) / (done - first) * (total - done)) if first < done < total else None
        rest = "" if left is None else f", {left // 60}:{left % 60:02} left"
        print(f"\r{done} of {total} points{rest:16}", end="\n" if done == total else "", file=sys.stderr, flush=True)

    return show
