"""What comes in, and the grid of a field map. Several angles, places or numbers are solved on one set-up."""
from dataclasses import KW_ONLY, dataclass

from numpy.typing import ArrayLike

from .options import Options, Stated, spell_all
from .structure import Pair


class Incident(Stated):
    """A PlaneWave, Beam, Source or Mode."""


@dataclass(frozen=True)
class PlaneWave(Incident):
    """Of amplitude 1 at the origin, at `angle` degrees from the normal, leaning toward +x1.

    An `azimuth`, in degrees, turns it from there toward +x3, along the grooves. `jones` gives its parts (s, p).
    """

    angle: ArrayLike
    _: KW_ONLY
    from_below: bool | None = None
    azimuth: ArrayLike | None = None
    jones: tuple[complex, complex] | None = None


@dataclass(frozen=True)
class Beam(PlaneWave):
    """A Gaussian beam, whose field is 1 at its `focus` and 1/e at `waist` from its axis."""

    waist: float
    focus: Pair | None = None

    def options(self, prefix: str = "") -> Options:
        return spell_all(prefix, {"angle": self.angle, "from_below": self.from_below, "azimuth": self.azimuth,
                                  "jones": self.jones, "beam_waist": self.waist, "beam_focus": self.focus})


@dataclass(frozen=True)
class Source(Incident):
    """(i/4) H0(k |x - at|); or a `dipole` along that direction, in radians from +x1.

    With an `axial_index` g, it goes like exp(i g k0 x3) along the grooves.
    """

    at: ArrayLike
    dipole: float | None = None
    _: KW_ONLY
    axial_index: float | None = None

    def options(self, prefix: str = "") -> Options:
        return spell_all(prefix, {"source": self.at, "dipole": self.dipole, "axial_index": self.axial_index})


@dataclass(frozen=True)
class Mode(Incident):
    """A guided mode of unit power, from the "left", the "right" or "both". Number 0 is the most tightly bound.

    `near` chooses it by its effective index, in place of a number. With an `axial_index` g, it goes like
    exp(i g k0 x3) along the grooves.
    """

    number: ArrayLike = 0
    side: str | None = None
    _: KW_ONLY
    near: ArrayLike | None = None
    axial_index: float | None = None

    def options(self, prefix: str = "") -> Options:
        number = None if self.near is not None and isinstance(self.number, int) and not self.number else self.number
        return spell_all(prefix, {"mode": number, "mode_near": self.near, "mode_side": self.side,
                                  "axial_index": self.axial_index})


@dataclass(frozen=True)
class Grid(Stated):
    """A field map over these ranges, with so many `points` along x1 and x2."""

    x1: Pair
    x2: Pair
    points: tuple[int, int] | None = None

    def options(self, prefix: str = "") -> Options:
        return spell_all(prefix, {"grid": [self.x1, self.x2], "grid_points": self.points})
