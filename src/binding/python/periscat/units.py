"""The units of the results and of the swept options, by their names."""
import re

# Ends of names, and their units, in which {0} is the problem's unit of length. A result has its path before its name.
RESULT_UNITS = {
    "theta|azimuth|angle": "rad", "psi|delta": "degree", "frequency": "Hz", "mode_area": "{0}^2",
    "x1|x2|source|wavelength|shortest|longest|cross_section|mode_planes|index_per_attenuation|wall_weight|"
    "surface_flux_weight": "{0}",
    "bloch_wavenumber|attenuation|resonances_value": "1/{0}"}
OPTION_UNITS = {
    "angle|azimuth|blaze|antiblaze": "degree", "theta|phase|dipole|far_field": "rad", "frequency": "Hz",
    "wavelength|period|amplitude|depth|width|bottom|height|radius|thickness|thicknesses|rounding|smooth|waist|"
    "junction_at|cell_wall|pml_H|pml_L": "{0}",
    "bloch_wavenumber": "1/{0}"}


def unit_of(name: str, units: dict[str, str], length: str | None) -> str | None:
    """A derivative has none, since each parameter has its own."""
    unit = next((unit for ends, unit in units.items() if re.search(f"(^|_)({ends})$", name)), None)
    if unit is None or name.startswith("derivatives") or ("{0}" in unit and not length):
        return None
    return unit.format(length)
