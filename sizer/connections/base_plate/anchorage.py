"""Cast-in headed anchors in cracked, normal-weight concrete, by ACI 318-11 Appendix D."""

from collections.abc import Iterator
from functools import reduce
from math import inf, pi, sqrt

import numpy as np

from sizer.arrays import Numbers
from sizer.codes.citation import said
from sizer.connections.base_plate.records import BasePlate, BasePlateDesign
from sizer.connections.parts.rule import Rule, Terms, areas, forces, numbers, sizes, stresses
from sizer.messages import Message
from sizer.model import Strength

# The square plate at an anchor's foot, in diameters. It overhangs the nut by no more than its thickness.
FOOT, FOOT_THICKNESS = 3.0, 0.75
COVER = 40.0
_CONCRETE_PHI, _STEEL_PHI = 0.70, 0.75
_STRONGEST = 70.0  # D.3.7, on fc


class Anchorage:
    """`level` turns the code's forces into the factored ones that ACI 318 works with."""

    def __init__(self, joint: BasePlate, design: BasePlateDesign, level: float) -> None:
        self.joint, self.design, self.level = joint, design, level
        self.fc = min(joint.pedestal.fc, _STRONGEST)
        self.row = (design.anchors - 1) * design.spacing
        self.end = joint.pedestal.length / 2 - design.offset
        self.side = (joint.pedestal.width - self.row) / 2

    def rules(self, pulled: Numbers, other: Numbers) -> Iterator[Rule]:
        """From the tension in each row, the greater first."""
        yield from self._local(pulled)
        cones = list(self.cones(pulled, other))
        if not self.joint.reinforcement:
            yield from cones
            return
        # D.5.2.9: where the cone does not hold, reinforcement takes the whole force.
        holds = reduce(np.logical_and, (cone.demand <= cone.strength.value for cone in cones))
        yield from (cone._replace(demand=cone.demand * holds) for cone in cones)
        if (area := self.joint.reinforcement) < inf:
            fy = self.joint.reinforcement_fy
            clause = Message("ACI 318-11 D.5.2.9, anchor reinforcement")
            steel = self._rated(clause, "As·fy", area * fy, _STEEL_PHI)
            terms = areas(As=area) + stresses(fy=fy) + forces(T=pulled)
            yield Rule(said("anchor-reinforcement"), np.where(holds, 0.0, pulled), steel, "T", terms)

    def steel_for(self, force: float) -> float:
        return force * self.level / (_STEEL_PHI * self.joint.reinforcement_fy)

    def cones(self, pulled: Numbers, other: Numbers) -> Iterator[Rule]:
        far = self.joint.pedestal.length - self.end
        strength, terms = self._breakout(far, 0.0, 0.0)
        yield Rule(said("concrete-breakout"), pulled, strength, "T", terms + forces(T=pulled))
        if np.any(other > 0):
            total = np.where(other > 0, pulled + other, 0.0)
            eccentricity = self.design.offset * (pulled - other) / np.maximum(pulled + other, 1.0)
            strength, terms = self._breakout(self.end, 2 * self.design.offset, eccentricity)
            terms += forces(T=pulled, T2=other)
            yield Rule(said("concrete-breakout-both-rows"), total, strength, "T + T2", terms)

    def _breakout(self, far: Numbers, between: Numbers, eccentricity: Numbers) -> tuple[Strength, Terms]:
        """D.5.2. `far` is the edge distance behind the anchors, and `between` the distance between rows."""
        design, edges = self.design, (self.end, far, self.side, self.side)
        near = [edge < 1.5 * design.embedment for edge in edges]
        widest = reduce(np.maximum, (edge * close for edge, close in zip(edges, near, strict=True)))
        narrow = np.maximum(widest / 1.5, np.maximum(design.spacing, between) / 3)
        depth = np.where(sum(near) >= 3, np.minimum(narrow, design.embedment), design.embedment)  # D.5.2.3
        reach = 1.5 * depth
        along = np.minimum(self.end, reach) + np.minimum(between, 2 * reach) + np.minimum(far, reach)
        step = np.minimum(design.spacing, 2 * reach)
        across = 2 * np.minimum(self.side, reach) + (design.anchors - 1) * step
        edge = 0.7 + 0.3 * np.minimum(np.minimum(self.end, self.side) / reach, 1.0)
        uneven, basic = 1 / (1 + eccentricity / reach), 10 * sqrt(self.fc) * depth**1.5
        value = along * across / (9 * depth**2) * edge * uneven * basic
        formula = "ANc/ANco·ψec·ψed·Nb; ANco = 9·hef²; Nb = 10·√(fc)·hef^1.5"
        terms = areas(ANc=along * across, ANco=9 * depth**2) + numbers(ψec=uneven, ψed=edge)
        terms += forces(Nb=basic) + sizes(hef=depth) + stresses(fc=self.fc)
        return self._rated(Message("ACI 318-11 D.5.2, concrete breakout"), formula, value), terms

    def _local(self, pulled: Numbers) -> Iterator[Rule]:
        design = self.design
        head = (FOOT**2 - pi / 4) * design.diameter**2
        terms = areas(Abrg=head) + stresses(fc=self.fc) + forces(T=pulled) + numbers(n=design.anchors)
        crushing = design.anchors * 8 * head * self.fc
        pull_out = self._rated(Message("ACI 318-11 D.5.3, pull-out"), "n·8·Abrg·fc", crushing)
        yield Rule(said("pull-out"), pulled, pull_out, "T", terms)
        # D.5.4: the row towards the end face, and its outer anchor towards the nearer face of a corner.
        per_edge = 13 * sqrt(head * self.fc)
        group = np.minimum(1 + self.row / (6 * self.end), design.anchors) * self.end
        nearer, farther = np.minimum(self.end, self.side), np.maximum(self.end, self.side)
        corner = design.anchors * nearer * (1 + np.minimum(farther / nearer, 3.0)) / 4
        counted = np.minimum(np.where(design.embedment > 2.5 * self.end, group, inf), corner)
        formula = "13·ca·√(Abrg·fc); ca = min((1 + s/(6·c1))·c1, n·c·(1 + min(c2/c, 3))/4)"
        blowout = self._rated(Message("ACI 318-11 D.5.4, side-face blowout"), formula, per_edge * counted)
        terms += sizes(ca=counted, s=self.row, c1=self.end, c=nearer, c2=farther)
        yield Rule(said("side-face-blowout"), pulled * (design.embedment > 2.5 * nearer), blowout, "T", terms)

    def _rated(self, clause: str, formula: str, nominal: Numbers, phi: float = _CONCRETE_PHI) -> Strength:
        terms = numbers(φ=phi, α=self.level) + forces(Nn=nominal)
        value = phi * nominal / self.level
        return Strength("", clause, value, "force", f"φ·Nn/α; Nn = {formula}", terms, True)
