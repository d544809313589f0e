"""What each brace that holds a plane model in its plane must supply, by AISC 360-16 Appendix 6 (recalled)."""

from typing import NamedTuple

import numpy as np

from sizer.arrays import Array
from sizer.evaluate.assessment import Assessment
from sizer.evaluate.structure.compiled import NIL
from sizer.evaluate.structure.continuity import arms_at, running_through


class Brace(NamedTuple):
    force: float
    stiffness: float
    combination: str  # that of the force


def braces(found: Assessment) -> dict[str, Brace]:
    """By node. A chord or beam that runs through asks as its worse side does, and one that ends asks half.

    A strut: Pbr = 0.01 Pr (A-6-3), and βbr = (1/φ) 8 Pr / Lbr (A-6-4), with φ = 0.75 or Ω = 2.
    A beam: Pbr = 0.02 Mr Cd / ho (A-6-7), and βbr = (1/φ) 10 Mr Cd / (Lbr ho) (A-6-8). They add (6.4).
    """
    structure = found.structure
    problem, bracing = structure.problem, structure.bracing
    if structure.dimension != 2 or not structure.may_buckle:
        return {}
    low = found.response.axial_low if found.response.leaning is None else found.response.leaning
    pushed = -low * structure.strength / structure.multiplier
    pushed, flange = np.where(pushed > NIL, pushed, 0.0), _flange_forces(found)[:, None] * structure.strength
    lengths = [
        min(bracing.length(member, bracing.runs), bracing.given_sideways(member) or np.inf)
        for member in structure.members
    ]
    safety = 2.0 if structure.code.force_level > 1 else 1 / 0.75
    needs = np.stack(
        [0.01 * pushed + 0.02 * flange, safety * (8 * pushed + 10 * flange) / np.c_[lengths]], axis=1
    )
    listed = problem.braced or ()
    held = (
        node
        for node in problem.nodes
        if node not in bracing.loose and (node in listed or node not in problem.supports)
    )
    table = {}
    for node, arms in arms_at(problem, held).items():
        pairs = running_through(arms)
        total = np.zeros(needs.shape[1:])
        for pair in pairs:
            total += needs[[structure.member_index[name] for name in pair]].max(axis=0)
        for name in arms.keys() - {name for pair in pairs for name in pair}:
            total += needs[structure.member_index[name]] / 2
        worst = int(np.where(structure.strength, total[0], -1).argmax())
        table[node] = Brace(total[0, worst], total[1].max(), structure.combinations[worst].name)
    return table


def _flange_forces(found: Assessment) -> Array:
    """[member]: Mr Cd / ho at its largest moment. Cd = 2 wherever the moment changes sign."""
    structure, forces = found.structure, np.zeros(len(found.structure.members))
    for name, beam in found.response.extras.get("beams", {}).items():
        row, moment = structure.member_index[name], beam["envelope"].get("moment_x")
        section = found.design.groups[structure.members[row].group].section
        if moment and section.ix > section.iy and (arm := section.depth - section.tf) > 0:
            least, most = sorted([moment["high"].max(), -moment["low"].min()])
            forces[row] = most * (1 + (least > 0.01 * most)) / arm
    return forces
