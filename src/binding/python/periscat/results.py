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
from .dataset import solve_dataset, sweep_dataset
from .errors import InputError
from .jacobian import Jacobian, jacobian_of
from .matrices import dense_matrix
from .names import look_up
from .plot.archive import SOLVE, SWEEP, open_archive
from .plot.files import replace_file
from .plot.panel import Choices
from .polarimetry import TABLES, swept_table
from .records import Channels, Record, Row, open_image


class Incidence(Record):
    """The results of one wave, source or mode. Each name is there only if it applies, or was asked for.

    With an ``azimuth``, ``jones``, ``axial_index`` or ``polarization="both"``, the field is Maxwell's. Then ``e3`` and
    ``b3`` stand in place of a field's ``value``, and ``e1``, ``e2``, ``b1`` and ``b2`` in place of its gradient.
    """

    orders: Channels  #: These orders leave through the cover, from the structure without its defect.
    transmitted_orders: Channels  #: These leave through a transparent substrate.
    absorbed: float  #: This share of a plane wave is absorbed, without the defect.
    reflected_modes: Channels  #: These modes go back toward an incident mode.
    transmitted_modes: Channels  #: These go on to its far side.
    left_modes: Channels  #: These modes leave to the left, under any other incidence.
    right_modes: Channels  #: These leave to the right.
    #: This table has ``x1``, ``x2`` and the total field ``value``. With ``gradient=True`` it also has ``du_dx1`` and
    #: ``du_dx2``.
    probes: Record
    field: Record  #: This has the same values on the grid, as rows by columns.
    far_field: Record  #: This table has each ``angle``, and the ``value`` of the far field there.
    fluxes: Record  #: This table has the ``power`` through each segment of ``flux_through``.
    power: Record  #: This is the power balance, with ``emitted``, ``radiated``, ``guided`` and so on.
    jacobian: Jacobian  #: This has the derivatives of the results, if ``derivatives`` were asked for.

    def __getitem__(self, name: str) -> Any:
        return jacobian_of(self._image, self._path) if name == "jacobian" else super().__getitem__(name)


class Archive(Record):
    """A whole output file."""

    parameters: Record  #: This has all that was stated, under the names of the options.

    def save(self, path: str | os.PathLike[str]) -> None:
        """Write the HDF5 file that :func:`load` and ``periscat-plot`` read.

        :param path: The file, which is replaced if it exists.
        """
        replace_file(Path(path), self._image)

    def plot(self, path: str | os.PathLike[str] | None = None, *, part: str = "real", only: Sequence[str] = (),
             incidence: int | None = None, point: int | None = None, curves: Sequence[str] = (), dpi: int = 120) -> Any:
        """Draw the picture that ``periscat-plot`` draws, and return the matplotlib figure.

        :param path: A PNG, PDF or SVG file to write it to. Without one the figure belongs to pyplot, so that a notebook
            or ``pyplot.show()`` shows it.
        :param part: The part of a field that is shown, which is ``"real"``, ``"imag"`` or ``"abs"``.
        :param only: The names of the panels to draw. By default all are drawn.
        :param incidence: The one incidence, or the one resonance's field, to draw. They count from 0.
        :param point: The one point of a sweep to draw as a single solve. They count from 0.
        :param curves: The curves of a sweep to draw in one panel. In their names, ``*`` matches anything.
        :param dpi: The number of pixels to an inch.
        """
        from .plot.picture import draw  # matplotlib is slow to import

        lists = [[names] if isinstance(names, str) else names for names in (only, curves)]
        with open_image(self._image) as file:
            return draw(file, Choices(part, incidence, point, *lists), None if path is None else Path(path), dpi)


class Result(Archive, Incidence):
    """The results of one solve, from :func:`solve` or :func:`load`. It is a :class:`Record` of the whole output.

    With a single incidence, it also has the names of that :class:`Incidence` as its own. Each name is there only if it
    applies, or was asked for.
    """

    error_estimate: float  #: This is the largest relative error that is expected.
    #: The tolerance was ``"met"`` or ``"missed"``. A miss under settings that you fixed is ``"fixed"``, and a point of
    #: a sweep may have ``"failed"``.
    outcome: str
    warning: str  #: This is the cause of a miss or a failure.
    grid: Record  #: This has the lines ``x1`` and ``x2`` of a field map.
    modes: list[Record]  #: Each mode has its ``kind``, ``effective_index``, ``attenuation`` and so on.
    #: This table has each resonance's ``wavelength``, ``q`` and ``error``, and its complex wavenumber k0 as ``value``.
    #: A bound state's ``q`` is infinite. At a point of a sweep it also has the ``band``.
    resonances: Record
    resonance_fields: list[Record]  #: These have each resonance's ``probes`` and ``field``.
    unsearched: list[Record]  #: These parts of the window of resonances were left out, each for its ``cause``.
    spectrum: Record  #: Its ``left`` and ``right`` have the ``eigenvalues`` of R⁻ and R⁺.
    #: This has the arrays ``R_plus``, ``R_minus``, ``N_plus`` and ``N_minus``, the cell's blocks ``N00`` to ``N11``,
    #: and the wall's nodes.
    operators: Record
    discretisation: Record  #: This has the PML, the numbers of unknowns and the march that were used.
    polarimetry: Channels  #: This has the matrices of the orders in the cover, under ``polarization="both"``.
    transmitted_polarimetry: Channels  #: This has those of the orders in the substrate.

    @functools.cached_property
    def directions(self) -> list[Record]:
        """Each direction of incidence has a ``theta``, an ``azimuth`` and polarimetry, under ``polarization="both"``.
        """
        return [self] if "polarimetry" in self else list(self.__getattr__("directions"))

    @functools.cached_property
    def incidences(self) -> list[Incidence]:
        """This is the list of the incidences, even if there is only one."""
        if "incidences" not in self:
            return [self]
        return [Incidence(self._source, f"/incidences/{i}") for i in range(len(self["incidences"]))]

    @functools.cached_property
    def scattering_matrix(self) -> NDArray[np.complex128]:
        """The incident modes are its ports, and its entry [i, j] is the amplitude that goes from port j to port i."""
        try:
            values: NDArray[np.complex128] = self["scattering_matrix"].value
        except KeyError as error:
            raise AttributeError(*error.args) from None
        return values.reshape(round(len(values)**0.5), -1)

    def to_petsc(self, name: str, *, comm: Any = None) -> Any:
        """Return a copy of a matrix among the results as a dense ``petsc4py.PETSc.Mat``.

        The copy is yours, so it outlives this result and any later solve. For derivatives, see
        :meth:`Jacobian.to_petsc`.

        :param name: The text that would follow ``result.``, such as ``"operators.R_plus"`` or ``"scattering_matrix"``.
        :param comm: A communicator of mpi4py or petsc4py, whose ranks share the rows. All of them must make this call,
            on results of the same problem. By default each process gets the whole matrix, on ``PETSc.COMM_SELF``.
        :raises InputError: If the result has no such matrix, as when the solve did not have ``operators=True``.
        :raises Error: If petsc4py is missing, or is built for another PETSc than periscat's complex one.
        """
        if (array := look_up(self, name)).ndim != 2:
            raise InputError(f"{name} is not a matrix, but has the shape {array.shape}")
        return dense_matrix(array, comm)

    def to_xarray(self) -> Any:
        """Return the results as an ``xarray.Dataset``, which needs the package xarray.

        A variable's name is its path in the output, joined by underscores, such as ``orders_efficiency``,
        ``field_value`` or ``derivatives_far_field_value``. What only states or draws the problem is left out. Where
        an order or a mode does not exist, its values are NaN. Angles have the attribute ``units``, and so do lengths
        and wavenumbers if the problem has a ``unit``. The main dimensions are these:

        ``incidence``, ``direction``
            They run over the incidences, and over the directions of polarimetry, if there are several. Coordinates
            such as ``incidence_theta``, ``incidence_source`` and ``direction_azimuth`` tell what came in.
        ``order``, ``mode``
            They are labelled by the numbers of the orders and of the modes.
        ``probe``
            It has the coordinates ``probes_x1`` and ``probes_x2``.
        ``x1``, ``x2``, ``angle``
            They are the lines of a field map, and the directions of the far field in radians.
        ``parameter``
            It is labelled by :attr:`Jacobian.parameters`.
        ``resonance``
            It runs over the resonances and their fields.
        ``stokes_out``, ``stokes_in``, ``to_port``, ``from_port``
            They are the rows and the columns of a Mueller matrix, and those of the scattering matrix.
        """
        with self._open() as file:
            return solve_dataset(file)


def image_of(group: Any) -> bytes:
    stream = io.BytesIO()
    with h5py.File(stream, "w") as file:
        file.attrs.update(group.attrs)
        for name in group:
            group.copy(name, file)
    return stream.getvalue()


class Sweep(Archive):
    """The results of a sweep, from :func:`sweep` or :func:`load`. It is a :class:`Record` of the whole output.

    Each value, or combination of values, is called a point.
    """

    #: This has an array over the points for each number of a solve, such as ``curves["orders_-1_efficiency"]``. It is
    #: NaN where a point has no such number.
    curves: Record
    #: This is like a solve's, but each order has arrays over the points. They are NaN where the order does not exist or
    #: the point failed.
    polarimetry: Channels
    transmitted_polarimetry: Channels  #: This is the same for the orders in the substrate.
    directions: list[Row]  #: Each direction of incidence has those two tables.
    lines: Record  #: An adaptive sweep gives the ``position`` and ``width`` of each narrow line here.
    #: This has each column of the resonances, as an array of points by bands that is NaN where a band is absent.
    bands: Row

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
        """This maps each parameter to its values, in the order given."""
        with open_image(self._image) as file:
            return swept_axes(file)

    @functools.cached_property
    def shape(self) -> tuple[int, ...]:
        """Every curve reshapes to this grid of points. It has one entry if the values go together."""
        with open_image(self._image) as file:
            return swept_shape(file)

    @functools.cached_property
    def outcomes(self) -> NDArray[np.str_]:
        """These tell how each point ended, as :attr:`Result.outcome` does."""
        return np.array([outcome for outcome, _, _ in self._outcomes()])

    @property
    def parameter(self) -> str:
        """This is the name of the swept option, if there is only one."""
        return str(self["sweep"].parameter)

    @property
    def values(self) -> NDArray[np.float64]:
        """These are its values."""
        return np.asarray(self["sweep"].values)

    @property
    def solved(self) -> NDArray[np.bool_]:
        """These tell whether each point had a solve of its own. Any other has its numbers only in :attr:`curves`."""
        return np.asarray(self.curves["solved"]) if "solved" in self.curves else np.ones(math.prod(self.shape), bool)

    @property
    def solves(self) -> int:
        """This many solves were made, at the values or between them."""
        return int(self["sweep"].solves) if "solves" in self["sweep"] else math.prod(self.shape)

    @functools.cached_property
    def points(self) -> list[Result]:
        """Each point has a whole :class:`Result`, unless several options were swept with ``orders_only=True``."""
        if not self._has_whole_points:
            raise AttributeError  # for which __getitem__() gives the reason
        with open_image(self._image) as file:
            return [Result(image_of(file[f"points/{i}"])) for i in range(len(file["points"]))]

    def to_xarray(self) -> Any:
        """Return all the points as one ``xarray.Dataset``, with the names that :meth:`Result.to_xarray` gives.

        Each swept option is a dimension. Under ``together=True`` the options are instead coordinates along the
        dimension ``point``. Resonances go by their ``band``. In a sweep of ``angle`` or ``mode``, the results' own
        dimension of that name is called ``outgoing_angle`` or ``outgoing_mode``.

        A point that failed has NaN, and the variable ``outcome`` tells which did. A point that was interpolated, or
        that belongs to a sweep of several options with ``orders_only=True``, has only the numbers in :attr:`curves`.
        So the latter kind of sweep lacks ``incidence_theta``, and if an option of ``derivatives`` gives several
        parameters, it labels all by their numbers.
        """
        with open_image(self._image) as file:
            return sweep_dataset(file)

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
    """Read an output file, and return its :class:`Result` or its :class:`Sweep`.

    :param path: An HDF5 file from any release of the program or of this package.
    """
    with open_archive(Path(path)) as file:
        kind = file.attrs["format"]
    if kind not in (SOLVE, SWEEP):
        raise InputError(f"{path} holds no results")
    image = Path(path).read_bytes()
    return Sweep(image) if kind == SWEEP else Result(image)
