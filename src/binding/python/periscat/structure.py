"""Shapes, layers, bodies and junctions, in any one unit of length. A field that is None takes the default."""
import os
from dataclasses import KW_ONLY, dataclass
from typing import ClassVar, Sequence

from numpy.typing import ArrayLike

from .errors import InputError
from .options import Material, Options, Stated, options_of, spell, spell_all

Pair = tuple[float, float]


@dataclass(frozen=True, kw_only=True)
class Shape(Stated):
    """The base of all shapes. A shape is one period of an interface, or a defect in it.

    Every shape takes these keywords. An argument that is ``None`` takes the program's default.

    :param shift: A pair (x1, x2) by which the shape is moved.
    :param close: How to mend ends that do not meet: ``"join"`` bridges the gap, and ``"tilt"`` shears the shape.
    :param span: The stretch (a, b) of x1 that a defect replaces. By default it is one period about x1 = 0.
    :param period: A defect's own period, which makes it a finite grating.
    :param count: The number of that finite grating's periods.
    :param rounding: The radius of an arc that is put in each corner.
    :param sheet: A sheet of no thickness that lies on the interface, such as ``"conductor"``.
    :param sheet_span: The stretch (a, b) of x1 that the sheet covers, in each period if the shape repeats.
    """

    TYPE: ClassVar[str]
    shift: Pair | None = None
    close: str | None = None
    span: Pair | None = None
    period: float | None = None
    count: int | None = None
    rounding: float | None = None
    sheet: complex | str | None = None
    sheet_span: Pair | None = None

    def options(self, prefix: str = "") -> Options:
        return {f"{prefix}type": self.TYPE, **super().options(prefix)}


@dataclass(frozen=True)
class Flat(Shape):
    """The :class:`Shape` x2 = 0."""

    TYPE = "flat"


@dataclass(frozen=True)
class Sine(Shape):
    """The :class:`Shape` x2 = a sin(2π x1/T + p).

    :param amplitude: The amplitude a, which is half the height from trough to crest.
    :param phase: The phase p in radians, which is 0 by default.
    """

    TYPE = "sine"
    amplitude: float
    phase: float | None = None


@dataclass(frozen=True)
class Fourier(Shape):
    """The :class:`Shape` whose x2 is the sum of a(j) cos(2πj x1/T) + b(j) sin(2πj x1/T).

    :param cos: The coefficients a(j), from j = 0.
    :param sin: The coefficients b(j), from j = 1.
    """

    TYPE = "fourier"
    cos: ArrayLike | None = None
    sin: ArrayLike | None = None


@dataclass(frozen=True)
class Binary(Shape):
    """The :class:`Shape` x2 = 0, with a rectangular groove centred at each multiple of the period.

    :param depth: The depth of the groove, which may be 0.
    :param width: The width of the groove, and not of the ridge.
    """

    TYPE = "binary"
    depth: float
    width: float


@dataclass(frozen=True)
class Trapezoid(Shape):
    """The :class:`Shape` x2 = 0, with a groove with slanted sides centred at each multiple of the period.

    :param depth: The depth of the groove.
    :param width: Its width at the top.
    :param bottom: Its width at the bottom. The sides overhang if this is the greater.
    """

    TYPE = "trapezoid"
    depth: float
    width: float
    bottom: float


@dataclass(frozen=True)
class Sawtooth(Shape):
    """A :class:`Shape` of two facets, of which the first rises from (-T/2, 0).

    :param blaze: The angle of the rising facet, in degrees.
    :param antiblaze: The angle of the falling facet, which is 90 degrees by default.
    """

    TYPE = "sawtooth"
    blaze: float
    antiblaze: float | None = None


@dataclass(frozen=True)
class Bump(Shape):
    """A :class:`Shape` that adds a smooth hill, h cos⁴(π (x1 - middle)/width), to the surface over its span.

    :param height: The height h. A negative one makes a pit.
    """

    TYPE = "bump"
    height: float


@dataclass(frozen=True)
class Conformal(Shape):
    """A :class:`Shape` for the bottom of a :class:`Layer`, which copies the interface above it."""

    TYPE = "conformal"


@dataclass(frozen=True, kw_only=True)
class Sampled(Shape):
    """A shape through points. Polyline describes the keywords."""

    interpolation: str | None = None
    scale: float | Pair | None = None
    crop: Pair | None = None
    periods: int | None = None
    smooth: float | None = None


@dataclass(frozen=True)
class Polyline(Sampled):
    """A :class:`Shape` through given points, which are scaled, cropped, averaged and smoothed, in that order.

    :param vertices: The points, as rows x1, x2. A surface's last row is its first, one period on.
    :param interpolation: The points are joined by ``"linear"`` pieces, the default, or by a cubic ``"spline"``.
    :param scale: A factor for both coordinates, or a pair of factors for x1 and x2.
    :param crop: The range (a, b) of x1 that is kept.
    :param periods: The number of periods that a surface's points cover. They are averaged onto the first.
    :param smooth: The points are replaced by a simpler curve that lies within this distance of each.
    """

    TYPE = "polyline"
    vertices: ArrayLike


@dataclass(frozen=True)
class Table(Sampled):
    """A :class:`Shape` through the points of a file. It also takes the keywords of :class:`Polyline`.

    :param file: The path of the file.
    :param columns: Its columns of x1 and x2, counted from 1.
    """

    TYPE = "file"
    file: str | os.PathLike[str]
    columns: tuple[int, int] | None = None


@dataclass(frozen=True)
class Layer:
    """A layer between the cover and the substrate. The top of the first layer is the surface.

    :param material: An index, a name or a file, as for the ``substrate`` of :func:`solve`.
    :param thickness: How far its bottom lies below the level of its top.
    :param bottom: The :class:`Shape` of its bottom, which is flat by default, and may be :class:`Conformal`.
    :param defect: The :class:`Shape` of a defect in its bottom.
    :param incoherent: If it is true, powers add across the layer, and not fields. The solve then gives no amplitudes.
    """

    material: Material
    thickness: float
    bottom: Shape | None = None
    defect: Shape | None = None
    incoherent: bool | None = None


@dataclass(frozen=True, kw_only=True)
class Body(Stated):
    """The base of all bodies. A body is a closed region that is painted over the layers.

    Every body takes these keywords. An argument that is ``None`` takes the program's default.

    :param material: An index, a name or a file, as for the ``substrate`` of :func:`solve`.
    :param center: A pair (x1, x2) by which the body is moved from the origin.
    :param periodic: If it is true, the body has a copy in every period.
    :param missing: The numbers of the periodic copies to leave out. Copy 0 is the one at ``center``.
    :param rounding: The radius of an arc that is put in each corner.
    :param repeat: The number of times that the body, or its whole table, is drawn.
    :param step: A pair (x1, x2) by which each of those is moved from the one before.
    :param table: A file with a row for each copy, which gives its place and may give its sizes.
    :param sheet: A sheet of no thickness that lies on the outline.
    :param sheet_span: The stretch (a, b) of x1 that the sheet covers, if that is not the whole outline.
    """

    TYPE: ClassVar[str]
    material: Material
    center: Pair | None = None
    periodic: bool | None = None
    missing: Sequence[int] | None = None
    rounding: float | None = None
    repeat: int | None = None
    step: Pair | None = None
    table: str | os.PathLike[str] | None = None
    sheet: complex | str | None = None
    sheet_span: Pair | None = None

    def options(self, prefix: str = "") -> Options:
        return {f"{prefix}type": self.TYPE, **super().options(prefix)}


@dataclass(frozen=True)
class Circle(Body):
    """A circular :class:`Body`.

    :param radius: Its radius, unless its ``table`` gives that.
    """

    TYPE = "circle"
    radius: float | None = None


@dataclass(frozen=True)
class Ellipse(Body):
    """An elliptic :class:`Body`.

    :param width: Its extent in x1, unless its ``table`` gives that.
    :param height: Its extent in x2, likewise.
    """

    TYPE = "ellipse"
    width: float | None = None
    height: float | None = None


@dataclass(frozen=True)
class Rectangle(Body):
    """A rectangular :class:`Body`.

    :param width: Its extent in x1, unless its ``table`` gives that.
    :param height: Its extent in x2, likewise.
    """

    TYPE = "rectangle"
    width: float | None = None
    height: float | None = None


@dataclass(frozen=True)
class Polygon(Body):
    """A :class:`Body` with straight sides.

    :param vertices: Its corners, as rows x1, x2 that run either way round.
    """

    TYPE = "polygon"
    vertices: ArrayLike


@dataclass(frozen=True)
class Outline(Body):
    """A :class:`Body` that is read from a file.

    :param file: A table of polygons, or a drawing of closed outlines in DXF or SVG.
    :param columns: A table's columns of x1 and x2, counted from 1.
    :param scale: A factor for both coordinates, or a pair of factors for x1 and x2.
    """

    TYPE = "file"
    file: str | os.PathLike[str]
    _: KW_ONLY
    columns: tuple[int, int] | None = None
    scale: float | Pair | None = None


def layer_options(layers: Sequence[Layer], prefix: str = "") -> Options:
    """A list cannot hold a file name with a comma, so that has an option of its own."""
    if not isinstance(layers, (list, tuple)) or not all(isinstance(layer, Layer) for layer in layers):
        raise InputError("layers needs a list of periscat.Layer")
    materials = [spell("a layer's material", layer.material) for layer in layers]
    options = spell_all(prefix, {"layer_materials": ["conductor" if "," in text else text for text in materials],
                                 "layer_thicknesses": [layer.thickness for layer in layers]}) if layers else {}
    for number, (layer, material) in enumerate(zip(layers, materials), 1):
        if "," in material:
            options[f"{prefix}layer{number}_material"] = material
        options |= spell_all(f"{prefix}layer{number}_", {"incoherent": layer.incoherent})
        options |= options_of("a layer's bottom", layer.bottom, Shape, f"{prefix}layer{number}_")
        options |= options_of("a layer's defect", layer.defect, Shape, f"{prefix}layer{number}_defect_")
    return options


def body_options(bodies: Sequence[Body | None], prefix: str = "") -> Options:
    if not isinstance(bodies, (list, tuple)):
        raise InputError("bodies needs a list of periscat.Body")
    options: Options = {}
    for number, body in enumerate(bodies, 1):
        stem = f"{prefix}body{number}_"
        options |= options_of("each of bodies", body, Body, stem) or {f"{stem}type": "none"}
    return options


@dataclass(frozen=True)
class Junction(Stated):
    """A place right of which the structure is another. What is not given is the same as on the left.

    :param at: The x1 of that place.
    :param period: The period on the right.
    :param surface: The :class:`Shape` of the surface on the right.
    :param defect: The :class:`Shape` of a defect on the right.
    :param layers: A list of :class:`Layer`, which replace the left ones in turn. A thickness of 0 ends a layer.
    :param layer_repeat: The number of times that the layers are stacked on the right.
    :param bodies: A list of :class:`Body`, which replace the left ones in turn. ``None`` ends a row of bodies.
    """

    at: float
    _: KW_ONLY
    period: float | None = None
    surface: Shape | None = None
    defect: Shape | None = None
    layers: Sequence[Layer] | None = None
    layer_repeat: int | None = None
    bodies: Sequence[Body | None] | None = None

    def options(self, prefix: str = "") -> Options:
        if self.layers in ([], ()) or self.bodies in ([], ()):
            raise InputError("a junction takes no empty list: a thickness of 0 ends a layer, and None a row of bodies")
        return {**spell_all(prefix, {"at": self.at, "period": self.period, "layer_repeat": self.layer_repeat}),
                **options_of("a junction's surface", self.surface, Shape, f"{prefix}surface_"),
                **options_of("a junction's defect", self.defect, Shape, f"{prefix}defect_"),
                **layer_options(self.layers or (), prefix), **body_options(self.bodies or (), prefix)}
