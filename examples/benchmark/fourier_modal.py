"""The Fourier modal method (RCWA) with Li's rule, for grooves in a substrate under air: a baseline for few digits."""
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray
from scipy.linalg import eig, eigh


@dataclass(frozen=True)
class Grooves:
    """Lengths are in periods, and the angle of incidence in degrees."""

    substrate: complex
    tm: bool
    depth: float
    width: float
    angle: float

    def convolution(self, power: int, orders: NDArray[Any]) -> NDArray[Any]:
        """The matrix that multiplies a Fourier series by this power of the index."""
        apart, ridge = orders[:, None] - orders, self.substrate**power
        return np.asarray(ridge * (apart == 0) + (1 - ridge) * self.width * np.sinc(apart * self.width))

    def modes(self, orders: NDArray[Any], alphas: NDArray[Any]) -> tuple[NDArray[Any], NDArray[Any], NDArray[Any]]:
        """Of the grooved layer: each one's beta/k0, and the harmonics of its field and of its flux."""
        permittivity = self.convolution(2, orders)
        weight = self.convolution(-2, orders) if self.tm else None
        operator = (permittivity - np.diag(alphas**2) if weight is None
                    else np.eye(len(orders)) - np.outer(alphas, alphas) * np.linalg.inv(permittivity))
        squares, fields = (eigh(operator, weight) if np.isrealobj(operator)
                           else eig(operator if weight is None else np.linalg.solve(weight, operator)))
        betas = np.sqrt(squares + 0j)
        betas = np.where(betas.real + betas.imag < 0, -betas, betas)
        return betas, fields, (fields if weight is None else weight @ fields) * betas

    def efficiencies(self, wavelength: float, highest: int) -> list[NDArray[np.float64]]:
        """Of the reflected and the transmitted orders, from -highest to highest."""
        orders = np.arange(-highest, highest + 1)
        alphas = np.sin(np.radians(self.angle)) + orders * wavelength
        above = np.sqrt(1 - alphas**2 + 0j)
        below = np.sqrt(self.substrate**2 - alphas**2 + 0j) / self.substrate**(2 * self.tm)
        betas, fields, fluxes = self.modes(orders, alphas)
        crossing = np.exp(2j * np.pi * self.depth / wavelength * betas)
        leaving, entering = below[:, None] * fields, above[:, None] * fields
        bounce = np.linalg.solve(fluxes + leaving, fluxes - leaving) * crossing
        echo = crossing[:, None] * bounce
        down = np.linalg.solve(entering + fluxes + (entering - fluxes) @ echo, 2 * above * (orders == 0))
        reflected = fields @ (down + echo @ down) - (orders == 0)
        transmitted = fields @ (crossing * down + bounce @ down)
        return [abs(amplitudes)**2 * admittances.real / above[highest].real
                for amplitudes, admittances in ((reflected, above), (transmitted, below))]
