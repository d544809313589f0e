"""The collapse judge: the crooked frame in OpenSeesPy, with large displacements and yielding fibres.

The load rises in steps under a Cholesky solver, which refuses a stiffness that is not positive definite, so no
step can end in an unstable equilibrium. A step that fails proves nothing. There the frame gets a little more
load and creeps under it, as if through tar. Either it comes to rest, as when a slack rod tightens, and the load
rises again, or it runs away. Only a frame that has been seen to run away has collapsed.

The resistance is nominal: the specified yield stress, and no φ.
"""

import os
from dataclasses import dataclass, replace
from itertools import count, pairwise

import numpy as np
import openseespy.opensees as ops

from tests.collapse.elastic import SLACK, Elastic
from tests.collapse.frame import twist_spring
from tests.collapse.imperfections import trials
from tests.collapse.movement import described

ENOUGH = 1.15  # a design that carries this much has clearly passed
HARDENING = 0.002  # of E
FINEST = 0.01  # step of the load factor
TURN, STRETCH = (
    0.1,
    0.01,
)  # a frame has run away once an element turns by this angle, or a member by this strain
SPARE = 10**6  # tags above this are for creeping


@dataclass(frozen=True)
class Collapse:
    """`factor` is the most load that it carried at rest.

    Under the factored load it `stands` or `falls`, or else the `solver` gave up, and nothing is known.
    """

    factor: float
    ending: str
    movement: str = ""
    loading: str = ""
    shape: str = ""


def collapse(frame, loadings, enough=ENOUGH):
    """The lowest of all trials. A solver's failure hides no real collapse below 1."""
    worst, failures = Collapse(enough, "stands"), []
    for loading, shape, offsets in trials(Elastic(frame), loadings):
        # A trial that gets near to the worst so far would tell nothing new.
        goal = 0.97 * worst.factor if worst.ending == "falls" else worst.factor
        found = replace(push(frame, loading.forces, offsets, goal), loading=loading.name, shape=shape)
        if found.ending == "solver":
            failures.append(found)
        elif found.factor < goal or found.ending == "falls":
            worst = found
    return failures[0] if failures and worst.ending == "stands" else worst


def push(frame, forces, offsets, enough=ENOUGH, residual=1.0):
    """Load one crooked frame until it falls, or carries `enough`. `residual` scales those stresses."""
    _build(frame, forces, offsets, residual)
    path, carried, step = _Path(frame, forces), 0.0, 0.4
    while carried < enough:
        # No step passes over 1, so that a fall below it is a fall under no more than the factored load.
        goal, before = min(carried + step, enough, 1.0 if carried < 1 else enough), path.distortion
        if path.step(goal):
            if path.distortion >= 1:
                carried = float(np.interp(1, (before, path.distortion), (carried, goal)))
                return Collapse(carried, "falls" if goal <= 1 else "stands", f"{path.giving()}, yet stable")
            # Short steps once it softens, so that none leaps far past the peak.
            softening = (path.distortion - before) * carried > 3 * before * (goal - carried)
            step = min(step * (0.5 if softening else 1.5), max(0.1, (enough - goal) / 2))
            carried, step = goal, max(step, FINEST)
        elif goal - carried > 1.01 * FINEST:
            step = max((goal - carried) / 2.5, FINEST)
        elif carried >= 1:
            return Collapse(carried, "stands", path.giving())
        elif ending := path.creep(goal):
            return Collapse(carried, ending, path.giving())
        else:
            carried, step = path.factor, 4 * FINEST
    return Collapse(enough, "stands")


class _Path:
    """The frame that OpenSees holds, as it moves."""

    def __init__(self, frame, forces):
        self.frame, self.factor, self.distortion = frame, 0.0, 0.0
        self.moved = self.last_move = np.zeros_like(frame.places)
        self.load, self.reach = abs(forces[:, :3]).sum(), np.ptp(frame.places, axis=0).max() / 1000
        self.elements = np.array([pair for _, *pair in frame.elements])
        self.members = np.array([(member.points[0], member.points[-1]) for member in frame.members])
        self.tags = count(SPARE + 1)
        self.grounds = []  # by point; one for all would fill the solver's band
        ops.constraints("Plain")
        ops.numberer("RCM")
        ops.system("BandSPD")
        ops.test("EnergyIncr", 1e-9 * self.load * self.reach, 15)
        ops.algorithm("Newton")
        ops.integrator("LoadControl", 0.0)
        ops.analysis("Static")

    def step(self, factor):
        """Whether a stable equilibrium was found under that load. If not, nothing has changed."""
        ops.integrator("LoadControl", factor - self.factor)
        if ops.analyze(1):
            return False
        moved = np.array([ops.nodeDisp(point + 1)[:3] for point in range(len(self.moved))])
        self.factor, self.moved, self.last_move = factor, moved, moved - self.moved
        places = self.frame.places
        turn = _lengths(moved, self.elements) / _lengths(places, self.elements)
        stretch = _lengths(places + moved, self.members) / _lengths(places, self.members) - 1
        self.distortion = max(turn.max() / TURN, stretch.max() / STRETCH)
        return True

    def creep(self, factor):
        """How it ends under that load or a little more, or nothing if it comes to rest by itself."""
        spring = FINEST * self.load / self.reach / len(self.moved)
        self.grounds = self.grounds or [_ground(next(self.tags), place) for place in self.frame.places]
        for tried in range(150):
            if not self._anchored_step(factor, spring):
                spring *= 4
            elif self.distortion >= 1 or self.step(factor):
                return "falls" if self.distortion >= 1 else None
            else:
                spring /= 2.5
                # More load hastens a fall that is slow in coming.
                factor = min(1.0, factor * (1.03 if tried > 4 else 1))
        return "solver"

    def _anchored_step(self, factor, spring):
        """Each point is tied to where it now is. Springs only ever hold it back, so they cause no fall."""
        arm = _lengths(self.frame.places, self.elements).mean() / 4
        ops.uniaxialMaterial("Elastic", along := next(self.tags), spring)
        ops.uniaxialMaterial("Elastic", about := next(self.tags), spring * arm**2)
        for point, ground in enumerate(self.grounds, 1):
            # Such an element is unstressed when it is made, however far its nodes have moved.
            ops.element(
                "zeroLength", ground, ground, point, "-mat", *[along] * 3, *[about] * 3, "-dir", *range(1, 7)
            )
        found = self.step(factor)
        for ground in self.grounds:
            ops.remove("element", ground)
        return found

    def giving(self):
        """Where and how the frame moved in the last step."""
        tags, axial = count(1), {}
        for member in self.frame.members:
            axial[member] = (
                np.mean([ops.basicForce(next(tags))[0] for _ in member.points[1:]]) / member.squash
            )
        words, tie = described(self.frame, self.last_move), max(axial, key=axial.get)
        return f"{tie.name} yields in tension; {words}" if axial[tie] > 0.98 else words


def _lengths(vectors, pairs):
    return np.linalg.norm(vectors[pairs[:, 1]] - vectors[pairs[:, 0]], axis=1)


def _build(frame, forces, offsets, residual):
    """Points, and then elements, are numbered from 1 in the frame's order."""
    ops.wipe()
    ops.logFile(os.devnull, "-noEcho")
    ops.model("basic", "-ndm", 3, "-ndf", 6)
    places = frame.places + offsets[frame.rides_on]
    for point, place in enumerate(places.tolist()):
        ops.node(point + 1, *place)
        held = [int((point, direction) in frame.held) for direction in range(6)]
        if any(held):
            ops.fix(point + 1, *held)
    elements, tags, sections = count(1), count(1), {}
    for member in frame.members:
        if member.tension_only:
            ends = [point + 1 for point in member.points]
            ops.element(
                "corotTruss", next(elements), *ends, member.section.area, _cable(member.steel, next(tags))
            )
            continue
        kind = member.section, member.steel, member.gj
        if kind not in sections:
            sections[kind] = _section(member, residual, tags)
        ops.geomTransf("Corotational", axes := next(tags), *(-member.axes[0]).tolist())
        for start, end in pairwise(member.points):
            ops.element("dispBeamColumnNL", next(elements), start + 1, end + 1, axes, sections[kind])
    for ground, (point, member) in enumerate(frame.twist_holds, len(places) + 1):
        _ground(ground, places[point])
        ops.uniaxialMaterial("Elastic", spring := next(tags), twist_spring(member))
        turned = member.axes[[2, 0]].ravel().tolist()
        ops.element(
            "zeroLength", next(elements), ground, point + 1, "-mat", spring, "-dir", 4, "-orient", *turned
        )
    ops.uniaxialMaterial("Elastic", nothing := next(tags), 0.0)
    for point, carrier in enumerate(frame.rides_on.tolist()):
        if point != carrier:
            ops.equalDOF(carrier + 1, point + 1, 1, 2, 3)
            # The numberer sees only elements, and without this one the solver's band would fill.
            ops.element("zeroLength", next(elements), carrier + 1, point + 1, "-mat", nothing, "-dir", 1)
    ops.timeSeries("Linear", 1)
    ops.pattern("Plain", 1, 1)
    for point in np.flatnonzero(forces.any(axis=1)).tolist():
        ops.load(point + 1, *forces[point].tolist())


def _ground(tag, place):
    ops.node(tag, *place.tolist())
    ops.fix(tag, *[1] * 6)
    return tag


def _cable(steel, tag):
    strains = [-1.0, -1e-9, steel.fy / steel.E, 1.0]
    stresses = [-SLACK * steel.E, -1e-9 * steel.E, steel.fy, steel.fy + HARDENING * steel.E]
    ops.uniaxialMaterial("ElasticMultiLinear", tag, 0.0, "-strain", *strains, "-stress", *stresses)
    return tag


def _section(member, residual, tags):
    section, steel = member.section, member.steel
    ops.uniaxialMaterial("Steel01", plain := next(tags), steel.fy, steel.E, HARDENING)
    strained = [next(tags) for _ in section.areas]
    for tag, stress in zip(strained, section.residual.tolist(), strict=True):
        ops.uniaxialMaterial("InitStrainMaterial", tag, plain, residual * stress * steel.fy / steel.E)
    ops.section("Fiber", whole := next(tags), "-GJ", float(member.gj))
    for tag, x, y, area in zip(
        strained, section.x.tolist(), section.y.tolist(), section.areas.tolist(), strict=True
    ):
        ops.fiber(y, -x, area, tag)
    ops.beamIntegration("Legendre", whole, whole, 2)
    return whole
