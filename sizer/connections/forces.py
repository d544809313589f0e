"""The members' forces as the joints see them, each in its worst combination."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from math import inf
from typing import NamedTuple

import numpy as np

from sizer.arrays import Array, Mask, Numbers
from sizer.messages import Message
from sizer.model import Check, Combination, Strength, Term

SumName = tuple[str, str]  # a joint, and what it calls one of its sums of axial forces


class Load(NamedTuple):
    """A magnitude in its worst combination, with that one's factor on allowable strength."""

    force: float = 0.0
    combination: str = ""
    multiplier: float = 1.0
    position: str = ""
    aim: float = 1.0  # the ratio that counts as 1

    @property
    def need(self) -> float:
        """The strength that it takes."""
        return self.force / self.multiplier / self.aim

    def on(self, strength: Strength) -> Check:
        return strength.against(self.force, self.combination, 0, self.multiplier, self.position).aimed(
            self.aim
        )


class ForceEnvelope(NamedTuple):
    """The last axis is the combination. A high below its low stands for what every design must at least carry."""

    high: Array
    low: Array

    def of(self, row: int) -> "ForceEnvelope":
        return ForceEnvelope(self.high[row], self.low[row])

    @property
    def largest(self) -> Array:
        return np.maximum(np.maximum(self.high, -self.low), 0.0)

    @property
    def range(self) -> Array:
        """From no load to both extremes."""
        return np.maximum(self.high, 0.0) - np.minimum(self.low, 0.0)


class FatigueDetail(NamedTuple):
    """The stress range allowed, and the area over which a range of force gives the stress."""

    allowed: Strength
    area: Numbers

    def strength(self, name: str) -> Strength:
        """As a range of force."""
        allowed, area = self
        formula = Message("Ae × [{formula}]", formula=allowed.formula)
        terms = Term("Ae", area, "area"), *allowed.terms
        return Strength(name, allowed.clause, allowed.value * area, "force", formula, terms, allowed.recalled)


@dataclass(frozen=True, eq=False)
class MemberForces:
    """Tables are [member, combination], and the masks of limit states are by combination."""

    combinations: Sequence[Combination]
    strength: Mask
    slip: Mask
    fatigue: Mask
    multiplier: Array  # by combination, on the members' own strength
    applies: Mask
    axial: ForceEnvelope
    sums: Mapping[SumName, ForceEnvelope]  # those that the kinds have named
    shear: Array  # the largest in the plane of the web
    ranges: Array  # of force, in fatigue
    cracks: Mask  # by member: steel that is only ever pushed does not
    nil: float  # a force that is no greater is round-off
    load_factor: float = 1.0  # is in all of these, but not in the forces that a file gives to a joint
    aim: float = 1.0  # the strength ratio that counts as 1: `max_ratio` in a search
    # Where the vehicles stand, by member, combination and whether its high force is meant.
    position: Callable[[int, int, bool], str] | None = None

    @cached_property
    def joint_multiplier(self) -> Array:
        return np.array([each.joint_multiplier for each in self.combinations])

    def worst(
        self, forces: Array, among: Mask, member: int | None = None, high: bool = True, own: bool = False
    ) -> Load:
        """Of these forces by combination. With a `member`, also where the vehicles stand for its high or low.

        `own`: the members' factors on strength apply, and not the joints'.
        """
        factors = self.multiplier if own else self.joint_multiplier
        counted = np.where(among, forces, 0.0)
        if not len(counted):
            return Load()
        counted[counted <= self.nil] = 0.0
        if not counted[worst := int((counted / factors).argmax())]:
            return Load()
        where = self.position(member, worst, high) if self.position and member is not None else ""
        name = self.combinations[worst].name
        return Load(float(counted[worst]), name, float(factors[worst]), where, self.aim)

    def rupture(self, member: int) -> Load:
        """The member's own tension, with the members' factors on strength."""
        return self.worst(self.axial.high[member], self.strength & self.applies[member], member, own=True)

    def cycle(self, member: int, ranges: Array | None = None) -> Load:
        """The member's own range of force, or another in the combinations that count for it."""
        ranges = self.ranges[member] if ranges is None else ranges
        return self.worst(ranges, self.fatigue & self.applies[member], own=True)

    def fatigue_check(self, member: int, detail: FatigueDetail, joint: str) -> Check | None:
        """In stress, as the member's own."""
        if not (load := self.cycle(member)).force:
            return None
        stress = load.force / float(detail.area) if detail.area else inf
        where = Message("joint {name}", name=joint)
        return detail.allowed.against(stress, load.combination, position=where).aimed(self.aim)
