"""What fabricators ask for, as arrays over each group's choices."""

from collections.abc import Mapping, Sequence
from functools import cached_property, singledispatch
from typing import NamedTuple

import numpy as np

from sizer.arrays import Array, Indices, Mask
from sizer.evaluate.limits.shop import SLACK
from sizer.model import Choice, Fit, SizeLimit, Variety
from sizer.optimise.core.charges import SectionCharges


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


class ShopRules:
    """All that a stage sees of any rule: `allowed` choices, `ties` and `pools`. And the shop's `charges`.

    Arrays are [group, choice], in the order of `choices` and padded to `width`.
    """

    def __init__(
        self,
        rules: Sequence[object],
        choices: Mapping[str, Sequence[Choice]],
        width: int = 0,
        charge: float = 0.0,
    ) -> None:
        """`charge` is for each different section."""
        self.choices = choices
        self.width = width or max(map(len, choices.values()), default=1)
        self.number = {name: group for group, name in enumerate(choices)}
        self.allowed: Mask = np.arange(self.width) < np.array([len(own) for own in choices.values()])[:, None]
        self.ties: list[Tie] = []
        self.pools: list[Pool] = []
        self.section: Indices = np.full(self.allowed.shape, -1)  # numbered alike in all pooled groups
        self._sections: dict[str, int] = {}
        self.charges = SectionCharges.of(charge, [*choices.values()], self.width) if charge else None
        for rule in rules:
            add_rule(rule, self)

    @classmethod
    def free(cls, groups: int, width: int) -> "ShopRules":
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

    def paid(self, picks: Indices) -> Array:
        """The charges of designs [..., group]."""
        return self.charges.paid(picks) if self.charges else np.zeros(picks.shape[:-1])

    def added(self, picks: Indices) -> Array:
        """[group, choice]: what it adds to the charges of the design's other groups."""
        return self.charges.added(picks) if self.charges else np.zeros(self.allowed.shape)

    def floored(self, costs: Array) -> Array:
        """[group, choice]: with shares of the charges. No design costs less than the sum of its entries."""
        return self.charges.floored(costs)[0] if self.charges else costs

    def least(self, costs: Array, offered: Mask) -> float:
        """A bound on the costs and the charges of any design of these choices. Infinite where a group has none."""
        return float(self.floored(np.where(offered, costs, np.inf)).min(axis=1).sum())

    def cheap(self, costs: Array) -> Indices:
        """Each group's cheapest choice; or under charges, a cheap design. It may break a rule."""
        return self.charges.cheap(costs) if self.charges else costs.argmin(axis=1)

    def open_to(self, picks: Indices) -> Mask:
        """[group, choice]: whether it fits the other groups of this design."""
        fits = self.allowed.copy()
        for tie in self.ties:
            fits[tie.small] &= tie.below <= tie.above[picks[tie.large]]
            fits[tie.large] &= tie.above >= tie.below[picks[tie.small]]
        return fits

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
            offered[group] = False
            while len(order):
                offered[group, order[0]] = True
                left = (figures < figures[:, :1]).any(axis=0)
                order, figures = order[left], figures[:, left]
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
        return np.array([*{each.tobytes(): each for each in figures}.values()], dtype=float)

    def dimension(self, name: str, dimension: str) -> Array:
        """[choice] of one group. A choice that has no such dimension is barred."""
        sizes = np.full(self.width, np.nan)
        sizes[: len(self.choices[name])] = [getattr(each.section, dimension) for each in self.choices[name]]
        self.allowed[self.number[name]] &= ~np.isnan(sizes)
        return np.nan_to_num(sizes)

    def pool(self, names: Sequence[str], most: int) -> None:
        numbers = self._sections
        for name in names:
            own = [numbers.setdefault(each.section.name, len(numbers)) for each in self.choices[name]]
            self.section[self.number[name], : len(own)] = own
        self.pools.append(Pool(np.array([self.number[name] for name in names]), most))


@singledispatch
def add_rule(rule: object, shop: ShopRules) -> None:
    """Each kind of rule registers how it bars choices, ties groups or pools them."""
    raise TypeError(f"The search has no rows for {rule!r}.")


@add_rule.register
def _limit(rule: SizeLimit, shop: ShopRules) -> None:
    for name in rule.groups:
        if name in shop.number:
            size = shop.dimension(name, rule.dimension)
            shop.allowed[shop.number[name]] &= (size >= rule.least - SLACK) & (size <= rule.most + SLACK)


@add_rule.register
def _fit(rule: Fit, shop: ShopRules) -> None:
    if rule.inner not in shop.number or rule.outer not in shop.number:
        return
    inner, outer = shop.number[rule.inner], shop.number[rule.outer]
    inside = shop.dimension(rule.inner, rule.inner_dimension)
    outside = shop.dimension(rule.outer, rule.outer_dimension)
    if inner == outer:
        room = outside - inside
        shop.allowed[inner] &= (room >= rule.least - SLACK) & (room <= rule.most + SLACK)
        return
    if np.isfinite(rule.least):
        shop.ties.append(Tie(inner, inside + rule.least - SLACK, outer, outside))
    if np.isfinite(rule.most):
        shop.ties.append(Tie(outer, outside - rule.most - SLACK, inner, inside))


@add_rule.register
def _variety(rule: Variety, shop: ShopRules) -> None:
    if len(names := [name for name in dict.fromkeys(rule.groups) if name in shop.number]) > rule.most:
        shop.pool(names, rule.most)
