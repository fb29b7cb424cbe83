"""What the tests of advice share. They solve in this process, which saves the start of a program for each."""
import re
import warnings

import numpy as np
import pytest

import periscat
from problems import mirror

POINTS = np.array([(0.2, 0.7), (-0.6, 0.5), (0.4, 0.3)])
WAVELENGTH, TOLERANCE = 3.1, 1e-3
K = 2 * np.pi / WAVELENGTH


def solved(options, probes=POINTS):
    """A missed tolerance is an error."""
    with warnings.catch_warnings():
        warnings.simplefilter("error", periscat.AccuracyWarning)
        warnings.simplefilter("ignore", periscat.InputWarning)
        return periscat.solve(options=f"-wavelength {WAVELENGTH} -tol {TOLERANCE} {options}",
                              probes=None if "-orders_only" in options else probes)


def refused(options, said, probes=POINTS):
    """The match of the pattern `said` in the refusal."""
    with pytest.raises(periscat.Error, match=said) as refusal:
        solved(options, probes)
    return re.search(said, str(refusal.value))


def field(options):
    """At the probes: u, or E3 and B3 in turn. With -orders_only, the orders."""
    result = solved(options).incidences[0]
    if "-orders_only" in options:
        return result.orders.value
    return result.probes.value if "value" in result.probes else np.concatenate([result.probes.e3, result.probes.b3])


def wave_on_mirror(degrees, sign=-1, k=K):
    """The total field of a plane wave over a flat conductor; the sign is -1 in TE and 1 in TM."""
    x1, x2 = POINTS.T
    along, down = k * np.sin(np.radians(degrees)), k * np.cos(np.radians(degrees))
    return np.exp(1j * along * x1) * (np.exp(-1j * down * x2) + sign * np.exp(1j * down * x2))


def source_on_mirror(sign=-1, k=K):
    """Of -source 0,1."""
    return mirror(k, (0, 1), POINTS, sign)
