"""A sized plane truss put together from its workshop's papers, and all that its fabricator would find wrong."""

from collections import defaultdict
from math import pi
from typing import NamedTuple

import numpy as np
from scipy.sparse import coo_array
from scipy.sparse.csgraph import connected_components
from scipy.spatial import KDTree

from tests.assembly.joints import NodeFitter, SpliceFitter
from tests.assembly.members import lay_members, lay_stitches
from tests.assembly.plates import SNUG
from tests.assembly.profiles import extent
from tests.assembly.solids import CHORDS, GUSSETS, TOLERANCE, WEBS, Frame, Part, Space, cylinder

# From a bolt's centre, by its diameter: to an edge (AISC Table J3.4M), the rim of its washer (EN 14399-6), and the room
# to enter it and for a socket (AISC Manual, part 7).
_DIAMETERS = 12, 16, 20, 22, 24, 27, 30
_EDGE, _WASHER = (16, 22, 26, 28, 30, 34, 38), (12, 15, 18.5, 19.5, 22, 25, 28)
_ENTER, _SOCKET = (14, 18, 19, 22, 24, 27, 29), (20, 25, 32, 35, 37, 40, 43)
_ONE_GRIP = 45.0  # holes in line that are further apart are for two bolts
_ARM, _HAND = 550.0, 100.0  # about 500 long


class Fault(NamedTuple):
    kind: str
    joint: str
    what: str
    size: float = 0.0


class Bolt(NamedTuple):
    joint: str
    holes: list
    start: np.ndarray
    stop: np.ndarray

    @property
    def plies(self):
        return [each.part for each in self.holes]

    @property
    def stage(self):
        return max(each.stage for each in self.plies)

    @property
    def grip(self):
        return float(np.linalg.norm(self.stop - self.start))

    @property
    def in_plane(self):
        return abs(self.stop[2] - self.start[2]) < 1e-6

    @property
    def name(self):
        return f"bolt in {' + '.join(dict.fromkeys(each.name.split(' at ')[0] for each in self.plies))}"


class Model:
    def __init__(self, result, reports=None):
        """`reports` stand in for the result's own."""
        self.problem, self.design = result.problem, result.assessment.design
        self.reports = {**result.assessment.connections, **(reports or {})}
        self.parts, self.holes, self._faults = [], [], {}
        self.tips = lay_members(self)
        lay_stitches(self, result.assessment)
        for name, report in self.reports.items():
            (SpliceFitter if report.split else NodeFitter)(self, name, self.tips[name]).fit_all()

    def fault(self, kind, joint, what, size=0.0):
        """Of like faults the worst is kept."""
        key = kind, joint, what
        self._faults[key] = max(self._faults.get(key, 0.0), round(float(size), 1))

    def faults(self):
        self.space, self.heads = Space(), Space()
        for part in self.parts:
            for other, deep in self.space.met_by(part.prisms).items():
                self.fault("clash", part.name.partition(" at ")[2], f"{part.name} and {other.name}", deep)
            self.space.add(part)
        by_joint = defaultdict(list)
        for hole in self.holes:
            by_joint[hole.joint].append(hole)
        self.bolts = [bolt for joint, holes in by_joint.items() for bolt in self._bolts(joint, holes)]
        self._edges()
        for joint in by_joint:
            for tip in self.tips[joint]:
                tip.part.stage = tip.stage
            self._bolt_up([bolt for bolt in self.bolts if bolt.joint == joint])
            for tip in (tip for tip in self.tips[joint] if tip.is_closed and tip.holes):
                self._reach(tip)
        return [Fault(*key, size) for key, size in self._faults.items()]

    def _listed(self, joint):
        return [each for each in self.reports[joint].items if each.kind == "bolt"]

    def _room(self, joint, table):
        return float(np.interp(self._listed(joint)[0].size, _DIAMETERS, table))

    def _bolts(self, joint, holes):
        """One for each set of holes in line. They must be those of the list."""
        ends = np.array([each.ends for each in holes])
        middles, halves = ends.mean(axis=1), np.linalg.norm(ends[:, 1] - ends[:, 0], axis=1) / 2
        axes = (ends[:, 1] - middles) / halves[:, None]
        a, b = KDTree(middles).query_pairs(_ONE_GRIP + 2 * halves.max(), output_type="ndarray").T
        apart = middles[b] - middles[a]
        in_line = np.linalg.norm(np.cross(apart, axes[a]), axis=1) <= TOLERANCE + 1e-6
        in_line &= np.abs((axes[a] * axes[b]).sum(axis=1)) > 0.999
        in_line &= np.linalg.norm(apart, axis=1) - halves[a] - halves[b] < _ONE_GRIP
        count, labels = connected_components(
            coo_array((in_line[in_line], (a[in_line], b[in_line])), (len(holes),) * 2), False
        )
        bolts = []
        for rows in (np.flatnonzero(labels == label) for label in range(count)):
            axis = axes[rows[0]]
            along = (middles[rows] - middles[rows[0]]) @ axis
            rows, along = rows[along.argsort()], np.sort(along)
            start, stop = (
                middles[rows[0]] - halves[rows[0]] * axis,
                middles[rows[0]] + (along[-1] - along[0] + halves[rows[-1]]) * axis,
            )
            bolt = Bolt(joint, [holes[row] for row in rows], start, stop)
            if len(rows) == 1:
                self.fault("hole", joint, f"a hole in {bolt.plies[0].name} meets no other")
                continue
            if (gap := (np.diff(along) - halves[rows[1:]] - halves[rows[:-1]]).max()) > SNUG + 1e-6:
                self.fault("gap", joint, bolt.name, gap)
            bolts.append(bolt)
        listed = sorted(each.grip for each in self._listed(joint) for _ in range(round(each.count)))
        if len(listed) != len(bolts):
            self.fault("list", joint, f"{len(listed)} bolts are listed for {len(bolts)} places")
        elif (off := np.abs(np.subtract(listed, sorted(each.grip for each in bolts))).max()) > 2 * SNUG:
            self.fault("list", joint, "a grip is not as listed", off)
        return bolts

    def _edges(self):
        by_part, turn = defaultdict(list), np.linspace(0, 2 * pi, 16, endpoint=False)[:, None]
        for hole in self.holes:
            by_part[hole.part, hole.joint].append(hole.ends)
        for (part, joint), ends in by_part.items():
            middles, axes = np.mean(ends, axis=1), np.diff(ends, axis=1)[:, 0]
            axes /= np.linalg.norm(axes, axis=1)[:, None]
            # In a plate that is parallel to the truss, the first direction is that of a member.
            angle = next((tip.frame.angle for tip in self.tips[joint] if tip.part is part), 0.0)
            one = np.where(np.abs(axes[:, 2:]) > 0.5, [np.cos(angle), np.sin(angle), 0], [0, 0, 1])
            ring = np.cos(turn) * one[:, None] + np.sin(turn) * np.cross(axes, one)[:, None]
            needed = self._room(joint, _EDGE)
            there = needed - TOLERANCE
            while there > 0 and not part.holds((middles[:, None] + there * ring).reshape(-1, 3)).all():
                there -= 1
            if there < needed - TOLERANCE:
                self.fault("edge", joint, f"a hole in {part.name}", needed - there)

    def _bolt_up(self, bolts):
        """The covers first, or else after the chord's other bolts. The web members come last."""
        tried = []
        for covers_first in (True, False):
            least, heads, parts, found = CHORDS if covers_first else GUSSETS, Space(), [], []
            for bolt in sorted(
                bolts, key=lambda each: (max(each.stage, least), each.in_plane != covers_first)
            ):
                part, own = self._put_in(bolt, max(bolt.stage, least), (self.heads, heads))
                heads.add(part)
                parts, found = [*parts, part], found + own
            tried.append((found, parts))
            if not (found and any(each.in_plane for each in bolts)):
                break
        found, parts = min(tried, key=lambda each: max((fault.size for fault in each[0]), default=-1))
        for fault in found:
            self.fault(*fault)
        for part in parts:
            self.heads.add(part)

    def _put_in(self, bolt, stage, heads):
        """With its head towards the middle of the member if that will do. A washer of 4 lies under the nut."""
        joint, listed, steel = bolt.joint, self._listed(bolt.joint), (self.space,)
        diameter, tight = listed[0].size, any(each.pretensioned for each in listed)
        if blind := self.space.met_by(cylinder(bolt.start, bolt.stop, diameter / 2), but=bolt.plies):
            return Part("", stage), [
                Fault("hole", joint, f"{bolt.name} finds no hole in {each.name}") for each in blind
            ]
        washer, enter = self._room(joint, _WASHER), self._room(joint, _ENTER)
        tool, tall = (self._room(joint, _SOCKET), 3.5 * diameter) if tight else (enter, diameter + 4)
        tried, ways = [], ((bolt.start, bolt.stop), (bolt.stop, bolt.start))
        for head, nut in sorted(ways, key=lambda way: self._off_axis(bolt, way[0])):
            out = (nut - head) / bolt.grip
            body = cylinder(head, head - 0.65 * diameter * out, washer)
            body += cylinder(nut, nut + (diameter + 4) * out, washer)
            body += cylinder(nut, nut + (1.3 * diameter + 4) * out, diameter / 2)
            drawn = head - (bolt.grip + 2 * diameter + 4) * out
            rooms = (
                ("clash", body, steel + heads, WEBS),
                ("entry", cylinder(head, drawn, enter), steel, stage),
                ("entry", cylinder(head, drawn, washer), heads, stage),
                ("wrench", cylinder(nut + 4 * out, nut + tall * out, tool), steel + heads, stage),
            )
            found = [
                Fault(kind, joint, f"{bolt.name} and {other.name}", deep)
                for kind, room, spaces, by in rooms
                for space in spaces
                for other, deep in space.met_by(room, by).items()
            ]
            tried.append(
                (Part(bolt.name, stage, body), [each for each in found if each.kind == found[0].kind])
            )
            if not found:
                return tried[-1]
        return min(tried, key=lambda each: (each[1][0].kind == "clash", max(fault.size for fault in each[1])))

    def _off_axis(self, bolt, point):
        """From the middle of the section that it is in."""
        tip = next((tip for tip in self.tips[bolt.joint] if tip.part in bolt.plies), self.tips[bolt.joint][0])
        u, z = (sum(extent(tip.flats, axis)) / 2 for axis in "uz")
        return np.hypot(tip.frame.seen(*point[:2])[1] - u, point[2] - z)

    def _reach(self, tip):
        """A hand needs a clear way to a hand hole, or to the member's end between the gussets."""
        frame, half, face = tip.frame, _HAND / 2, extent(tip.flats, "u")[tip.lower > 0]
        openings = []
        for first, last in tip.hand_holes:
            out, middles = (face, face + tip.lower * 2 * _HAND), np.linspace(first + 75, last - 75, 3)
            ways = (frame.box((s - half, s + half), out, (-half, half)) for s in middles)
            if any(not self.space.met_by([way], tip.stage) for way in ways):
                openings.append((first, last))
        if not tip.cut.through:
            mouth = frame.at(tip.cut.setback, 0.0)
            ways = (Frame(mouth, frame.angle + pi + turn) for turn in np.radians(np.arange(-75, 76, 15)))
            arms = (way.box((0.0, _ARM), (-half, half), (-half, half)) for way in ways)
            if any(not self.space.met_by([arm], tip.stage) for arm in arms):
                openings.append((tip.cut.setback,) * 2)
        for s in {s for holes in tip.holes.values() for s, _ in holes}:
            open_to = (
                each for each in openings if not any((s - at) * (each[0] - at) < 0 for at in tip.diaphragms)
            )
            if (far := min((max(first - s, s - last) for first, last in open_to), default=np.inf)) > _ARM:
                self.fault("reach", tip.joint, f"a bolt in member {tip.member}", far)


def faults_of(result):
    return Model(result).faults()
