"""The exceptions and the warnings. Their messages are the program's, and name its options: -tol is the keyword tol."""


class Error(Exception):
    """A failure, told in one line."""


class InputError(Error, ValueError):
    """Bad input."""


class AccuracyWarning(UserWarning):
    """A result whose estimated error misses the tolerance, or a sweep with points that failed."""


class InputWarning(UserWarning):
    """Input that is doubtful, or had no effect."""
