"""What all stages of a sizing share: the best design so far, and the best bound."""

from collections.abc import Callable
from math import inf
from typing import Any, Generic, TypeVar

from sizer.arrays import Indices, Mask
from sizer.optimise.core.budget import Budget
from sizer.optimise.core.forecast import Forecast, T, Trial

OPTIMAL_GAP = 1e-4

F = TypeVar("F", bound=Forecast[Any])
Other = TypeVar("Other", bound=Forecast[Any])
OtherTrial = TypeVar("OtherTrial", bound=Trial)

# Hears the phase, the best price and the bound.
Listener = Callable[[str, float, float], None]


class Search(Generic[F, T]):
    """`space` is the candidates with their forecast. Of those, `offered` may still be in a better design."""

    def __init__(self, space: F, budget: Budget, listener: Listener = lambda *_: None) -> None:
        self.space, self.budget, self._listener = space, budget, listener
        self.offered: Mask = space.offered
        self.phase = "resizing"
        self.best: T | None = None
        self.nearest: T | None = None  # of the designs that fail
        self.bound = 0.0
        self.members_bound = self.joints_bound = 0.0  # on the two parts of the price, so they may be added
        self.hopeless = False  # a stage has seen that other sections will not help, but has not proven it

    @property
    def price(self) -> float:
        return self.best.price if self.best else inf

    @property
    def started(self) -> bool:
        return bool(self.best or self.nearest)

    @property
    def centre(self) -> T:
        """The design to work from. The search must have `started`."""
        centre = self.best or self.nearest
        assert centre
        return centre

    @property
    def patient(self) -> Budget:
        """For stages that lead straight to a design: with the grace, while there is none."""
        return self.budget if self.best else self.budget.grace()

    @property
    def done(self) -> bool:
        return self.budget.over or settled(self.price, self.bound)

    def attempt(self, picks: Indices) -> T:
        """Analyse a design, and keep it if it is the best so far. There is no other way to a new best."""
        trial: T = self.space.analyse(picks, self.patient)
        if trial.passes and trial.price < self.price:
            self.best = trial
        elif not trial.passes and (self.nearest is None or trial.distance < self.nearest.distance):
            self.nearest = trial
        self._listener(self.phase, self.price, self.bound)
        return trial

    def prove(self, bound: float) -> None:
        """Record that no passing design that is cheaper than the best costs less than this."""
        self.bound = max(self.bound, min(bound, self.price))
        if self.started:
            self._listener(self.phase, self.price, self.bound)

    def prove_by_relaxation(self, bound: float) -> None:
        """The same from a model that admits the best design: a bound above that is the solver's error."""
        if bound <= self.price * (1 + 1e-6):
            self.prove(bound)

    def keep_only(self, offered: Mask) -> None:
        """Rule out every other choice, as being in no passing design that costs the best's price or less."""
        self.offered = self.offered & offered
        self.prove_by_relaxation(self.space.least_price(self.offered))

    def aside(self, space: Other, heard: bool = False) -> "Search[Other, OtherTrial]":
        """A search on other terms. Its designs come back through `attempt`, and its bound only with a reason.

        Unless it is `heard`, its prices are not the design's, and the listener is told this search's instead.
        Once this search has refused a design, only the other's bound is heard.
        """

        def listener(phase: str, price: float, bound: float) -> None:
            own = min(price, self.price) if heard and not self.nearest else self.price
            self._listener(phase, own, max(bound, self.bound) if heard else self.bound)

        return Search(space, self.budget, listener)


def settled(price: float, bound: float) -> bool:
    """Whether the bound proves this price the least, or proves that nothing passes."""
    return bound >= price * (1 - OPTIMAL_GAP)
