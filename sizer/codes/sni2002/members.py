"""SNI 03-1729-2002 for members. What it lacks is taken from AISC 360, with this code's φ."""

from dataclasses import replace
from typing import ClassVar

import numpy as np

from sizer.arrays import Array, Mask
from sizer.codes.aisc360 import Aisc360, buckling, compression, shear
from sizer.codes.aisc360.flexure.common import Beam
from sizer.codes.aisc360.members import Detailing
from sizer.codes.citation import borrowed, cite, said
from sizer.codes.protocol import Restraint
from sizer.codes.slenderness import Bound, member_ratio, plate_limit, tie_ratio
from sizer.codes.sni2002 import clauses
from sizer.codes.sni2002.joints import Sni2002Joints
from sizer.codes.working import Article, Working, either, lesser
from sizer.errors import listed
from sizer.messages import Message, joined
from sizer.model import Limit, Material
from sizer.sections import SectionArray

_BORROWED = borrowed("AISC 360-16 {}")


class Sni2002(Aisc360):
    articles: ClassVar = {
        "tension-yield": Article(cite("10.1", "yielding"), 0.9, recalled=True),
        "compression": Article(listed(["7.6.2", "9, {}"]), 0.85, recalled=True),
        "flexure": Article("{}", 0.9, recalled=True),
        "shear": Article("{}", 0.9, recalled=True),
        "interaction": Article(joined(["11.3", borrowed("AISC 360 {}")]), recalled=True),
    }
    linear_families = ("T", "2L")
    web_rule = shear.WebRule("8.8", 5.0, shear.CV2._replace(elastic=1.5))  # without tension-field action
    joint_rules = Sni2002Joints
    detailing_rules = Detailing(
        cite("9.3", "a part of a strut"), cite("10.3", "a part of a tie"), mandatory=True, recalled=True
    )

    def column(self, s: SectionArray, steel: Material, held: Restraint) -> Working:
        """9.1, and 9.2 for tees and double angles. An angle takes the worse of its least r and E5."""
        if s.family in ("T", "2L"):
            clause = said("flexural buckling {clause}")
            ratios = buckling.axis_ratio(s, held, "x"), self.ratio_about_y(s, held)
            x, y = (clauses.column_curve(steel, buckling.flexural(steel, ratio, clause)) for ratio in ratios)
            return compression.tee_column(s, steel, x, y, said("flexural-torsional buckling"))
        strength = super().column(s, steel, held)
        if s.family == "L":
            strength = lesser(strength, self.concentric_angle(s, steel, held))
        return strength.cited(said("with Fe of AISC 360 {clause}"))

    @staticmethod
    def pair_ratio(s: SectionArray, held: Restraint) -> Working:
        """9.3, λiy of two parts, which is AISC's Eq. E6-1."""
        return buckling.built_up_ratio(s, replace(held, snug_stitches=True))

    def squeezed(self, s: SectionArray, steel: Material, fe: Working) -> Working:
        return compression.on_gross_area(s, clauses.column_curve(steel, fe))

    def slenderness(self, s: SectionArray, held: Restraint, tied: Mask, pushed: Mask) -> list[Bound]:
        """7.6.4."""
        strut = member_ratio(s, held.lx, held.ly).cited(cite("7.6.4", "strut, {clause}"))
        tie = tie_ratio(s, held).cited(cite("7.6.4", "tie, {clause}"))
        return [Bound(strut, 200.0, pushed), Bound(tie, self.tie_limit(held), tied)]

    def plate_limits(self, s: SectionArray, steel: Material, pushed: Mask) -> list[Limit]:
        return plate_limit(self.basis, s, steel, pushed, said("Table 7.5-1"), clauses.most_slender)

    def tie_limit(self, held: Restraint) -> float:
        return 300.0 if held.secondary else 240.0

    def part_limit(self, s: SectionArray, held: Restraint) -> Array:
        """9.3: also λl ≤ 50, and both λx and λiy at least 1.2·λl."""
        stable = np.minimum(held.lx / s.rx / 1.2, held.ly / s.ry / np.sqrt(1.2**2 - 1))
        return np.minimum(super().part_limit(s, held), np.clip(stable, buckling.SHORTEST, 50))

    def moment(self, beam: Beam) -> Working:
        borrowed = super().moment(beam).cited(_BORROWED)
        if beam.axis == "y" or beam.s.family not in ("WF", "I", "C"):
            return borrowed
        return either(clauses.is_plain_beam(beam.s, beam.steel), clauses.major_axis(beam), borrowed)

    def adopted_shear(self, nominal: Working) -> Working:
        return nominal.cited(_BORROWED)

    def fatigue(self, category: str, cycles: float | None) -> None:
        return None

    def not_checked_in_bending(self, s: SectionArray, steel: Material) -> list[str]:
        if s.family in ("WF", "I", "C") and clauses.is_plain_beam(s, steel).all():
            return []
        return [
            Message(
                "The rules of {standard} for plate girders, and for the bending and shear of shapes "
                "other than an I or a channel, are not applied: AISC 360-16 stands in, with this code's φ.",
                standard=self.basis.standard,
            )
        ]
