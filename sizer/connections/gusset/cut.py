"""A cut through the gussets along the chord, which carries the resultant of the web members on that side."""

from typing import NamedTuple

from sizer.codes.citation import said
from sizer.codes.joint_protocol import JointRules
from sizer.connections.gusset.loads import CutLoads
from sizer.connections.gusset.records import Gusset
from sizer.connections.parts.bolts import times
from sizer.connections.parts.rule import moments
from sizer.model import Check, Strength, Term


class ChordCut(NamedTuple):
    """The resultant passes through the work point."""

    offset: float  # from that to the cut
    middle: float  # from that to the cut's middle, along the chord
    levers: list[float]  # of each web member about the middle
    shear: tuple[Strength, Strength]  # in yield and in rupture
    normal: tuple[Strength, Strength]
    bending: Strength

    def checks(self, loads: CutLoads) -> list[Check]:
        shear, normal = list(map(loads.shear.on, self.shear)), list(map(loads.normal.on, self.normal))
        # The extremes need not act together, so each of these two sums is an upper limit on the moment.
        moment = min(
            loads.shear.need * abs(self.offset) + loads.normal.need * abs(self.middle),
            sum(load.need * lever for load, lever in zip(loads.members, self.levers, strict=True)),
        )
        # A search's aim is for the sum, so the parts are the true ones.
        aim = min(load.aim for load in (loads.shear, loads.normal, *loads.members))
        parts = self.bending.against(moment * aim), normal[0].aimed(1.0), shear[0].aimed(1.0)
        return [*shear, *normal, _interaction(*parts).aimed(aim)]


def cut_strengths(
    rules: JointRules, joint: Gusset, length: float, holes: float, thickness: float
) -> tuple[tuple[Strength, Strength], tuple[Strength, Strength], Strength]:
    """The last three fields of a `ChordCut`."""
    steel, plates = joint.steel, joint.gussets
    gross, net = length * thickness, max(length - holes, 0.0) * thickness
    shear = (
        times(rules.plate_shear_yield(steel, gross, True), said("cut-shear-yield"), plates),
        times(rules.plate_shear_rupture(steel, net), said("cut-shear-rupture"), plates),
    )
    normal = (
        times(rules.plate_yield(steel, gross), said("cut-normal-yield"), plates),
        times(rules.plate_rupture(steel, gross, net), said("cut-normal-rupture"), plates),
    )
    return shear, normal, rules.plate_bending(steel, plates * gross * length / 4)


def _interaction(bending: Check, normal: Check, shear: Check) -> Check:
    """The plastic limit of a rectangle, AISC Manual eq. 9-1."""
    terms = moments(M=bending.demand, Mc=bending.capacity)
    terms += Term("N/Nc", normal.ratio), Term("V/Vc", shear.ratio)
    name, clause, formula = said("cut-interaction"), said("AISC Manual eq. 9-1"), "M/Mc + (N/Nc)² + (V/Vc)⁴"
    total = bending.ratio + normal.ratio**2 + shear.ratio**4
    combination = shear.combination or normal.combination
    return Check(name, clause, combination, total, 1.0, "number", formula, terms, recalled=True)
