"""What fabricators ask for, as arrays over each group's choices."""

from collections.abc import Mapping, Sequence
from functools import cached_property
from typing import NamedTuple

import numpy as np

from sizer.arrays import Array, Indices, Mask
from sizer.model import Choice, Fit, SizeLimit, Variety

SLACK = 1e-6  # mm; dimensions that were converted between units must still compare equal


class Tie(NamedTuple):
    """The choice of group `small` has a `below` of at most the `above` of group `large`'s choice."""

    small: int
    below: Array
    large: int
    above: Array


class Pool(NamedTuple):
    """These groups take at most `most` different sections."""

    groups: Indices
    most: int


class Fabrication:
    """Arrays are [group, choice], in the order of `choices` and padded to `width`."""

    def __init__(
        self,
        rules: Sequence[Variety | SizeLimit | Fit],
        choices: Mapping[str, Sequence[Choice]],
        width: int = 0,
    ) -> None:
        self._choices = choices
        self._width = width or max(map(len, choices.values()), default=1)
        self._number = {name: group for group, name in enumerate(choices)}
        self.allowed: Mask = (
            np.arange(self._width) < np.array([len(own) for own in choices.values()])[:, None]
        )
        self.ties: list[Tie] = []
        self.pools: list[Pool] = []
        self.section: Indices = np.full(self.allowed.shape, -1)  # numbered alike in all pooled groups
        numbers: dict[str, int] = {}
        for rule in rules:
            if isinstance(rule, SizeLimit):
                self._limit(rule)
            elif isinstance(rule, Fit):
                self._fit(rule)
            else:
                self._pool(rule, numbers)

    @classmethod
    def free(cls, groups: int, width: int) -> "Fabrication":
        """No rules at all."""
        free = cls((), {}, width)
        free.allowed, free.section = np.ones((groups, width), dtype=bool), np.full((groups, width), -1)
        return free

    @property
    def couples(self) -> bool:
        """Whether any rule joins two groups."""
        return bool(self.ties or self.pools)

    @cached_property
    def coupled(self) -> Mask:
        """[group]: whether a rule joins it to another."""
        coupled = np.zeros(len(self.allowed), dtype=bool)
        coupled[[group for tie in self.ties for group in (tie.small, tie.large)]] = True
        for pool in self.pools:
            coupled[pool.groups] = True
        return coupled

    def holds(self, picks: Indices) -> Mask:
        """Whether designs [..., group] keep every rule."""
        holds = self.allowed[np.arange(len(self.allowed)), picks].all(axis=-1)
        for tie in self.ties:
            holds = holds & (tie.below[picks[..., tie.small]] <= tie.above[picks[..., tie.large]])
        for pool in self.pools:
            taken = np.sort(self.section[pool.groups, picks[..., pool.groups]], axis=-1)
            holds = holds & (np.count_nonzero(np.diff(taken, axis=-1), axis=-1) < pool.most)
        return np.asarray(holds)

    def narrowed(self, offered: Mask) -> Mask:
        """Without the choices that break a limit, or fit nothing on offer in a tied group."""
        offered = offered & self.allowed
        while True:
            before = np.count_nonzero(offered)
            for tie in self.ties:
                offered[tie.small] &= tie.below <= tie.above[offered[tie.large]].max(initial=-np.inf)
                offered[tie.large] &= tie.above >= tie.below[offered[tie.small]].min(initial=np.inf)
            if np.count_nonzero(offered) == before:
                return offered

    def undominated(self, scores: Array, offered: Mask) -> Mask:
        """Without each choice of a coupled group for which one of a lower score fits wherever it does."""
        offered = offered.copy()
        for group in np.flatnonzero(self.coupled).tolist():
            order = np.flatnonzero(offered[group])
            order = order[np.argsort(scores[group, order], kind="stable")]
            figures = self._burdens(group)[:, order]
            first = np.sort(np.unique(figures, axis=1, return_index=True)[1])
            beats = (figures[:, first, None] <= figures[:, None, first]).all(axis=0)
            offered[group] = False
            offered[group, order[first[~np.triu(beats, 1).any(axis=0)]]] = True
        return offered

    def palette(self, pool: Pool, scores: Array) -> Mask:
        """[group of the pool, choice]: a good set of sections to share. Each in turn gives way to a better one."""
        section, own = self.section[pool.groups], scores[pool.groups]
        usable = np.isfinite(own)
        table = np.full((section.max() + 1, len(own)), 1e3 * np.abs(own[usable]).sum())  # [section, group]
        np.minimum.at(table, (section[usable], np.nonzero(usable)[0]), own[usable])
        taken: list[int] = []
        for turn in range(3 * pool.most):
            taken = taken[turn >= pool.most :]
            rest = table[taken].min(axis=0, initial=np.inf)
            taken.append(int(np.minimum(table, rest).sum(axis=1).argmin()))
        return np.isin(section, taken)

    def _burdens(self, group: int) -> Array:
        """[figure, choice]: a choice may stand in for any that is no lower in every figure."""
        figures = [tie.below for tie in self.ties if tie.small == group]
        figures += [-tie.above for tie in self.ties if tie.large == group]
        if (self.section[group] >= 0).any():
            figures += [self.section[group], -self.section[group]]
        return np.array(figures, dtype=float)

    def _dimension(self, name: str, dimension: str) -> Array:
        sizes = np.full(self._width, np.nan)
        sizes[: len(self._choices[name])] = [
            getattr(choice.section, dimension) for choice in self._choices[name]
        ]
        self.allowed[self._number[name]] &= ~np.isnan(sizes)
        return np.nan_to_num(sizes)

    def _limit(self, rule: SizeLimit) -> None:
        for name in rule.groups:
            if name in self._number:
                size = self._dimension(name, rule.dimension)
                self.allowed[self._number[name]] &= (size >= rule.least - SLACK) & (size <= rule.most + SLACK)

    def _fit(self, rule: Fit) -> None:
        if rule.inner not in self._number or rule.outer not in self._number:
            return
        inner, outer = self._number[rule.inner], self._number[rule.outer]
        inside = self._dimension(rule.inner, rule.inner_dimension)
        outside = self._dimension(rule.outer, rule.outer_dimension)
        if inner == outer:
            self.allowed[inner] &= (outside - inside >= rule.least - SLACK) & (
                outside - inside <= rule.most + SLACK
            )
            return
        if np.isfinite(rule.least):
            self.ties.append(Tie(inner, inside + rule.least - SLACK, outer, outside))
        if np.isfinite(rule.most):
            self.ties.append(Tie(outer, outside - rule.most - SLACK, inner, inside))

    def _pool(self, rule: Variety, numbers: dict[str, int]) -> None:
        names = [name for name in dict.fromkeys(rule.groups) if name in self._number]
        if len(names) <= rule.most:
            return
        for name in names:
            own = [numbers.setdefault(choice.section.name, len(numbers)) for choice in self._choices[name]]
            self.section[self._number[name], : len(own)] = own
        self.pools.append(Pool(np.array([self._number[name] for name in names]), rule.most))
