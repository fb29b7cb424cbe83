"""What comes in, and the grid of a field map. Several angles, places or numbers are solved on one set-up."""
from dataclasses import KW_ONLY, dataclass

from numpy.typing import ArrayLike

from .options import Options, Stated, spell_all
from .structure import Pair


class Incident(Stated):
    """A PlaneWave, Beam, Source or Mode."""


@dataclass(frozen=True)
class PlaneWave(Incident):
    """A plane wave whose amplitude is 1 at the origin.

    :param angle: Its angle from the normal in degrees, positive toward +x1. Each of several is an incidence.
    :param from_below: If it is true, the wave comes from the substrate.
    :param azimuth: The degrees by which its plane of incidence is turned from +x1 toward +x3. With several, every angle
        comes at every azimuth.
    :param jones: Its two complex parts (s, p), in place of the ``polarization``.
    """

    angle: ArrayLike
    _: KW_ONLY
    from_below: bool | None = None
    azimuth: ArrayLike | None = None
    jones: tuple[complex, complex] | None = None


@dataclass(frozen=True)
class Beam(PlaneWave):
    """A Gaussian beam. It also takes the keywords of :class:`PlaneWave`.

    :param angle: The angle of its axis from the normal, in degrees.
    :param waist: The distance from its axis at which the field beside the focus has fallen to 1/e.
    :param focus: The point (x1, x2) at which its field is 1.
    """

    waist: float
    focus: Pair | None = None

    def options(self, prefix: str = "") -> Options:
        return spell_all(prefix, {"angle": self.angle, "from_below": self.from_below, "azimuth": self.azimuth,
                                  "jones": self.jones, "beam_waist": self.waist, "beam_focus": self.focus})


@dataclass(frozen=True)
class Source(Incident):
    """A point source, whose field is (i/4) H₀⁽¹⁾(kr) at the distance r. In three dimensions it is a line along x3.

    :param at: Its place (x1, x2). Each of several rows is an incidence.
    :param dipole: A direction in radians from +x1, which makes the source a dipole along it.
    :param axial_index: With this number g, the source goes like exp(i g k0 x3), where k0 is the wavenumber in vacuum.
    """

    at: ArrayLike
    dipole: float | None = None
    _: KW_ONLY
    axial_index: float | None = None

    def options(self, prefix: str = "") -> Options:
        return spell_all(prefix, {"source": self.at, "dipole": self.dipole, "axial_index": self.axial_index})


@dataclass(frozen=True)
class Mode(Incident):
    """A guided mode that comes in with unit power.

    :param number: The mode's number, where 0 is the most tightly bound. Each of several is an incidence.
    :param side: It comes from the ``"left"``, which is the default, from the ``"right"``, or from ``"both"`` in turn.
    :param near: An effective index that chooses the mode, in place of its number.
    :param axial_index: With this number g, the mode goes like exp(i g k0 x3), where k0 is the wavenumber in vacuum.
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
    """The evenly spaced points of a field map.

    :param x1: The pair (left, right).
    :param x2: The pair (bottom, top).
    :param points: The numbers of columns and of rows, which are 551 and 251 by default.
    """

    x1: Pair
    x2: Pair
    points: tuple[int, int] | None = None

    def options(self, prefix: str = "") -> Options:
        return spell_all(prefix, {"grid": [self.x1, self.x2], "grid_points": self.points})
