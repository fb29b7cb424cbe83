"""The results of a solve or a sweep, fresh or from a file. The manual's page on the output defines every name."""
import functools
import io
import math
import os
from pathlib import Path
from typing import Any, Sequence

import h5py
import numpy as np
from numpy.typing import NDArray

from .axes import column_entries, has_whole_points, swept_axes, swept_shape
from .bands import swept_bands
from .errors import InputError
from .jacobian import Jacobian, jacobian_of
from .plot.archive import SOLVE, SWEEP, open_archive
from .plot.files import replace_file
from .plot.panel import Choices
from .polarimetry import TABLES, swept_table
from .records import Channels, Record, Row, open_image


class Incidence(Record):
    """What one wave, source or mode gives. Each name is there only if it applies, or was asked for."""

    orders: Channels  # in the cover, without the defect
    transmitted_orders: Channels
    absorbed: float
    reflected_modes: Channels  # under a mode
    transmitted_modes: Channels
    left_modes: Channels  # under anything else
    right_modes: Channels
    probes: Record  # x1, x2, value, and with the gradient du_dx1 and du_dx2; or e3, b3, and e1, b1, e2, b2
    field: Record  # the same values on the grid, rows by columns
    far_field: Record  # angle, value; or angle, cone_angle, e3, b3
    fluxes: Record  # power
    power: Record  # emitted, radiated, guided, ...
    jacobian: Jacobian  # the derivatives of these, under the same names

    def __getitem__(self, name: str) -> Any:
        return jacobian_of(self._image, self._path) if name == "jacobian" else super().__getitem__(name)


class Archive(Record):
    """A whole output file."""

    parameters: Record

    def save(self, path: str | os.PathLike[str]) -> None:
        """As the HDF5 file that load() and periscat-plot read."""
        replace_file(Path(path), self._image)

    def plot(self, path: str | os.PathLike[str] | None = None, *, part: str = "real", only: Sequence[str] = (),
             incidence: int | None = None, point: int | None = None, curves: Sequence[str] = (), dpi: int = 120) -> Any:
        """The picture that periscat-plot draws with these options, as a matplotlib Figure.

        With a path it is written there. Otherwise it belongs to pyplot, so that a notebook or pyplot.show() shows it.
        """
        from .plot.picture import draw  # matplotlib is slow to import

        lists = [[names] if isinstance(names, str) else names for names in (only, curves)]
        with open_image(self._image) as file:
            return draw(file, Choices(part, incidence, point, *lists), None if path is None else Path(path), dpi)


class Result(Archive, Incidence):
    """One solve. With a single incidence, it has that one's results as its own."""

    error_estimate: float  # the largest relative error that is expected
    outcome: str  # "met", "missed", "fixed", or in a sweep "failed"
    warning: str  # the cause of a miss
    grid: Record  # x1, x2
    modes: list[Record]
    resonances: Record  # value, which is k0, wavelength, q, error, ...; in a sweep also band
    resonance_fields: list[Record]  # each one's probes and field
    unsearched: list[Record]  # cause, shortest, longest, q, wavelength
    spectrum: Record  # left, right
    operators: Record  # R_plus, R_minus, N_plus, N_minus, N00, ...
    discretisation: Record
    polarimetry: Channels  # of the orders in the cover, under polarization="both"
    transmitted_polarimetry: Channels

    @functools.cached_property
    def directions(self) -> list[Record]:
        """The theta, azimuth and polarimetry of each direction of incidence, under polarization="both"."""
        return [self] if "polarimetry" in self else list(self.__getattr__("directions"))

    @functools.cached_property
    def incidences(self) -> list[Incidence]:
        if "incidences" not in self:
            return [self]
        return [Incidence(self._source, f"/incidences/{i}") for i in range(len(self["incidences"]))]

    @functools.cached_property
    def scattering_matrix(self) -> NDArray[np.complex128]:
        """Between the incident modes: row i, column j is what goes from port j to port i."""
        try:
            values: NDArray[np.complex128] = self["scattering_matrix"].value
        except KeyError as error:
            raise AttributeError(*error.args) from None
        return values.reshape(round(len(values)**0.5), -1)


def image_of(group: Any) -> bytes:
    stream = io.BytesIO()
    with h5py.File(stream, "w") as file:
        file.attrs.update(group.attrs)
        for name in group:
            group.copy(name, file)
    return stream.getvalue()


class Sweep(Archive):
    """Solves at several values of one parameter, or at combinations of several."""

    curves: Record  # an array over the points for each number of a solve, such as curves["orders_-1_efficiency"]
    polarimetry: Channels  # as a solve's, but each order has arrays over the points, with NaN where it does not exist
    transmitted_polarimetry: Channels
    directions: list[Row]  # those two, for each direction of incidence
    lines: Record  # of an adaptive sweep: the position and width of each narrow line
    bands: Row  # each column of the resonances, as an array of points by bands, with NaN where a band is absent

    def __getitem__(self, name: str) -> Any:
        if name in TABLES and len(self._polarimetry.get("directions", ())) > 1:
            raise KeyError(f"there is no {name}; see directions[0].{name} and so on")
        if name in ("parameter", "values") and len(self.axes) > 1:
            raise KeyError(f"there is no {name}, since several parameters were swept; see axes")
        if name in ("points", "jacobian") and not self._has_whole_points:
            raise KeyError(f"there is no {name} with several parameters and orders_only=True; see curves and outcomes")
        if name == "jacobian":
            raise KeyError("there is no jacobian; see points[0].jacobian and so on")
        if name == "lines" and name not in self["sweep"]:
            raise KeyError("there are no lines; they need adaptive=True")
        if name == "lines":
            return self["sweep"][name]
        if name == "bands" and "resonances" in self["parameters"]:
            with open_image(self._image) as file:
                return Row(**swept_bands(file))
        if name in (*TABLES, "directions") and name in self._polarimetry:
            return self._polarimetry[name]
        return super().__getitem__(name)

    def keys(self) -> list[str]:
        return sorted([*super().keys(), *self._polarimetry, *["bands"] * ("resonances" in self["parameters"])])

    @functools.cached_property
    def _polarimetry(self) -> dict[str, Any]:
        """The names that are gathered from the curves."""
        with open_image(self._image) as file:
            curves = {name: file["curves"][name][()] for name in file["curves"] if "polarimetry_" in name}
            if not curves:
                return {}
        count = column_entries(curves, "directions")
        tables = [{name: Channels(columns) for name in TABLES if (columns := swept_table(curves, prefix + name))}
                  for prefix in [f"directions_{i}_" for i in range(count)] or [""]]
        return {"directions": [Row(**own) for own in tables], **({} if count else tables[0])}

    @functools.cached_property
    def _has_whole_points(self) -> bool:
        with open_image(self._image) as file:
            return has_whole_points(file)

    @functools.cached_property
    def axes(self) -> dict[str, NDArray[np.float64]]:
        """The values of each parameter, in the order given."""
        with open_image(self._image) as file:
            return swept_axes(file)

    @functools.cached_property
    def shape(self) -> tuple[int, ...]:
        """Of the grid of points, for curves[name].reshape(shape). It has one entry if the values go together."""
        with open_image(self._image) as file:
            return swept_shape(file)

    @functools.cached_property
    def outcomes(self) -> NDArray[np.str_]:
        """Of each point: "met", "missed", "fixed" or "failed"."""
        return np.array([outcome for outcome, _, _ in self._outcomes()])

    @property
    def parameter(self) -> str:
        return str(self["sweep"].parameter)

    @property
    def values(self) -> NDArray[np.float64]:
        return np.asarray(self["sweep"].values)

    @property
    def solved(self) -> NDArray[np.bool_]:
        """Whether each point had a solve of its own. Any other has its numbers only in `curves`."""
        return np.asarray(self.curves["solved"]) if "solved" in self.curves else np.ones(math.prod(self.shape), bool)

    @property
    def solves(self) -> int:
        """How many were made, at the values or between them."""
        return int(self["sweep"].solves) if "solves" in self["sweep"] else math.prod(self.shape)

    @functools.cached_property
    def points(self) -> list[Result]:
        if not self._has_whole_points:
            raise AttributeError  # for which __getitem__() gives the reason
        with open_image(self._image) as file:
            return [Result(image_of(file[f"points/{i}"])) for i in range(len(file["points"]))]

    def _outcomes(self) -> list[tuple[str, str, str]]:
        """Each point's outcome, warning and cautions."""
        with open_image(self._image) as file:
            outcomes = [("met", "", "")] * len(file["points"])
            met = np.asarray(file["curves"].get("error_estimate", np.nan)) <= file["parameters"].attrs["tol"]
            for i in np.flatnonzero(self.solved | ~met):
                point = file[f"points/{i}"].attrs
                outcomes[i] = point["outcome"], point.get("warning", ""), point.get("cautions", "")
            return outcomes


def load(path: str | os.PathLike[str]) -> Result | Sweep:
    """Reads an HDF5 file that any release has written."""
    with open_archive(Path(path)) as file:
        kind = file.attrs["format"]
    if kind not in (SOLVE, SWEEP):
        raise InputError(f"{path} holds no results")
    image = Path(path).read_bytes()
    return Sweep(image) if kind == SWEEP else Result(image)
