"""The members that meet at a node: their directions, and which of them are the chord."""

from dataclasses import dataclass
from functools import cached_property
from itertools import permutations
from math import cos, pi, radians, remainder, sin, tau
from typing import NamedTuple

from sizer.connections.gusset.records import Gusset

LARGEST_KINK = radians(25)  # two members that meet at more are not one chord
_STEEPEST_HEEL, _STEEPEST_TIE = radians(44.5), radians(30)
_MOUTH = radians(25)  # a box that is cut so far from square to what lies before it lets a hand in


@dataclass(frozen=True)
class Arm:
    """A member as it leaves the node. Its left is anticlockwise."""

    member: str
    angle: float
    fixed: bool  # by this joint; else it is only in the way
    chord: bool = False
    back: int = 1  # 1 where the section's back is on the left, -1 on the right
    open: tuple[bool, bool] = (True, True)  # the gusset ends with it, on the toe's side and on the back's


class InTheWay(NamedTuple):
    """An arm that another must be set back to clear."""

    place: int
    on_left: bool
    sine: float
    cosine: float
    is_wide: bool  # their angle is over a right one
    shares: bool  # the two have half of the clearance each


@dataclass(frozen=True)
class Node:
    """`arms` run anticlockwise. In space they have no angles, and each end stands alone."""

    name: str
    joint: Gusset
    arms: tuple[Arm, ...]
    through: bool = False  # the chord is continuous
    supported: bool = False
    borne: bool = False  # the support holds it up
    in_space: bool = False

    @cached_property
    def chord(self) -> tuple[int, ...]:
        return tuple(place for place, arm in enumerate(self.arms) if arm.chord)

    @cached_property
    def spliced(self) -> bool:
        return len(self.chord) == 2 and not self.through

    @property
    def kink(self) -> float:
        """Of a chord of two members."""
        return kink_of(*(self.arms[place] for place in self.chord))

    @property
    def is_straight(self) -> bool:
        return len(self.chord) == 2 and self.kink < 1e-2

    @cached_property
    def rafter(self) -> int | None:
        """The arm that makes a heel: alone above a tie that ends on a bearing, and at a flat angle to it."""
        if not (self.borne and self.joint.gussets == 1 and len(self.arms) == 2 and len(self.chord) == 1):
            return None
        tie, rafter = self.arms[self.chord[0]], self.arms[place := 1 - self.chord[0]]
        rises = -1e-9 <= sin(tie.angle) <= sin(_STEEPEST_TIE) and sin(rafter.angle) > sin(tie.angle)
        return place if rises and between(tie, rafter)[0] < _STEEPEST_HEEL else None

    @cached_property
    def leading(self) -> tuple[int, ...]:
        """The arms that the others give way to: the chord, and at a ridge both rafters."""
        if len(self.chord) != 1:
            return self.chord
        own = self.arms[self.chord[0]].angle
        alike = [n for n, arm in enumerate(self.arms) if abs(remainder(arm.angle + own - pi, tau)) < 1e-3]
        return (*self.chord, *(n for n in alike if n not in self.chord and abs(cos(own)) > 0.7))

    def has_mouth(self, place: int) -> bool:
        """Whether a hand can enter the end of a closed section: from the gusset's edge, and past all others."""
        arm = self.arms[place]
        angles = [between(arm, self.arms[each.place])[0] for each in self.in_the_way[place]]
        faced = any(
            angle > pi - _MOUTH or (not arm.chord and abs(angle - pi / 2) < _MOUTH) for angle in angles
        )
        return self.in_space or (any(arm.open) and not (arm.chord and len(self.chord) == 2) and not faced)

    @cached_property
    def takes_splice_plates(self) -> bool:
        """Where a chord is spliced between two gussets, and bolted on both sides."""
        welded = any(self.joint.ends[self.arms[place].member].welded for place in self.chord)
        return self.spliced and self.joint.gussets == 2 and not welded

    @cached_property
    def slots(self) -> tuple[tuple[int, ...], ...]:
        """The arms that each set of bolts or welds serves: one, or both of a continuous chord."""
        alone = [place for place, arm in enumerate(self.arms) if arm.fixed]
        if not self.through:
            return tuple((place,) for place in alone)
        return (self.chord, *((place,) for place in alone if place not in self.chord))

    def arm(self, slot: int) -> Arm:
        """A slot's first."""
        return self.arms[self.slots[slot][0]]

    @cached_property
    def members(self) -> tuple[str, ...]:
        """By slot: that of its first arm."""
        return tuple(self.arms[places[0]].member for places in self.slots)

    @cached_property
    def held(self) -> list[tuple[int, str]]:
        """Every member that the joint fixes, with its slot."""
        return [(slot, self.arms[place].member) for slot, places in enumerate(self.slots) for place in places]

    @cached_property
    def in_the_way(self) -> list[list[InTheWay]]:
        """By arm."""
        found: list[list[InTheWay]] = [[] for _ in self.arms]
        for (own, arm), (place, other) in permutations(enumerate(() if self.in_space else self.arms), 2):
            angle, on_left = between(arm, other)
            # A chord gives way only to a member that carries on from it, round a corner.
            leads, follows = own in self.leading, place not in self.leading
            if not (leads and follows and (self.spliced or angle <= pi / 2 + 1e-9)):
                shares = leads or (other.fixed and follows)
                found[own].append(InTheWay(place, on_left, sin(angle), cos(angle), angle > pi / 2, shares))
        return found

    @cached_property
    def angles(self) -> list[tuple[float, ...]]:
        """By arm: those to all arms, which are the same in a mirror image of the node."""
        return [tuple(sorted(round(between(arm, other)[0], 9) for other in self.arms)) for arm in self.arms]

    def runs_on(self, place: int) -> bool:
        """Whether this arm ends here, and another that the joint fixes carries on from it nearly in line."""
        arm = self.arms[place]
        ends_here = not (self.in_space or (arm.chord and self.through))
        return ends_here and any(other.fixed and kink_of(arm, other) < LARGEST_KINK for other in self.arms)

    def sides(self) -> list[tuple[int, list[int]]]:
        """The web members on the left (1) and on the right (-1) of the chord's first arm."""
        if not self.chord:
            return []
        along = self.arms[self.chord[0]].angle
        webs = [(place, arm) for place, arm in enumerate(self.arms) if arm.fixed and not arm.chord]
        found = {
            side: [place for place, arm in webs if side * sin(arm.angle - along) > 0] for side in (1, -1)
        }
        return [(side, places) for side, places in found.items() if places]


def turn(first: Arm, second: Arm) -> float:
    """The angle from one arm anticlockwise to the other; a whole turn to itself."""
    return tau if first is second else (second.angle - first.angle) % tau


def between(arm: Arm, other: Arm) -> tuple[float, bool]:
    """The smaller angle between two arms, and whether the other lies to the left."""
    angle = turn(arm, other)
    return min(angle, tau - angle), angle <= pi


def kink_of(first: Arm, second: Arm) -> float:
    return abs(turn(first, second) - pi)
