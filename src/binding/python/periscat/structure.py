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
    """One period of an interface, or a defect in it.

    `shift` moves it, and `close`, "join" or "tilt", mends ends that do not meet. A defect replaces the stretch `span`
    of x1. With a `period` and a `count` of its own, it is a finite grating. Its corners have the radius `rounding`.
    A `sheet` of no thickness lies on it, perhaps only over `sheet_span`.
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
    """x2 = 0."""

    TYPE = "flat"


@dataclass(frozen=True)
class Sine(Shape):
    """amplitude sin(2 pi x1/T + phase)."""

    TYPE = "sine"
    amplitude: float
    phase: float | None = None


@dataclass(frozen=True)
class Fourier(Shape):
    """The sum of cos[j] cos(2 pi j x1/T) from j = 0, and of sin[j - 1] sin(2 pi j x1/T) from j = 1."""

    TYPE = "fourier"
    cos: ArrayLike | None = None
    sin: ArrayLike | None = None


@dataclass(frozen=True)
class Binary(Shape):
    """x2 = 0, with a rectangular groove centred at each multiple of the period."""

    TYPE = "binary"
    depth: float
    width: float


@dataclass(frozen=True)
class Trapezoid(Shape):
    """As Binary, with another width at the bottom."""

    TYPE = "trapezoid"
    depth: float
    width: float
    bottom: float


@dataclass(frozen=True)
class Sawtooth(Shape):
    """It rises at `blaze` degrees, and falls at `antiblaze`, 90 by default."""

    TYPE = "sawtooth"
    blaze: float
    antiblaze: float | None = None


@dataclass(frozen=True)
class Bump(Shape):
    """A smooth hill, or with a negative height a pit, that is added to the surface over the span."""

    TYPE = "bump"
    height: float


@dataclass(frozen=True)
class Conformal(Shape):
    """For a layer's bottom: a copy of the interface above."""

    TYPE = "conformal"


@dataclass(frozen=True, kw_only=True)
class Sampled(Shape):
    """Points, which are joined by "linear" pieces or a "spline". In turn they are multiplied by `scale`, cut to the
    range `crop` of x1, averaged over `periods`, and replaced by a simpler curve within `smooth` of them."""

    interpolation: str | None = None
    scale: float | Pair | None = None
    crop: Pair | None = None
    periods: int | None = None
    smooth: float | None = None


@dataclass(frozen=True)
class Polyline(Sampled):
    """Through rows x1, x2. A surface's last row is its first, one period on."""

    TYPE = "polyline"
    vertices: ArrayLike


@dataclass(frozen=True)
class Table(Sampled):
    """Through the points of a text file, in these `columns`, which count from 1."""

    TYPE = "file"
    file: str | os.PathLike[str]
    columns: tuple[int, int] | None = None


@dataclass(frozen=True)
class Layer:
    """Its bottom lies `thickness` below the level of its top, and is flat unless it has a shape.

    Across an `incoherent` one powers add, and not fields.
    """

    material: Material
    thickness: float
    bottom: Shape | None = None
    defect: Shape | None = None
    incoherent: bool | None = None


@dataclass(frozen=True, kw_only=True)
class Body(Stated):
    """It is painted over the layers, about `center`. A `periodic` one has a copy in each period but the `missing`.

    It is drawn for each row of the file `table`, which may give its sizes, and all that `repeat` times, a `step` apart.
    `rounding` is the radius in its corners. A `sheet` lies on its outline, perhaps only over `sheet_span`.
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
    TYPE = "circle"
    radius: float | None = None


@dataclass(frozen=True)
class Ellipse(Body):
    TYPE = "ellipse"
    width: float | None = None
    height: float | None = None


@dataclass(frozen=True)
class Rectangle(Body):
    TYPE = "rectangle"
    width: float | None = None
    height: float | None = None


@dataclass(frozen=True)
class Polygon(Body):
    """Through rows x1, x2, either way round."""

    TYPE = "polygon"
    vertices: ArrayLike


@dataclass(frozen=True)
class Outline(Body):
    """The polygons of a table, or the closed outlines of a drawing in DXF or SVG."""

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
    """Another structure right of x1 = `at`. What is not given is the left one's, layer by layer and body by body."""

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
