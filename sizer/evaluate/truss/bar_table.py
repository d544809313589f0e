"""What every bar of a plain truss would carry with each of its group's choices."""

from collections.abc import Callable, Sequence

import numpy as np

from sizer.arrays import Array, Indices, Mask, ratio_of
from sizer.evaluate.members.axial import AxialStrengths, fatigue_strength
from sizer.evaluate.members.candidates import candidate_batches, like_members
from sizer.evaluate.members.own_weight import capacity_classes, sagging_bars, under_own_weight
from sizer.evaluate.structure.batches import Batch
from sizer.evaluate.structure.compiled import NIL, Structure
from sizer.model import PASS_LIMIT, Choice

_QUICK = 100_000  # pairs of a kind and a choice: a table of no more is always finished


class BarTable:
    """Arrays [kind, choice], padded with choices that are not admissible. `like` is each member's kind.

    A design passes its members' checks when each choice is `admissible`, each force lies within
    `-compression` and `tension` in every strength combination that `structure.applies` to it (both
    indexed [kind, choice, `class_of[combination]`], and never less than NIL), the range from zero to
    both extremes of a fatigue combination is within `fatigue`, and a bar that sees both signs is
    `reversible`. `covered` marks the members whose joints check their net section. A tension-only bar
    has no strength in compression, so a design in which it is slack fails here.

    Raises `TimeoutError` once `stop` is true, as thousands of unlike bars take many seconds.
    """

    def __init__(
        self,
        structure: Structure,
        choices: Sequence[tuple[Choice, ...]],
        covered: Mask | None = None,
        stop: Callable[[], bool] = bool,
    ) -> None:
        self.structure = structure
        self._classes = capacity_classes(structure)
        self.class_of: Indices = self._classes.of
        self._covered = np.zeros(len(structure.members), dtype=bool) if covered is None else covered
        distinct, self.like = like_members(structure, choices, self._covered)
        shape = len(distinct), max(map(len, choices), default=0)
        self.stiffness: Array = np.ones(shape)  # EA/L
        self.tension: Array = np.full((*shape, len(self._classes.multiplier)), NIL)
        self.compression: Array = self.tension.copy()
        self.fatigue: Array = np.full(shape, np.inf)
        self.admissible: Mask = np.zeros(shape, dtype=bool)
        self.reversible: Mask = np.zeros(shape, dtype=bool)
        for batch, picks in candidate_batches(structure, choices, members=distinct):
            if self.stiffness.size > _QUICK and stop():
                raise TimeoutError
            self._enter(batch, picks)

    def _enter(self, batch: Batch, picks: Indices) -> None:
        structure, classes, at = self.structure, self._classes, (self.like[batch.members], picks)
        strengths = AxialStrengths(structure, batch, self._covered)
        aim = structure.aim
        self.stiffness[at] = batch.group.material.E * batch.sections.area / batch.held.length
        if (fatigue := fatigue_strength(structure, batch)) is not None:
            self.fatigue[at] = aim * fatigue.value * batch.sections.area
        tension = np.outer(strengths.tension, aim * classes.multiplier)
        compression = np.outer(strengths.compression, aim * classes.multiplier)
        stands = np.ones(len(picks), dtype=bool)
        sagging = sagging_bars(strengths, classes, structure.is_bar)
        if len(sagging):
            kinds = len(classes.multiplier)
            rows = np.repeat(sagging, kinds), np.tile(np.arange(kinds), len(sagging))
            bent = under_own_weight(strengths, classes, *rows)
            tension[sagging] = bent.greatest_axial(True, aim).reshape(-1, kinds)
            compression[sagging] = bent.greatest_axial(False, aim).reshape(-1, kinds)
            unloaded = bent.interaction(np.zeros(len(sagging) * kinds))
            ratios = ratio_of(unloaded.demand, unloaded.allowed.value).reshape(-1, kinds)
            stands[sagging] = (ratios <= aim * PASS_LIMIT).all(axis=1)
        tie = self._detailed(strengths, pulled=True, pushed=False)
        strut = self._detailed(strengths, pulled=False, pushed=True) & structure.is_bar[batch.members]
        both = self._detailed(strengths, pulled=True, pushed=True)
        self.tension[at] = np.fmax(tension * tie[:, None], NIL)
        self.compression[at] = np.fmax(compression * strut[:, None], NIL)
        self.admissible[at], self.reversible[at] = (tie | strut) & stands, both

    @staticmethod
    def _detailed(strengths: AxialStrengths, pulled: bool, pushed: bool) -> Mask:
        size = len(strengths.batch.members)
        passes = np.ones(size, dtype=bool)
        for limit in strengths.detailing(np.full(size, pulled), np.full(size, pushed)):
            passes &= np.equal(limit.demand, 0) | (ratio_of(limit.demand, limit.allowed.value) <= PASS_LIMIT)
        return passes
