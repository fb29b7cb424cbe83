"""Writes a file whole or not at all."""
import os
from pathlib import Path

from ..errors import InputError


def replace_file(path: Path, content: bytes) -> None:
    """Renames a finished draft, so that a failure leaves an earlier file whole."""
    target = Path(os.path.realpath(path))
    draft = target.with_name(f".periscat-{os.getpid()}")
    try:
        draft.write_bytes(content)
        draft.replace(target)
    except OSError as error:
        raise InputError(f"cannot write {path}: {error.strerror}") from error
    finally:
        if os.path.exists(draft):
            draft.unlink()
