"""Solves a metal grating with an installed package, and saves result.h5. The checks of each way to install run it."""
import sys

import periscat

assert periscat.__file__.startswith(sys.prefix)
metal = dict(surface=periscat.Binary(depth=1, width=0.5), substrate=0.22 + 6.71j, wavelength=1, angle=30)
result = periscat.solve(**metal, polarization="tm", tol=1e-9)
assert abs(result.orders[0].efficiency - 0.848481678905) < 1e-9
result.save("result.h5")
