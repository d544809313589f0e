"""What each brace that holds a plane model in its plane must supply."""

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
    """By node. A chord or beam that runs through asks as its worse side does, and one that ends asks half."""
    structure = found.structure
    problem, bracing = structure.problem, structure.bracing
    if structure.dimension != 2 or not structure.may_buckle:
        return {}
    low = found.response.axial_low if found.response.leaning is None else found.response.leaning
    pushed = -low * structure.strength / structure.multiplier
    pushed, (flange, reverses) = np.where(pushed > NIL, pushed, 0.0), _flange_forces(found)[:, :, None]
    lengths = [
        min(bracing.length(member, bracing.runs), bracing.given_sideways(member) or np.inf)
        for member in structure.members
    ]
    asd, flange = structure.code.force_level > 1, flange * structure.strength
    needs = np.stack(structure.stability.brace(pushed, flange, reverses, np.c_[lengths], asd), axis=1)
    unheld = {*bracing.loose, *(node for node in problem.supports if node not in (problem.braced or ()))}
    held = (node for node in problem.nodes if node not in unheld)
    table = {}
    for node, arms in arms_at(problem, held).items():
        pairs = running_through(arms)
        total = np.zeros(needs.shape[1:])
        for pair in pairs:
            total += needs[[structure.member_index[name] for name in pair]].max(axis=0)
        for name in sorted(arms.keys() - {name for pair in pairs for name in pair}):
            total += needs[structure.member_index[name]] / 2
        worst = int(np.where(structure.strength, total[0], -1).argmax())
        table[node] = Brace(total[0, worst], total[1].max(), structure.combinations[worst].name)
    return table


def _flange_forces(found: Assessment) -> Array:
    """[2, member]: its largest moment over its flanges' distance, and 1 if the moment changes sign."""
    structure, forces = found.structure, np.zeros((2, len(found.structure.members)))
    for name, beam in found.response.extras.get("beams", {}).items():
        row, moment = structure.member_index[name], beam["envelope"].get("moment_x")
        section = found.design.groups[structure.members[row].group].section
        if moment and section.ix > section.iy and (arm := section.depth - section.tf) > 0:
            least, most = sorted([moment["high"].max(), -moment["low"].min()])
            forces[:, row] = most / arm, least > 0.01 * most
    return forces
