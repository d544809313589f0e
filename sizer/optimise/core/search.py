"""The state of a search over a plain truss: the best design so far, and the best bound."""

from collections.abc import Callable
from math import inf

from sizer.arrays import Indices
from sizer.optimise.core.budget import Run, settled
from sizer.optimise.forecast.tables import Space, Trial


class Search:
    """Every design is tried through here. `accept` is a further test that a new best design must pass."""

    def __init__(self, space: Space, run: Run, accept: Callable[[Indices], bool] | None = None) -> None:
        self.space, self.run, self.accept = space, run, accept
        self.phase = "resizing"
        self.best: Trial | None = None
        self.nearest: Trial | None = None  # of the designs that fail, the one with the least ratio
        self.bound = 0.0
        self.history: list[Indices] = []  # each design that was once the best

    @property
    def mass(self) -> float:
        return self.best.cost if self.best else inf

    @property
    def done(self) -> bool:
        return self.run.over or settled(self.mass, self.bound)

    def analyse(self, picks: Indices) -> Trial:
        """Analyse a design, and keep it if it is the best so far."""
        trial = Trial(self.space, picks)
        self.run.analyses += 1
        if trial.passes and trial.cost < self.mass:
            trial.passes = self.accept is None or self.accept(picks)
            if trial.passes:
                self.best = trial
                self.history.append(picks)
        elif not trial.passes and (self.nearest is None or trial.worst < self.nearest.worst):
            self.nearest = trial
        self.run.report(self.phase, self.mass, self.bound)
        return trial

    def prove(self, bound: float) -> None:
        """Record that no passing design lighter than the best weighs less than this."""
        self.bound = max(self.bound, min(bound, self.mass))
        self.run.report(self.phase, self.mass, self.bound)

    def prove_by_relaxation(self, bound: float) -> None:
        """The same from a model that admits the best design: a bound above that is the solver's error."""
        if bound <= self.mass * (1 + 1e-6):
            self.prove(bound)
