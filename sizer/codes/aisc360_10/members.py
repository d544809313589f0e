"""Where AISC 360-10 differs from 360-16. In flexure the later edition stands wherever it is the stricter."""

from typing import ClassVar

import numpy as np

from sizer.arrays import Array
from sizer.codes.aisc360 import Aisc360, AiscJoints, buckling, compression, shear
from sizer.codes.aisc360.flexure.common import Beam, yield_moment
from sizer.codes.aisc360_10.slender import reduction
from sizer.codes.citation import branching, cite
from sizer.codes.protocol import Restraint
from sizer.codes.working import Article, Working, either, lesser, quiet, rule
from sizer.model import Material
from sizer.sections import SectionArray


class Joints2010(AiscJoints):
    before_2015 = True
    most_net_share = 0.85
    articles: ClassVar = {
        **AiscJoints.articles,
        "plate-rupture": Article(cite("J4.1(b)", "rupture, An ≤ 0.85·Ag"), 0.75, recalled=True),
    }


class Aisc2010(Aisc360):
    """ANSI/AISC 360-10, which SNI 1729:2015 adopts."""

    articles: ClassVar = {
        **Aisc360.articles,
        "compression": Article("{}", 0.9, recalled=True),
        "flexure": Article("{}", 0.9, recalled=True),
        "shear": Article("{}", 0.9, recalled=True),
    }
    # H1 needs 0.1 ≤ Iyc/Iy ≤ 0.9 in this edition.
    linear_families = ("T", "2L")
    web_rule = shear.WebRule("G2.1", 5.0, shear.CV2, favours_rolled=True)  # Eqs. G2-1 and G2-3 to G2-6
    joint_rules = Joints2010

    def column(self, s: SectionArray, steel: Material, held: Restraint) -> Working:
        """E4(a) for tees and double angles without slender plates, else as the later edition, with Q."""
        general = super().column(s, steel, held)
        if s.family not in ("T", "2L"):
            return general
        x, y = (
            compression.column_curve(steel, buckling.flexural(steel, ratio))
            for ratio in (buckling.axis_ratio(s, held, "x"), self.ratio_about_y(s, held))
        )
        stocky = compression.tee_column(s, steel, x, y, cite("E4(a)", "flexural-torsional buckling"))
        return either(reduction(s, steel, np.inf) < 1, general, stocky)

    def twisting_leg(self, steel: Material) -> float:
        return 20.0

    def squeezed(self, s: SectionArray, steel: Material, fe: Working) -> Working:
        """Eqs. E7-1 to E7-3."""
        q = reduction(s, steel, fe.value)
        formula = branching("Q·0.658^(Q·Fy/Fe)·Fy", "Q·Fy/Fe ≤ 2.25", "0.877·Fe")
        value = compression.critical_stress(q * steel.fy, fe.value)
        reduced = fe.feeds("Fe", cite("{}", "with slender plates (E7)"), formula, value, Q=q, Fy=steel.fy)
        stress = either(q < 1, reduced, compression.column_curve(steel, fe))
        return compression.unless_too_thin(s, steel, compression.on_gross_area(s, stress), "E7")

    @quiet
    def squash_load(self, s: SectionArray, steel: Material) -> Array:
        return steel.fy * s.area

    def moment(self, beam: Beam) -> Working:
        """With Eqs. F9-3 and F9-9 to F9-11, for a compressed stem."""
        s, strength = beam.s, super().moment(beam)
        if s.family not in ("T", "2L") or beam.axis == "y" or beam.sagging:
            return strength
        strength = lesser(strength, yield_moment(beam, "F9"))
        fy, e, ratio, clause = beam.fy, beam.steel.E, s.depth / s.tw, cite("F9", "stem local buckling")
        value = (2.55 - 1.84 * ratio / beam.root) * fy * s.sx
        line = rule(clause, "(2.55 − 1.84·λ·√(Fy/E))·Fy·S", value, λ=ratio, Fy=fy, E=e, S=s.sx)
        slender = rule(clause, "0.69·E·S/λ²", 0.69 * e * s.sx / ratio**2, E=e, S=s.sx, λ=ratio)
        return lesser(strength, either(ratio > 1.03 * beam.root, slender, line), s.family == "T")
