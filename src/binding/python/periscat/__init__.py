"""Scattering of a 2D wave by a periodic structure with a local defect.

This finds the efficiency of a metal grating::

    result = periscat.solve(surface=periscat.Binary(depth=1, width=0.5), substrate=0.22 + 6.71j,
                            wavelength=1, angle=30, polarization="tm", tol=1e-9)
    result.orders[0].efficiency, result.error_estimate

Time goes like exp(-iωt), so loss is a positive imaginary part. The axis x1 runs along the surface, x2 points up, and x3
runs along the grooves. T is the period, and lengths are in any one unit.
"""
from .errors import AccuracyWarning, Error, InputError, InputWarning
from .fitting import Fit, fit
from .incidences import Beam, Grid, Mode, PlaneWave, Source
from .jacobian import Jacobian
from .objective import Objective
from .records import Channel, Channels, Record
from .results import Incidence, Result, Sweep, load
from .solver import Solver, preview, solve, sweep
from .structure import (Binary, Body, Bump, Circle, Conformal, Ellipse, Flat, Fourier, Junction, Layer, Outline,
                        Polygon, Polyline, Rectangle, Sawtooth, Shape, Sine, Table, Trapezoid)

__version__ = "0.3.0"
__all__ = [
    "solve", "sweep", "preview", "load", "Solver", "fit", "Objective",
    "Shape", "Flat", "Sine", "Fourier", "Binary", "Trapezoid", "Sawtooth", "Bump", "Polyline", "Table", "Conformal",
    "Layer", "Body", "Circle", "Ellipse", "Rectangle", "Polygon", "Outline", "Junction",
    "PlaneWave", "Beam", "Source", "Mode", "Grid",
    "Result", "Incidence", "Sweep", "Record", "Channels", "Channel", "Jacobian", "Fit",
    "Error", "InputError", "AccuracyWarning", "InputWarning",
]
