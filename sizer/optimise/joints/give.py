"""The joints whose give, out of the plane, lets a structure buckle sideways."""

import numpy as np

from sizer.evaluate import Assessment
from sizer.evaluate.limits.sideways import Bent
from sizer.model import PASS_LIMIT


def stiffening_gains(found: Assessment) -> dict[str, float]:
    """By node: the energy that the mode would gain, were its joint rigid. None unless that mode alone fails."""
    if (sway := found.sway) is None or sway.check.ratio <= PASS_LIMIT:
        return {}
    others = (check.ratio for check in found.limits if check is not sway.check)
    if max([found.member_ratio.max(), *others]) > PASS_LIMIT:
        return {}
    model, structure = sway.model, found.structure
    sections = Bent.joined(map(model.sections, found.sized.batches))
    strains, gains = model.grillage.strains(sway.shape)[sections.members], np.zeros(len(structure.nodes))
    now = model.bars(sections, sway.plates, sway.axial).energy(strains)
    for end in range(2):
        rigid = sway.plates.copy()
        rigid[:, end] = np.maximum(rigid[:, end], np.inf)  # an end that no joint holds stays NaN
        gain = model.bars(sections, rigid, sway.axial).energy(strains) - now
        np.add.at(gains, structure.ends[sections.members, end], gain)
    return {node: gain for node, gain in zip(structure.nodes, gains.tolist(), strict=True) if gain > 0}
