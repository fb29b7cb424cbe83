"""The exceptions and the warnings. Their messages are the program's, and name its options: -tol is the keyword tol."""


class Error(Exception):
    """This is raised when a call fails. Its message is one line."""


class InputError(Error, ValueError):
    """This is raised on bad input.

    Its message is the program's, and so names options: ``-surface_depth`` is the ``depth`` of the ``surface``.
    """


class AccuracyWarning(UserWarning):
    """This tells that a result misses its tolerance, that points of a sweep failed, or that a fit is in doubt."""


class InputWarning(UserWarning):
    """This tells of input that is doubtful or had no effect, or of a derivative that does not exist."""
