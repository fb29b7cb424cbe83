"""The words and the units for each result, by the name that its column has in a sweep's table."""
import re
from dataclasses import dataclass
from typing import Optional

from ..units import RESULT_UNITS, unit_of
from .panel import Group, part_label

ROW = r"(-?\d+|\*)"  # of a table; a star stands for all
INFIXES = {"value": "", "e3": "e3_", "b3": "b3_"}  # a component in the name of a column
GROUPS = {"incidences": "incidence {}", "directions": "direction of incidence {}",
          "derivatives": "with respect to parameter {}"}
COMPLEX_PARTS = {"re": "real part", "im": "imaginary part"}
WORDS = {"psi": "ψ", "delta": "Δ", "q": "$Q$", "unpolarized": "unpolarized efficiency", "jones": "Jones matrix",
         "bloch_wavenumber": "Bloch wavenumber", "purcell_factor": "Purcell factor",
         "riccati_residual": "Riccati residual", "du_dx1": "$∂u/∂x_1$", "du_dx2": "$∂u/∂x_2$",
         **{f"{field}{axis}": f"${field.upper()}_{axis}$" for field in "eb" for axis in "123"}}
POWER_SCALES = {"source": "for a unit source", "theta": "for unit incident amplitude",
                "mode_from_right": "for unit incident power"}  # by a parameter that each kind of incidence has


@dataclass(frozen=True)
class Family:
    """The columns of one quantity. That and a curve's label take the pattern's groups."""
    name: str  # of the panel that they share, if they have one
    pattern: str
    label: str
    quantity: str
    logarithmic: bool = False
    unit_name: str = ""  # by which RESULT_UNITS knows them, if not by their own


FAMILIES = (
    Family("efficiencies", rf"orders_{ROW}_efficiency", "order {}", "efficiency"),
    Family("efficiencies", rf"transmitted_orders_{ROW}_efficiency", "order {}", "efficiency in the substrate"),
    Family("efficiencies", r"absorbed_by_(\w+)_share", "{}", "share absorbed"),
    Family("efficiencies", rf"junction_orders_{ROW}_efficiency", "order {}", "efficiency right of the junction"),
    Family("shares", rf"(reflected|transmitted|left|right)_modes_{ROW}_efficiency", "{}, mode {}",
           "share in the modes"),
    Family("shares", rf"(left|right)_modes_{ROW}_power", "{}, mode {}", "power in the modes"),
    Family("indices", rf"(junction_|)modes_{ROW}_effective_index", "{}mode {}", "effective index"),
    Family("attenuation", rf"(junction_|)modes_{ROW}_attenuation", "{}mode {}", "attenuation per length"),
    Family("fluxes", rf"fluxes_{ROW}_power", "segment {}", "power through the segments"),
    Family("power", r"power_(emitted|radiated|radiated_up|radiated_down|guided|absorbed)", "{}", "power"),
    Family("power", r"power_purcell_factor", "", "Purcell factor"),
    Family("power", r"power_cross_section", "", "scattering cross-section"),
    *(Family("probes", rf"probes_{ROW}_{infix}abs", "probe {}", f"{part_label(component, 'abs')} at the probes")
      for component, infix in INFIXES.items()),
    Family("guided", rf"guided_modes_{ROW}_bloch_wavenumber", "guided mode {}", "Bloch wavenumber"),
    Family("guided", rf"guided_modes_{ROW}_power_(left|right)", "mode {}, {}", "guided power"),
    Family("radius", r"spectral_radius_(left|right)", "{}", "spectral radius"),
    Family("error", r"(error_estimate|riccati_residual)", "{}", "relative error", logarithmic=True),
)
# These have no panel. The first that matches counts, and the last matches any name.
OTHER_FAMILIES = (
    Family("", rf"(\w*)polarimetry_{ROW}_mueller_(\d\d)", "{}order {}, $M_{{{}}}$", "Mueller matrix"),
    Family("", rf"(\w*)polarimetry_{ROW}_mueller", "{}order {}", "Mueller matrix"),
    Family("", rf"(\w*)polarimetry_{ROW}_([sp][sp])", "{}order {}, {}", "Jones matrix"),
    Family("", rf"(\w*)polarimetry_{ROW}_(\w+)", "{}order {}", "{2}"),
    Family("", rf"(\w*(?:order|mode))s_{ROW}", "{} {}", "amplitude"),
    Family("", rf"(\w*order)s_{ROW}_([sp])", "{} {}, {} wave", "amplitude"),
    Family("", rf"(\w*order)s_{ROW}_angle", "{} {}", "direction from the $+x_1$ axis"),
    Family("", rf"probes_{ROW}", "probe {}", "$u$ at the probes"),
    Family("", rf"probes_{ROW}_(\w+)", "probe {}", "{1} at the probes"),
    Family("", rf"far_field_{ROW}", "direction {}", "far field $F$"),
    Family("", rf"far_field_{ROW}_([eb]3)", "direction {}", "far field $F$ of {1}"),
    Family("", rf"far_field_{ROW}_(\w+)", "direction {}", "{1} of the far field"),
    Family("", rf"(band|resonance)s_{ROW}", "{} {}", "$k_0$", unit_name="resonances_value"),
    Family("", rf"neumann_decay_{ROW}_(left|right)", "wall {}, {}", "norm of the Neumann data"),
    Family("", rf"scattering_matrix_{ROW}", "entry {}", "scattering matrix"),
    Family("", r"parts_(\w+)_([nk])", "{}, {}", "refractive index n + ik"),
    Family("", r"power_absorbed_by_(\w+)_power", "absorbed by {}", "power"),
    Family("", r"absorbed", "total", "share absorbed"),
    Family("", rf"(\w+?)s?_{ROW}_(\w+)", "{} {}", "{2}"),
    Family("", r"(.*)", "", "{}"),
)


@dataclass(frozen=True)
class Units:
    length: Optional[str] = None
    power: Optional[str] = None  # a power has no unit, but a scale that the incidence sets


def units_of(file: Group) -> Units:
    parameters = file["parameters"]
    scale = next((scale for name, scale in POWER_SCALES.items() if name in parameters), None)
    return Units(parameters.attrs.get("unit"), scale)


def in_unit(label: str, unit: Optional[str]) -> str:
    return f"{label} ({'degrees' if unit == 'degree' else unit})" if unit else label


def with_unit(label: str, file: Group, power: str = "") -> str:
    """For a length, or with a power such as "rad/" for its inverse."""
    length = units_of(file).length
    return in_unit(label, length and power + length)


def in_words(name: str) -> str:
    return WORDS.get(name, name.replace("_", " "))


def curve_label(family: Family, match: re.Match[str]) -> str:
    """A whole table has the plural, as in "orders"."""
    return family.label.format(*map(in_words, match.groups())).replace(" *", "s")


def quantity_label(family: Family, match: re.Match[str], units: Optional[Units]) -> str:
    quantity = family.quantity.format(*map(in_words, match.groups()))
    if units is None:
        return quantity
    if "power" in quantity.split():
        return in_unit(quantity, units.power)
    return in_unit(quantity, unit_of(family.unit_name or match.string, RESULT_UNITS, units.length))


def describe_column(name: str, units: Units) -> tuple[str, list[str]]:
    """Its quantity, and the notes that tell it from the other columns of that quantity."""
    group = rf"({'|'.join(GROUPS)})_(-?\d+)_"
    notes = [GROUPS[kind].format(number) for kind, number in re.findall(group, name)]
    stem, *part = re.split(r"_(re|im)$", re.sub(group, "", name))[:2]
    family, match = next((family, match) for family in FAMILIES + OTHER_FAMILIES
                         if (match := re.fullmatch(family.pattern, stem)))
    notes += [*filter(None, curve_label(family, match).split(", ")), *(COMPLEX_PARTS[own] for own in part)]
    if "derivatives_" in name:  # whose unit depends on the parameter's
        return f"derivative of {quantity_label(family, match, None)}", notes
    return quantity_label(family, match, units), notes
