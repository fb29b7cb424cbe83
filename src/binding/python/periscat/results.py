"""The results of a solve or a sweep, fresh or from a file. The manual's page on the output defines every name."""
import functools
import io
import os
from pathlib import Path
from typing import Any, Sequence

import h5py
import numpy as np
from numpy.typing import NDArray

from .errors import InputError
from .plot.archive import SOLVE, SWEEP, open_archive
from .plot.files import replace_file
from .plot.panel import Choices
from .records import Channels, Record, open_image


class Incidence(Record):
    """What one wave, source or mode gives. Each name is there only if it applies, or was asked for."""

    orders: Channels  # in the cover, without the defect
    transmitted_orders: Channels
    absorbed: float
    reflected_modes: Channels  # under a mode
    transmitted_modes: Channels
    left_modes: Channels  # under anything else
    right_modes: Channels
    probes: Record  # x1, x2, value, and with the gradient du_dx1 and du_dx2
    field: Record  # the same values on the grid, rows by columns
    far_field: Record  # angle, value
    fluxes: Record  # power
    power: Record  # emitted, radiated, guided, ...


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
    spectrum: Record  # left, right
    operators: Record  # R_plus, R_minus, N_plus, N_minus, N00, ...
    discretisation: Record

    @functools.cached_property
    def incidences(self) -> list[Incidence]:
        if "incidences" not in self:
            return [self]
        return [Incidence(self._image, f"/incidences/{i}") for i in range(len(self["incidences"]))]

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
    """Solves at several values of one parameter."""

    curves: Record  # an array over the points for each number of a solve, such as curves["orders_-1_efficiency"]

    @property
    def parameter(self) -> str:
        return str(self["sweep"].parameter)

    @property
    def values(self) -> NDArray[np.float64]:
        return np.asarray(self["sweep"].values)

    @functools.cached_property
    def points(self) -> list[Result]:
        with open_image(self._image) as file:
            return [Result(image_of(file[f"points/{i}"])) for i in range(len(file["points"]))]

    def _outcomes(self) -> list[tuple[str, str, str]]:
        """Each point's outcome, warning and cautions."""
        with open_image(self._image) as file:
            points = [file[f"points/{i}"].attrs for i in range(len(file["points"]))]
            return [(point["outcome"], point.get("warning", ""), point.get("cautions", "")) for point in points]


def load(path: str | os.PathLike[str]) -> Result | Sweep:
    """Reads an HDF5 file that any release has written."""
    with open_archive(Path(path)) as file:
        kind = file.attrs["format"]
    if kind not in (SOLVE, SWEEP):
        raise InputError(f"{path} holds no results")
    image = Path(path).read_bytes()
    return Sweep(image) if kind == SWEEP else Result(image)
