"""Surfaces, closed forms and seeded random shapes that the end-to-end tests share."""
import numpy as np
from scipy.special import hankel1

SINE = "-surface_type sine -surface_amplitude 0.3"
BINARY = "-surface_type binary -surface_depth 0.5 -surface_width 0.25"
EXAMPLE4 = f"{BINARY} -defect_type flat -index 1.03"
STAIRCASE = "-surface_type polyline -surface_vertices -0.5,0,0,0.5,0.5,0 -polarization tm"
POINTS = [(0.2, 0.7), (-0.3, 1.4), (0.5, 1.1), (-2.2, 1.0), (5.2, 0.8)]


def listed(numbers):
    return ",".join(repr(float(x)) for x in np.ravel(numbers))


def error(computed, expected):
    """As the program defines it: relative to the largest value."""
    return np.abs(np.subtract(computed, expected)).max() / np.abs(expected).max()


def mirror(k, source, points, sign=-1):
    """A source and its image in x2 = 0; the sign is -1 in TE and 1 in TM."""
    x1, x2 = np.transpose(points)
    direct, image = (hankel1(0, k * np.hypot(x1 - source[0], x2 - height)) for height in (source[1], -source[1]))
    return 0.25j * (direct + sign * image)


def random_surface(seed):
    """Options for a smooth or a faceted surface below x2 = 0.4, with a defect, at a wavelength clear of anomalies."""
    draw = np.random.default_rng(seed)
    if seed % 2:
        heights = draw.uniform(-0.3, 0.3, 3)
        vertices = [(-0.5, heights[0]), (draw.uniform(-0.3, -0.1), heights[1]), (draw.uniform(0.1, 0.3), heights[2]),
                    (0.5, heights[0])]
        surface = f"-surface_type polyline -surface_vertices {listed(vertices)}"
    else:
        cosines, sines = draw.uniform(-1, 1, (2, 2)) * [0.12, 0.05]
        surface = f"-surface_type fourier -surface_cos 0,{listed(cosines)} -surface_sin {listed(sines)}"
    defect = [f"-defect_type bump -defect_height {draw.uniform(-0.3, -0.1)}",
              f"-defect_type binary -defect_depth {draw.uniform(0.1, 0.5)} -defect_width 0.4 -defect_close join"]
    return f"{surface} {defect[seed // 2 % 2]} -wavelength {draw.uniform(1.15, 1.7)}"
