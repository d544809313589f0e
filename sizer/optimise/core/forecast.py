"""What a search needs to be told of any design."""

from abc import ABC, abstractmethod
from typing import Generic, TypeVar

import numpy as np

from sizer.arrays import Array, Indices
from sizer.optimise.core.budget import Budget
from sizer.optimise.core.candidates import Candidates


class Trial:
    """One design, analysed."""

    picks: Indices
    price: float  # with its joints, where the forecast fits them
    worst: float  # ratio
    passes: bool

    @property
    def distance(self) -> tuple[float, ...]:
        """From passing: of two that fail, the lesser is the nearer."""
        return (self.worst,)

    def own(self, table: Array) -> Array:
        """[group]: this design's entries in a table [group, choice]."""
        return table[np.arange(len(self.picks)), self.picks]


T = TypeVar("T", bound=Trial)


class Forecast(Candidates, ABC, Generic[T]):
    """Candidates, with a way to tell how a design of them fares."""

    @abstractmethod
    def analyse(self, picks: Indices, budget: Budget) -> T: ...

    @abstractmethod
    def at_frozen_forces(self, trial: T) -> Array:
        """[group, choice]: the largest ratio among a group's members, were their forces to stay the trial's."""
