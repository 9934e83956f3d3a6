"""How a resource renews itself when nothing eats it."""

from abc import ABC, abstractmethod
from dataclasses import dataclass, fields

import numpy as np
from numpy.typing import ArrayLike

from limsim import _validate
from limsim._results import Array, Values, unwrap

__all__ = ["Chemostat", "Growth", "Logistic", "LogisticWithImmigration", "ThetaLogistic"]


@dataclass(frozen=True)
class Growth(ABC):
    """What all growth laws offer. Their parameters are positive numbers."""

    def __post_init__(self) -> None:
        for parameter in fields(self):
            value = _validate.number(parameter.name, getattr(self, parameter.name), "positive")
            _validate.store(self, **{parameter.name: value})

    def rate(self, density: ArrayLike) -> Values:
        """dR/dt at a resource density R, without consumers."""
        return unwrap(self._rate(_validate.array("density", density, "non-negative")))

    def slope(self, density: ArrayLike) -> Values:
        """The derivative of :meth:`rate` with respect to R."""
        return unwrap(self._slope(_validate.array("density", density, "non-negative")))

    def steady_state(self, pressure: ArrayLike = 0.0) -> Values:
        """The density R at which renewal balances a loss of ``pressure * R``; 0 if extinct."""
        return unwrap(self._steady_state(_validate.array("pressure", pressure, "non-negative")))

    @abstractmethod
    def _rate(self, density: Array) -> Array: ...

    @abstractmethod
    def _slope(self, density: Array) -> Array: ...

    @abstractmethod
    def _steady_state(self, pressure: Array) -> Array: ...


@dataclass(frozen=True)
class Logistic(Growth):
    """A living resource: ``dR/dt = r R (1 - R/K)``."""

    r: float = 1.0
    K: float = 1.0

    def _rate(self, density: Array) -> Array:
        return self.r * density * (1 - density / self.K)

    def _slope(self, density: Array) -> Array:
        return self.r * (1 - 2 * density / self.K)

    def _steady_state(self, pressure: Array) -> Array:
        return self.K * np.maximum(1 - pressure / self.r, 0.0)


@dataclass(frozen=True)
class ThetaLogistic(Growth):
    """``dR/dt = r R (1 - (R/K)**theta)``. With ``theta`` above 1, crowding is felt late."""

    theta: float
    r: float = 1.0
    K: float = 1.0

    def _rate(self, density: Array) -> Array:
        return self.r * density * (1 - (density / self.K) ** self.theta)

    def _slope(self, density: Array) -> Array:
        return self.r * (1 - (1 + self.theta) * (density / self.K) ** self.theta)

    def _steady_state(self, pressure: Array) -> Array:
        return self.K * np.maximum(1 - pressure / self.r, 0.0) ** (1 / self.theta)


@dataclass(frozen=True)
class LogisticWithImmigration(Growth):
    """``dR/dt = immigration + r R (1 - R/K)``: a living resource that arrivals keep alive."""

    immigration: float
    r: float = 1.0
    K: float = 1.0

    def _rate(self, density: Array) -> Array:
        return self.immigration + self.r * density * (1 - density / self.K)

    def _slope(self, density: Array) -> Array:
        return self.r * (1 - 2 * density / self.K)

    def _steady_state(self, pressure: Array) -> Array:
        # The positive root of a quadratic, in whichever form does not cancel.
        room = self.r - pressure
        total = np.abs(room) + np.sqrt(room**2 + 4 * self.r * self.immigration / self.K)
        return np.where(room > 0, self.K * total / (2 * self.r), 2 * self.immigration / total)


@dataclass(frozen=True)
class Chemostat(Growth):
    """A resource that flows in from outside, and so never dies out: ``dR/dt = supply - loss R``."""

    supply: float = 1.0
    loss: float = 1.0

    def _rate(self, density: Array) -> Array:
        return self.supply - self.loss * density

    def _slope(self, density: Array) -> Array:
        return np.full(np.shape(density), -self.loss)

    def _steady_state(self, pressure: Array) -> Array:
        return self.supply / (self.loss + pressure)
