"""AASHTO LRFD for truss members. Bending follows AISC 360, with this code's φ."""

from dataclasses import replace
from typing import ClassVar

import numpy as np

from sizer.arrays import Array, Mask
from sizer.codes.aashto import clauses
from sizer.codes.aashto.joints import Joints1994, Joints2020
from sizer.codes.aisc360 import Aisc360, compression, shear
from sizer.codes.aisc360.members import Detailing
from sizer.codes.citation import borrowed, cite, completed_by, said
from sizer.codes.interaction import linear
from sizer.codes.protocol import Restraint
from sizer.codes.slenderness import Bound, member_ratio, plate_limit, tie_ratio, without_k
from sizer.codes.working import Article, Working, lesser, quiet, rule
from sizer.errors import listed
from sizer.messages import Message, joined
from sizer.model import Limit, Material
from sizer.sections import SectionArray


class _Aashto(Aisc360):
    """What the editions share."""

    articles: ClassVar = {
        "tension-yield": Article(cite("6.8.2.1", "yielding"), 0.95),
        "compression": Article(joined(["6.9.4", borrowed("AISC 360-16 {}")]), 0.95, recalled=True),
        "flexure": Article(completed_by("6.5.4.2", "AISC 360-16 {}"), 1.0, recalled=True),
        "shear": Article("{}", 1.0, recalled=True),
        "interaction": Article(joined([listed(["6.8.2.3", "6.9.2.2"]), borrowed("AISC 360 {}")])),
        "fatigue": Article("6.6.1.2.5, {}"),
    }
    linear_families = ("T", "2L")
    detailing_rules = Detailing(
        cite("6.9.4.3", "at most 3/4 of {ratio}", ratio="KL/r"),
        cite("6.8.4", "a part of a tie"),
        mandatory=True,
        recalled=True,
    )
    pair_ratio = staticmethod(clauses.built_up_ratio)

    def column(self, s: SectionArray, steel: Material, held: Restraint) -> Working:
        """6.9.4.4 has only E5's rule for plane trusses, and 4.6.2.5 gives a single angle K = 1."""
        return super().column(s, steel, _as_strut(s, held))

    def slenderness(self, s: SectionArray, held: Restraint, tied: Mask, pushed: Mask) -> list[Bound]:
        """6.8.4 and 6.9.3."""
        as_strut, reverses = _as_strut(s, held), tied & pushed & (not held.secondary)
        strut, tie = member_ratio(s, as_strut.lx, as_strut.ly), tie_ratio(s, held)
        return [
            Bound(strut.cited(cite("6.9.3", "strut, {clause}")), 140.0 if held.secondary else 120.0, pushed),
            Bound(tie.cited(cite("6.8.4", "tie, {clause}")), self.tie_limit(held), tied),
            Bound(tie.cited(cite("6.8.4", "under reversal, {clause}")), 140.0, reverses),
        ]

    def tie_limit(self, held: Restraint) -> float:
        return 240.0 if held.secondary else 200.0

    def plate_limits(self, s: SectionArray, steel: Material, pushed: Mask) -> list[Limit]:
        """6.7.3."""
        if not (plates := [plate.t for plate in s.plates] or ([s.tw] if s.family == "FLAT" else [])):
            return []
        t = np.array(plates).min(axis=0)
        thinnest = self.basis.allowance(said("least-thickness"), rule("6.7.3", "t", t, t=t), "section", True)
        return [Limit(np.full(len(s), clauses.LEAST_THICKNESS), thinnest)]

    def web_shear(self, s: SectionArray, steel: Material, held: Restraint) -> Working:
        """On the depth between the flanges, and without the web's strength after buckling."""
        clear = s.depth - s.tf - (s.dim("tf_bottom") if s.family == "I" else s.tf)
        article, unstiffened, curve, _ = self.web_rule
        area, kv = shear.web_area(s) * clear / s.depth, shear.web_kv(s, held, unstiffened)
        return _von_mises(shear.panel(cite(article, "web shear"), steel, area, clear / s.tw, kv, curve))

    def adopted_shear(self, nominal: Working) -> Working:
        return _von_mises(nominal.cited(completed_by(self.web_rule.article, "AISC 360-16 {}")))

    def not_checked(self, s: SectionArray, pushed: bool) -> list[str]:
        taken = Message(
            "Under {standard} the load modifier η is 1, and holes are taken as drilled or reamed.",
            standard=self.basis.standard,
        )
        return [*super().not_checked(s, pushed), taken]

    def not_checked_in_bending(self, s: SectionArray, steel: Material) -> list[str]:
        return [
            Message(
                "The rules of {standard} for bending (6.10 to 6.12) are not applied: those of "
                "AISC 360-16 stand in, with this code's φ.",
                standard=self.basis.standard,
            )
        ]


class Aashto2020(_Aashto):
    """The ninth edition, whose column curve is that of AISC 360-16."""

    shear_curve = shear.Curve(1.12, 1.40, 1.57)  # Eqs. 6.10.9.3.2-4 to -6
    web_rule = shear.WebRule("6.10.9", 5.0, shear_curve)
    joint_rules = Joints2020
    width_rule = staticmethod(clauses.width_rule_2020)
    stress_range = staticmethod(clauses.stress_range)

    @quiet
    def strut_interaction(
        self, s: SectionArray, steel: Material, axial: Array, about_x: Array, about_y: Array
    ) -> Limit | None:
        """Eq. 6.9.2.2.1-3, for a section with a plate that is not compact in flexure."""
        if self.is_linear(s):
            return None
        thin = (about_x > 0) & ~clauses.is_compact(s, steel, "x")
        thin |= (about_y > 0) & ~clauses.is_compact(s, steel, "y")
        total = linear(cite("6.9.2.2.1-3", "with a noncompact plate"), axial, about_x, about_y)
        demand = replace(total, value=np.where(thin, total.value, 0.0))
        return self.basis.limit(said("interaction"), demand, 1.0, recalled=True) if thin.any() else None


class Aashto1994(_Aashto):
    """The first edition. It has no torsional modes, so AISC's E4 guards against them."""

    articles: ClassVar = {
        **{name: article._replace(recalled=True) for name, article in _Aashto.articles.items()},
        "compression": Article(cite("6.9.4.1", "with Fe of AISC 360 {clause}"), 0.9, recalled=True),
    }
    shear_curve = shear.Curve(1.10, 1.38, 1.52)  # 6.10.7.3.3a
    web_rule = shear.WebRule("6.10.7", 5.0, shear_curve)
    joint_rules = Joints1994

    def column(self, s: SectionArray, steel: Material, held: Restraint) -> Working:
        """An angle takes its least radius, or the later rule for one loaded leg if that is worse."""
        strength = super().column(s, steel, held)
        if s.family != "L":
            return strength
        return lesser(strength, self.concentric_angle(s, steel, _as_strut(s, held)))

    def squeezed(self, s: SectionArray, steel: Material, fe: Working) -> Working:
        return compression.on_gross_area(s, clauses.column_curve_1994(steel, fe))

    def plate_limits(self, s: SectionArray, steel: Material, pushed: Mask) -> list[Limit]:
        slender = plate_limit(self.basis, s, steel, pushed, "6.9.4.2", clauses.most_slender_1994)
        return super().plate_limits(s, steel, pushed) + slender

    @staticmethod
    def stress_range(category: str, cycles: float | None) -> Working:
        return clauses.stress_range(category, cycles, first_edition=True)


def _as_strut(s: SectionArray, held: Restraint) -> Restraint:
    if s.family != "L":
        return held
    return replace(held, lx=without_k(held.lx, held), ly=without_k(held.ly, held), k=1.0, box_truss=False)


def _von_mises(nominal: Working) -> Working:
    """This code's shear yield stress is 0.58·Fy, where AISC's is 0.6·Fy."""
    return nominal.feeds("Vn", "{}", "0.58/0.6·Vn", 0.58 / 0.6 * nominal.value)
