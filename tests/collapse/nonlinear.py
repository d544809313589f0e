"""The collapse judge: the crooked frame in OpenSeesPy, with large displacements and yielding fibres.

The load rises in steps under a Cholesky solver, which refuses a stiffness that is not positive definite, so no
step can leap to an unstable equilibrium. Where that stalls, the point that gives way fastest is pushed on
instead, and the load is watched. A stall counts as a collapse only if the load then stops rising.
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
FARTHEST = 0.1  # of the structure's size: a displacement that is a collapse whatever the load does


@dataclass(frozen=True)
class Collapse:
    """`ending` is one of these:

    `stands`: it carried all that was asked. `limit point`: the load peaked, or the frame flowed under it.
    `bifurcation`: the path goes on, but is unstable. `far`: it moved by a tenth of its size.
    `solver`: the iterations failed while the frame was still stiff, so `factor` is only a floor.
    """

    factor: float
    ending: str
    cause: str = ""  # `nodes`, `member` or `yield`
    movement: str = ""
    loading: str = ""
    shape: str = ""


def collapse(frame, loadings, enough=ENOUGH):
    """The lowest of all trials. A solver's failure hides no real collapse below 1."""
    worst, failures = Collapse(enough, "stands"), []
    for loading, shape, offsets in trials(Elastic(frame), loadings):
        # A trial that gets within a step of the worst so far would tell nothing new.
        found = push(frame, loading.forces, offsets, worst.factor - FINEST * (worst.ending != "stands"))
        found = replace(found, loading=loading.name, shape=shape)
        if found.ending == "solver":
            failures.append(found)
        elif found.ending != "stands" and found.factor < worst.factor:
            worst = found
    return worst if worst.factor < 1 else min([worst, *failures], key=lambda each: each.factor)


def push(frame, forces, offsets, enough=ENOUGH, residual=1.0):
    """Load one crooked frame until it collapses, or carries `enough` times the forces. `residual` scales those stresses."""
    _build(frame, forces, offsets, residual)
    path = _Path(frame, forces)
    while True:
        path.load(enough)
        if path.factor >= enough - 1e-9:
            return Collapse(enough, "stands")
        if ending := path.follow(enough):
            return Collapse(path.peak, ending, *path.giving())


class _Path:
    """The equilibria found so far."""

    def __init__(self, frame, forces):
        self.frame = frame
        self.factors, self.moves = [0.0], [np.zeros_like(frame.places)]
        self.size = np.ptp(frame.places, axis=0).max()
        self.stalled = None  # the factor at the last stall, until a step of load succeeds again
        self.unstable = False
        ops.constraints("Plain")
        ops.numberer("RCM")
        ops.system("BandSPD")
        # The work of the unbalanced forces, against that of the load over a thousandth of the size.
        ops.test("EnergyIncr", 1e-8 * abs(forces[:, :3]).sum() * self.size / 1000, 15)
        ops.algorithm("Newton")
        ops.integrator("LoadControl", 0.0)
        ops.analysis("Static")

    @property
    def factor(self):
        return self.factors[-1]

    @property
    def peak(self):
        return self.stalled if self.unstable else max(self.factors)

    def _step(self, *integrator):
        ops.integrator(*integrator)
        if ops.analyze(1):
            return False
        self.factors.append(ops.getLoadFactor(1))
        self.moves.append(np.array([ops.nodeDisp(point + 1)[:3] for point in range(len(self.frame.places))]))
        return True

    def load(self, enough):
        ops.system("BandSPD")
        step = 0.4 if self.stalled is None else 2 * FINEST
        while self.factor < enough - 1e-9:
            step = min(step, enough - self.factor, max(0.1, (enough - self.factor) / 2))
            if self._step("LoadControl", step):
                self.stalled = None
            elif step > FINEST * max(self.factor, 0.1):
                step /= 2.5
            else:
                return

    def _rate(self, step):
        """Displacements for a unit of load, in that step."""
        return (self.moves[step] - self.moves[step - 1]) / max(abs(self.factors[step] - self.factors[step - 1]), 1e-9)

    def _growth(self):
        """What the last step moved, beyond what the first one would have."""
        last = self.moves[-1] - self.moves[-2]
        return last - self._rate(1) * (self.factors[-1] - self.factors[-2]) if len(self.moves) > 2 else last

    def follow(self, enough):
        """Go on by displacement. Returns how the path ends, or nothing if the load rises clear of the stall."""
        if len(self.moves) == 1:
            return "solver"
        if self.stalled is not None:
            self.unstable = True
            return "bifurcation"
        self.stalled, scale = self.factor, 1.0
        ops.system("BandGeneral")
        for _ in range(60):
            growth = self._growth()
            point, axis = np.unravel_index(abs(growth).argmax(), growth.shape)
            last = (self.moves[-1] - self.moves[-2])[point, axis]
            if not self._step("DisplacementControl", int(self.frame.rides_on[point]) + 1, int(axis) + 1, scale * last):
                scale /= 4
                if scale < 0.01:
                    break
                continue
            scale = 1.5 if abs(self.factor - self.factors[-2]) < FINEST * self.factor / 2 else 0.7
            if self.factor < 0.997 * self.peak:
                return "limit point"
            if abs(self.moves[-1]).max() > FARTHEST * self.size:
                return "far"
            if self.factor > min(self.stalled * (1 + 3 * FINEST), enough):
                return None
        flowing = abs(self._rate(-1)).max() > 30 * abs(self._rate(1)).max()
        return "limit point" if flowing or self.factor < self.peak else "solver"

    def giving(self):
        """The cause, and where and how the frame moved in the last step."""
        if len(self.moves) == 1:
            return "", "the first step failed"
        growth, tags, axial = self._growth(), count(1), {}
        for member in self.frame.members:
            axial[member] = np.mean([ops.basicForce(next(tags))[0] for _ in member.points[1:]]) / member.squash
        cause, words = described(self.frame, growth)
        tie = max(axial, key=axial.get)
        if axial[tie] > 0.98:
            return "yield", f"{tie.name} yields in tension; {words}"
        bent = {member: np.linalg.norm(np.diff(growth[member.points], 2, axis=0), axis=1) for member in axial}
        most = max(axial, key=lambda member: bent[member].max(initial=0) * len(member.points) / member.length)
        return cause, f"{words}; {most.name} bends most, at N/Ny = {axial[most]:.2f}"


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
    for point, carrier in enumerate(frame.rides_on.tolist()):
        if point != carrier:
            ops.equalDOF(carrier + 1, point + 1, 1, 2, 3)
    elements, tags, sections = count(1), count(1), {}
    for member in frame.members:
        if member.tension_only:
            ends = [point + 1 for point in member.points]
            ops.element("corotTruss", next(elements), *ends, member.section.area, _cable(member.steel, next(tags)))
            continue
        kind = member.section, member.steel, member.gj
        if kind not in sections:
            sections[kind] = _section(member, residual, tags)
        ops.geomTransf("Corotational", axes := next(tags), *(-member.axes[0]).tolist())
        for start, end in pairwise(member.points):
            ops.element("dispBeamColumnNL", next(elements), start + 1, end + 1, axes, sections[kind])
    for ground, (point, member) in enumerate(frame.twist_holds, len(places) + 1):
        ops.node(ground, *places[point].tolist())
        ops.fix(ground, *[1] * 6)
        ops.uniaxialMaterial("Elastic", spring := next(tags), twist_spring(member))
        turned = member.axes[[2, 0]].ravel().tolist()
        ops.element("zeroLength", next(elements), ground, point + 1, "-mat", spring, "-dir", 4, "-orient", *turned)
    ops.timeSeries("Linear", 1)
    ops.pattern("Plain", 1, 1)
    for point in np.flatnonzero(forces.any(axis=1)).tolist():
        ops.load(point + 1, *forces[point].tolist())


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
    for tag, x, y, area in zip(strained, section.x.tolist(), section.y.tolist(), section.areas.tolist(), strict=True):
        ops.fiber(y, -x, area, tag)
    ops.beamIntegration("Legendre", whole, whole, 2)
    return whole
