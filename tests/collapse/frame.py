"""A problem and its sections as a space frame of short elements, in N and mm. Both judges analyse this.

With `rigid` joints, bars are welded to each other. With `hinged` ones, chords run through and every other
bar ends in a ball joint. In both, beams keep their releases, and links and leaning columns their pins.
"""

from dataclasses import dataclass, field
from itertools import combinations, pairwise
from math import ceil, cos, pi, radians, sin

import numpy as np

from tests.collapse.fibres import Fibres, fibres

JOINTS = ("rigid", "hinged")
DIRECTIONS = ("x", "y", "z", "rx", "ry", "rz")
CHORD, STRAIGHT = cos(radians(60)), cos(radians(1))
PIECES = 4  # of a bar, or of a beam between two braces


@dataclass(eq=False)
class Member:
    name: str
    nodes: tuple[str, str]
    length: float
    axes: np.ndarray  # rows: the section's principal x and y, and the member's own line
    section: Fibres
    steel: object
    beam: bool
    tension_only: bool
    bays: int  # between the braces along it
    points: list[int] = field(default_factory=list)

    @property
    def gj(self):
        """The elements do not warp, so J takes in the warping of a half wave between braces."""
        return (
            self.steel.G * self.section.j
            + self.steel.E * self.section.cw * (pi * self.bays / self.length) ** 2
        )

    @property
    def squash(self):
        return self.section.area * self.steel.fy

    def leaving(self, node):
        return self.axes[2] if node == self.nodes[0] else -self.axes[2]


class Frame:
    """Each point has its own rotations, and the translations of the point `rides_on[point]`."""

    def __init__(self, problem, design, joints="rigid"):
        _refuse_what_is_not_modelled(problem)
        self.plane = problem.dimension == 2
        self.up = np.eye(3)[1 if self.plane else 2]
        self.nodes = {name: number for number, name in enumerate(problem.nodes)}
        self.places = [spatial(place) for place in problem.nodes.values()]
        self.rides_on = list(self.nodes.values())
        self.held = set()  # (point, direction)
        self.twist_holds = []  # (point, member): held against the ground, about that member's line
        self.members = [self._member(problem, design, given) for given in problem.members.values()]
        ends = self._join(problem, joints)
        for member in self.members:
            self._divide(member, *(ends[member, node] for node in member.nodes))
        self._hold(problem)
        self.places, self.rides_on = np.array(self.places), np.array(self.rides_on)

    def _member(self, problem, design, given):
        group = problem.groups[given.group]
        section = fibres(design.groups[given.group].section)
        start, end = (self.places[self.nodes[node]] for node in given.nodes)
        length = float(np.linalg.norm(end - start))
        z = (end - start) / length
        y = self.up - z * (self.up @ z) if abs(self.up @ z) < 1 - 1e-9 else np.eye(3)[0]
        y = y / np.linalg.norm(y)
        x, turn = np.cross(y, z), radians(group.rotation + given.roll) + section.turn
        axes = np.array([x * cos(turn) + y * sin(turn), y * cos(turn) - x * sin(turn), z])
        between = [each for each in (*given.buckling_length[1:], given.unbraced_length) if each]
        bays = ceil(length / min([length, *between]) - 1e-3)
        if (bays > 1 and not (given.beam and self.plane)) or given.unbraced_length == 0:
            raise NotImplementedError("braces along a member, but for those of a plane frame's beams")
        steel = group.material
        return Member(
            given.name, given.nodes, length, axes, section, steel, given.beam, given.tension_only, bays
        )

    def _point(self, place, rides_on=None):
        self.rides_on.append(len(self.places) if rides_on is None else rides_on)
        self.places.append(place)
        return len(self.places) - 1

    def _join(self, problem, joints):
        """The point at each end of each member. Ends that turn together have the same one."""
        meeting = {node: [member for member in self.members if node in member.nodes] for node in self.nodes}
        neighbours = {
            node: {n for member in at for n in member.nodes} - {node} for node, at in meeting.items()
        }
        framed = any(member.beam for member in self.members)

        def pinned(member, node):
            if member.beam:
                return bool(problem.members[member.name].releases[member.nodes.index(node)])
            return framed and not neighbours[member.nodes[0]] & neighbours[member.nodes[1]]

        ends, kinked, self.clamped = {}, set(), set()
        for node, number in self.nodes.items():
            ends |= {(member, node): number for member in meeting[node] if member.tension_only}
            stiff = [member for member in meeting[node] if not member.tension_only]
            joined = [member for member in stiff if not pinned(member, node)]
            welded = [member for member in joined if member.beam or joints == "rigid"]
            sets = [welded] if welded else []
            sets += _running_through([m for m in joined if m not in welded], node, find_chord=not welded)
            sets += [[member] for member in stiff if not any(member in each for each in sets)]
            if welded:
                self.clamped.add(node)
            for order, together in enumerate(sets):
                point = self._point(self.places[number], number) if order else number
                ends |= {(member, node): point for member in together}
                if any(abs(member.axes[2] @ together[0].axes[2]) < STRAIGHT for member in together):
                    kinked.add(point)
        # A ball joint would let a straight member spin. One that runs into a kink is held by that.
        spinning = {}
        for member in self.members:
            points = [ends[member, node] for node in member.nodes]
            if not member.tension_only and not kinked.intersection(points):
                spinning |= dict.fromkeys(points, member)
        self.twist_holds += spinning.items()
        return ends

    def _divide(self, member, first, last):
        pieces = max(PIECES * member.bays, 2 * PIECES if member.beam else 1)
        inner = np.linspace(self.places[first], self.places[last], 2 if member.tension_only else pieces + 1)
        member.points = [first, *(self._point(place) for place in inner[1:-1]), last]

    def _hold(self, problem):
        for node, support in problem.supports.items():
            directions = [DIRECTIONS.index(each) for each in support.held]
            self.held |= {(self.nodes[node], each) for each in directions if each < 3 or node in self.clamped}
        if not self.plane:
            return
        braced = {*problem.supports, *(problem.nodes if problem.braced is None else problem.braced)}
        self.held |= {(self.nodes[node], 2) for node in braced}
        for member in self.members:
            if member.beam:
                first, *inner, last = member.points[:: (len(member.points) - 1) // member.bays]
                self.held |= {(point, 2) for point in inner}
                outer = [
                    point for point, node in zip((first, last), member.nodes, strict=True) if node in braced
                ]
                self.twist_holds += [(point, member) for point in inner + outer]

    @property
    def elements(self):
        return [(member, *pair) for member in self.members for pair in pairwise(member.points)]


def twist_spring(member):
    """Stiff enough to hold, and soft enough to keep the equations well conditioned."""
    return 100 * member.gj * member.bays / member.length


def spatial(vector):
    return np.array([*vector, 0.0][:3], dtype=float)


def _running_through(bars, node, find_chord):
    """The straightest pair if it turns by at most 60°, and any other pair that is straight."""

    def straightness(pair):
        return -pair[0].leaving(node) @ pair[1].leaving(node)

    pairs = []
    for pair in sorted(combinations(bars, 2), key=straightness, reverse=True):
        least = CHORD if find_chord and not pairs else STRAIGHT
        if straightness(pair) >= least - 1e-9 and not any(bar in taken for taken in pairs for bar in pair):
            pairs.append(pair)
    return pairs


def _refuse_what_is_not_modelled(problem):
    members = problem.members.values()
    found = {
        "given forces": not problem.nodes,
        "parts": any("/" in node for node in problem.nodes),
        "springs": any(support.springs for support in problem.supports.values()),
        "end plates": any(group.end_plates for group in problem.groups.values()),
        "a release about one axis": any(end and not end >= {"x", "y"} for m in members for end in m.releases),
    }
    for what, present in found.items():
        if present:
            raise NotImplementedError(what)
