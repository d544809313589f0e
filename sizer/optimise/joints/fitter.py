"""All that a search or a bound needs of the joints that depend on its members. Prices are the problem's."""

from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import replace
from functools import cached_property
from itertools import permutations, takewhile
from math import inf
from typing import Any, NamedTuple

import numpy as np

from sizer.arrays import Array, Indices, Mask, ranks
from sizer.connections.kind import Built, Floor, Misfit, Offers, Site, Stop
from sizer.errors import some
from sizer.evaluate import Assessment, Judge
from sizer.evaluate.joints.loads import JointLoads, member_strengths
from sizer.evaluate.joints.model import BuiltJoints
from sizer.evaluate.members.candidates import candidate_batches
from sizer.evaluate.structure.batches import Sized, size_members
from sizer.evaluate.structure.shared_members import add_shared
from sizer.messages import Message
from sizer.model import PASS_LIMIT, Choice, Design
from sizer.optimise.core.shop import Tie
from sizer.optimise.joints.screen import Screen

_FREE_ROUNDS = 2  # after these, a joint that passes is left as it is
_ROUNDS = 12
_NAMED_FAILURES = 3
_SWEEPS = 3
# Pricing a joint is slow, so only so many of a group's cheapest passing choices are priced at a time.
_PRICED = 12


class Fitting(NamedTuple):
    """Members with their joints. A joint that no layout passes has the nearest, or none."""

    design: Design
    built: BuiltJoints
    failures: Mapping[str, str]  # by joint: the rule that stops it
    reasons: tuple[str, ...]  # the same, cut short for a report
    weight: Array  # [node]: kg of joints that load the structure
    loads: JointLoads
    strengths: Array
    bolt: float = 0.0  # see `Site`
    crowded: bool = False  # the failures pass on their own, but not beside their neighbours


class JointFitter:
    """Keeps what it has worked out, so that designs which differ in a few groups cost little.

    `count` says how often each joint stands. `at_nodes` are the joints that stand at the node of their name,
    or between nodes: their weight may be a load, and where one fails, another layout than the one found might pass.
    """

    def __init__(self, judge: Judge, choices: Sequence[tuple[Choice, ...]]) -> None:
        self.judge, self.structure, self.choices = judge, judge.structure, choices
        self._model = model = judge.joints
        self.count, self.at_nodes, self.loading = model.count, model.at_nodes, model.loading
        self.covered, self.least_loads = model.covered(), model.least_loads
        self.ends = sum(kind.ends for kind in model.kinds)
        self._others = sorted(self.count.keys() - self.at_nodes, key=list(self.count).index)
        self._between = [name for name in self.at_nodes if model.joints[name].between_nodes]
        self.exceeds: dict[str, float] = {}  # see `Site`
        # Those that a fit may take.
        self.bolts = next((kind.bolts for kind in model.kinds if kind.bolts), (0.0,))
        self._bolt: float | None = None  # the last that served
        self._drillable: dict[float, Mask] = {}
        self._screen = Screen(model, choices)
        self._weight: Array = np.zeros(len(self.structure.nodes))

    @cached_property
    def _strengths(self) -> Array:
        """[member, choice, (tension, compression)]."""
        table = np.zeros((len(self.structure.members), max(map(len, self.choices)), 2))
        for batch, picks in candidate_batches(self.structure, self.choices):
            table[batch.members, picks] = member_strengths(self.structure, batch)
        return table

    def fit(self, members: Design, stop: Stop) -> Fitting:
        """The judge's verdict on the design that this gives holds only without `failures`.

        The joints at nodes are fitted again while their own weight changes their forces.
        """
        sized = size_members(self.structure, members)
        built: dict[str, Built[Any]] = {}
        failures, bolt, crowded = dict[str, str](), 0.0, False
        for number in range(_ROUNDS if self.at_nodes else 0):
            loads, strengths = self._analysed(members, sized, self._weight)
            keep = built if number >= _FREE_ROUNDS or stop() else {}
            site = self._site(self.at_nodes, members, loads, strengths, bolt)
            if number:
                built, failures = self._cheapest(self.at_nodes, site, stop, keep)
            else:
                site, built, failures = self._with_one_bolt(site, stop)
            alone, (built, failures) = not failures, self._together(site, built, failures)
            bolt, crowded = site.bolt, alone and bool(failures)
            before, self._weight = self._weight, self._model.weights(sized, built)
            if np.array_equal(before, self._weight) or (failures and number) or stop():
                break
        reasons, more = list(failures.values())[:_NAMED_FAILURES], list(failures)[_NAMED_FAILURES:]
        reasons += [Message("No joint passes at {nodes} either.", nodes=some(more))] * bool(more)
        if self._others or not self.at_nodes:
            if not (self.at_nodes and stop()):
                loads, strengths = self._analysed(members, sized, self._weight if built else None)
            # Never stopped: enumeration takes these as the cheapest, and each is soon found.
            site = self._site(self._others, members, loads, strengths, bolt)
            others, stopped = self._cheapest(self._others, site, lambda: False, {})
            built, failures, reasons = built | others, failures | stopped, [*reasons, *stopped.values()]
        # Sections may need no joint between their nodes, which then weighs nothing.
        design = replace(members, joints={name: joint.layout for name, joint in built.items() if joint.mass})
        return Fitting(design, built, failures, tuple(reasons), self._weight, loads, strengths, bolt, crowded)

    def _analysed(self, members: Design, sized: Sized, weight: Array | None) -> tuple[JointLoads, Array]:
        response = add_shared(self.structure, self.judge.respond(members, weight))
        if response.buckling_lengths is not None:
            sized = size_members(self.structure, members, response.buckling_lengths)
        return self._model.loads(response, sized), self._model.strengths(sized)

    def _site(
        self, names: Collection[str], members: Design, loads: JointLoads, strengths: Array, bolt: float
    ) -> Site:
        limits = self._screen.of_design(loads, members, names)
        return Site(members.groups, strengths, loads, limits, self.exceeds, bolt=bolt)

    def _with_one_bolt(self, site: Site, stop: Stop) -> tuple[Site, dict[str, Built[Any]], dict[str, str]]:
        """The diameter that served last, if it still does. Else the cheapest, or the one that fails least."""
        found = []
        for bolt in sorted(self.bolts, key=lambda each: each != self._bolt):
            built, failures = self._cheapest(self.at_nodes, site._replace(bolt=bolt), stop, {})
            found.append((len(failures), self._price(built), bolt, built, failures))
            # Sections that are too narrow for one bolt are so for all larger ones.
            smaller = [each[0] for each in found if each[2] < bolt]
            narrow = bolt != self._bolt and bool(smaller) and len(failures) > min(smaller)
            if narrow or (not failures and (bolt == self._bolt or stop())):
                break
        *_, bolt, built, failures = min(found, key=lambda each: each[:2])
        self._bolt = self._bolt if failures else bolt
        return site._replace(bolt=bolt), built, failures

    def _together(
        self, site: Site, built: dict[str, Built[Any]], failures: dict[str, str]
    ) -> tuple[dict[str, Built[Any]], dict[str, str]]:
        for kind in () if failures else self._model.kinds:
            built = built | dict(
                kind.together(site, {name: built[name] for name in built if name in kind.count})
            )
        return built, failures or {name: joint.failure for name, joint in built.items() if joint.failure}

    def _price(self, built: BuiltJoints) -> float:
        return sum(self.count[name] * joint.price for name, joint in built.items())

    def _cheapest(
        self, names: Collection[str], site: Site, stop: Stop, keep: BuiltJoints
    ) -> tuple[dict[str, Built[Any]], dict[str, str]]:
        """These joints under fixed forces, and why any of them fails."""
        built, failures = {}, dict[str, str]()
        for name in names:
            try:
                built[name] = self._model.kind[name].cheapest(name, site, stop, keep.get(name))
            except Misfit as misfit:
                failures[name] = Message("No joint fits at {joint}: {why}", joint=name, why=misfit.args[0])
                continue
            if built[name].failure:
                failures[name] = built[name].failure
        return built, failures

    def ties(self) -> Iterator[Tie]:
        """Ranges on a line have a point in common if every two of them have."""
        seen = set()
        for ranges in (each for kind in self._model.kinds for each in kind.ranges(self.choices)):
            for one, other in permutations(ranges, 2):
                key = one.group, other.group, one.least.tobytes(), other.most.tobytes()
                if one.group != other.group and one.least.max() > other.most.min() and key not in seen:
                    seen.add(key)
                    yield Tie(one.group, one.least, other.group, other.most)

    def met_by(self, group: int) -> list[str]:
        """The joints at the nodes of this group's members, and between those."""
        ends = (self.structure.members[member].nodes or () for member in self.structure.members_of[group])
        nodes = dict.fromkeys(node for pair in ends for node in pair)
        at_nodes = [node for node in nodes if node in self.count and node not in self._others]
        return at_nodes + [name for name in self._between if self.groups_in(name)[0] == group]

    def groups_in(self, joint: str) -> Indices:
        return self._groups_of(self._model.joints[joint].members)

    def _groups_of(self, members: Sequence[str]) -> Indices:
        return self.structure.group_of[[self.structure.member_index[name] for name in members]]

    def refit(self, about: Fitting, picks: Indices, group: int, stop: Stop) -> float:
        """The price of the joints that one group meets, under the forces of `about`. Infinite where one fails."""
        structure = self.structure
        members = Design({each.name: self.choices[g][picks[g]] for g, each in enumerate(structure.groups)})
        strengths = self._strengths[np.arange(len(structure.members)), picks[structure.group_of]]
        site = self._site(names := self.met_by(group), members, about.loads, strengths, about.bolt)
        built, failures = self._cheapest(names, site, stop, {})
        return inf if failures else self._price(built)

    def holdable(self, loads: JointLoads, wanted: Mask | None = None) -> Mask:
        """[group, choice]: what the joints can hold at all under these forces, whatever their layouts."""
        return self._screen.passing(loads, wanted)

    def drillable(self, about: Fitting) -> Mask:
        """[group, choice]: without what has no room for a bolt. A group that has nothing else keeps it all."""
        if (bolt := self._bolt_for(about)) not in self._drillable:
            fits = np.ones(self._screen.shape, dtype=bool)
            for group, own in (
                each for kind in self._model.kinds for each in kind.too_narrow(self.choices, bolt)
            ):
                fits[group, own] = False
            offered = np.arange(fits.shape[1]) < np.array([[len(own)] for own in self.choices])
            self._drillable[bolt] = fits | ~(fits & offered).any(axis=1, keepdims=True)
        return self._drillable[bolt]

    def _bolt_for(self, about: Fitting) -> float:
        """While a joint fails, another diameter may be the mend."""
        return 0.0 if about.failures and len(self.bolts) > 1 else about.bolt

    def surcharges(
        self, about: Fitting, wanted: Mask, stop: Stop, joints: Collection[str] | None = None
    ) -> Array:
        """[group, choice]: an estimate of the price of all joints that the group meets. Infinite where none fits.

        Only the `wanted` choices are priced; any other costs as much as its group's dearest.
        """
        possible = self.holdable(about.loads) & self.drillable(about)
        site = Site(about.design.groups, about.strengths, about.loads, bolt=self._bolt_for(about))
        extra = np.where(possible, 0.0, inf)
        limits = self._screen.of_choices(about.loads, wanted & possible)
        for name in self.count if joints is None else joints:
            offers = Offers(self.choices, self._strengths, wanted & np.isfinite(extra), limits)
            if stop():
                break
            estimates = self._model.kind[name].estimate(name, site, about.built.get(name), offers)
            prices = list(takewhile(lambda _: not stop(), estimates))
            # A joint that was cut short counts for nothing, or the choices that it left would seem the cheapest.
            for group, choice, price in () if stop() else prices:
                extra[group, choice] += self.count[name] * price
        dearest = extra.max(axis=1, where=wanted & np.isfinite(extra), initial=0.0)
        return np.where(wanted | ~possible, extra, dearest[:, None])

    def surcharged(self, price: Array, about: Fitting, passing: Mask, stop: Stop) -> Array:
        """[group, choice]: `price` with the surcharges of as many `passing` choices as it takes for one to fit."""
        if self._others:
            price = price + self.surcharges(about, passing, stop, self._others)
        if not self.at_nodes:
            return price
        costs, waiting = np.full(price.shape, inf), passing & np.isfinite(price) & self.drillable(about)
        while waiting.any():
            wanted = waiting & (ranks(np.where(waiting, price, inf)) < _PRICED)
            extra = self.surcharges(about, wanted, stop, self.at_nodes)
            costs = np.where(waiting, price + extra, costs)
            waiting &= ~wanted & ~np.isfinite(np.where(wanted, extra, inf)).any(axis=1, keepdims=True)
        return costs

    def blamed(self, fitting: Fitting, found: Assessment) -> Mask:
        """By group: whether its section is part of a joint that fails. `found` is the check of `fitting`."""
        blamed = np.zeros(len(self.structure.groups), dtype=bool)
        for joint in fitting.failures:
            ends = found.connections[joint].ends if joint in found.connections else {}
            failing = [
                name for name, end in ends.items() if any(each.ratio > PASS_LIMIT for each in end.checks)
            ]
            blamed[self._groups_of(failing) if failing else self.groups_in(joint)] = True
        return blamed

    def floors(self, least: JointLoads, offered: Mask, near: Fitting | None, stop: Stop) -> dict[str, Floor]:
        """By joint, for designs of the `offered` choices, tightest at `near`. A joint left out has a floor of 0."""
        strengths = self._strengths.copy()
        if self.structure.dimension and not self.structure.is_pin_jointed:
            # An analysis may lengthen a beam's buckling length, and so lessen what a code asks of its joints.
            strengths[self.judge.frame.layout.open_lengths.any(axis=1), :, 1] = 0.0
        floors, offers = {}, Offers(self.choices, strengths, offered)
        for name, kind in self._model.kind.items():
            if stop():
                break
            if floor := kind.floor(name, least, offers, near.built.get(name) if near else None):
                floors[name] = floor
        return floors

    def floored(self, price: Array, floors: Mapping[str, Floor]) -> Array:
        """[group, choice]: `price` with the group's shares of the floors. Only their sum over a design is a floor.

        Each joint in turn is shared out to suit the choices that are cheapest with all the others.
        """
        price, taken = price.copy(), dict[str, list[Array]]()
        for name, floor in [*floors.items()] * _SWEEPS:
            for group, share in zip(floor.groups, taken.get(name, ()), strict=False):
                np.subtract(price[group], self.count[name] * share, out=price[group], where=share < inf)
            taken[name] = floor.shares([price[group] / self.count[name] for group in floor.groups])
            for group, share in zip(floor.groups, taken[name], strict=True):
                price[group] += self.count[name] * share
        return price
