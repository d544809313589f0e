"""AISC 360-16 for members. Other codes start from it, and replace the clauses in which they differ."""

from dataclasses import dataclass

import numpy as np

from sizer.arrays import Array, Mask, Numbers
from sizer.codes.aisc360 import buckling, compression
from sizer.codes.aisc360.joints import AiscJoints
from sizer.codes.joint_protocol import JointRules
from sizer.codes.protocol import Axis, Restraint
from sizer.codes.slenderness import (
    PAIRS,
    SYMMETRIC,
    Bound,
    least_radius,
    member_ratio,
    part_ratio,
    tie_ratio,
    tightest,
)
from sizer.codes.working import Basis, Working, either, lesser, quiet, refusal, rule, spread
from sizer.model import Limit, Material, Strength
from sizer.sections import SectionArray


def is_known(s: SectionArray) -> bool:
    return s.family == "L" or s.family in SYMMETRIC


@dataclass(frozen=True)
class Aisc360:
    """ANSI/AISC 360-16, which SNI 1729:2020 adopts."""

    basis: Basis

    @property
    def title(self) -> str:
        return f"{self.basis.standard} {self.basis.method.upper()}"

    @property
    def force_level(self) -> float:
        return 1.6 if self.basis.method == "asd" else 1.0

    @property
    def joints(self) -> JointRules:
        return AiscJoints(self.basis)

    @quiet
    def tension(self, s: SectionArray, steel: Material, net_ratio: Numbers | None) -> list[Strength]:
        gross = self.tension_yield(rule("", "Fy·Ag", steel.fy * s.area, Fy=steel.fy, Ag=s.area))
        if net_ratio is None:
            return [gross]
        return [gross, self.joints.member_rupture(steel, net_ratio * s.area, 1.0)]

    def tension_yield(self, nominal: Working) -> Strength:
        """Eq. D2-1."""
        return self.basis.strength("tension-yield", nominal.cited("D2(a), yielding"), 0.9)

    @quiet
    def compression(self, s: SectionArray, steel: Material, held: Restraint) -> Strength:
        return self.basis.strength("compression", spread(self.column(s, steel, held), s.area), 0.9)

    def column(self, s: SectionArray, steel: Material, held: Restraint) -> Working:
        """Pn, chapter E."""
        if s.family != "L":
            about_y = self.pair_ratio(s, held) if s.family in PAIRS else buckling.axis_ratio(s, held, "y")
            return self.squeezed(s, steel, buckling.elastic_stress(s, steel, held, about_y))
        if held.connected_leg == "both":
            return self.concentric_angle(s, steel, held)
        ratio = buckling.angle_ratio(s, held)
        fe = self.with_angle_twist(s, steel, held, buckling.flexural(steel, ratio, "{}"))
        simple = self.squeezed(s, steel, fe)
        if np.all(within := buckling.within_e5(s, ratio)):
            return simple
        return either(within, simple, refusal("E5 does not cover this angle"))

    def concentric_angle(self, s: SectionArray, steel: Material, held: Restraint) -> Working:
        fe = buckling.flexural(steel, member_ratio(s, held.lx, held.ly))
        return self.squeezed(s, steel, self.with_angle_twist(s, steel, held, fe))

    def with_angle_twist(self, s: SectionArray, steel: Material, held: Restraint, fe: Working) -> Working:
        thin = np.maximum(s.h, s.b) / s.tw > self.twisting_leg(steel)
        return lesser(fe, buckling.unsymmetric(s, steel, held), thin) if np.any(thin) else fe

    def twisting_leg(self, steel: Material) -> float:
        """The b/t above which E4 applies to a single angle."""
        return 0.71 * compression.root(steel)

    def pair_ratio(self, s: SectionArray, held: Restraint) -> Working:
        return buckling.built_up_ratio(s, held)

    def squeezed(self, s: SectionArray, steel: Material, fe: Working) -> Working:
        """Pn at this elastic buckling stress."""
        return compression.on_effective_area(s, steel, compression.column_curve(steel, fe))

    @quiet
    def detailing(
        self, s: SectionArray, steel: Material, held: Restraint, pulled: Mask, pushed: Mask, advice: bool
    ) -> list[Limit]:
        limits = []
        if advice:
            tie = tie_ratio(s, held, held.length).cited("D1, advice for ties, {}")
            strut = buckling.strut_ratio(s, held).cited("E2, advice for struts, {}")
            bounds = [Bound(strut, 200.0, pushed), Bound(tie, 300.0, pulled & (s.family != "ROD"))]
            limits.append(tightest(self.basis, "slenderness", bounds))
        if s.family in PAIRS:
            bounds = [
                Bound(part_ratio(s, held, "E6.2, at most 3/4 of Lc/r"), self.part_limit(s, held), pushed),
                Bound(part_ratio(s, held, "D4, advice for ties"), 300.0, pulled & advice),
            ]
            limits.append(tightest(self.basis, "stitch-spacing", bounds))
        return limits

    def part_limit(self, s: SectionArray, held: Restraint) -> Array:
        """The largest a/ri in compression, E6.2."""
        return 0.75 * np.maximum(member_ratio(s, held.lx, held.ly).value, buckling.SHORTEST)

    @quiet
    def stitch_spacing(self, s: SectionArray, held: Restraint) -> Array:
        if s.family not in PAIRS:
            return np.full(len(s), np.inf)
        return s.r_part * np.minimum(self.part_limit(s, held), 300.0)

    def flexure(
        self, s: SectionArray, steel: Material, held: Restraint, axis: Axis, sagging: bool, cb: Numbers
    ) -> Strength | None:
        return None

    def shear(self, s: SectionArray, steel: Material, held: Restraint, along: Axis) -> Strength | None:
        return None

    @quiet
    def interaction(self, s: SectionArray, axial: Array, about_x: Array, about_y: Array) -> Limit:
        return self.basis.limit("interaction", rule("H2", "", axial + about_x + about_y), 1.0)

    @quiet
    def squash_load(self, s: SectionArray, steel: Material) -> Array:
        return steel.fy * compression.effective_area(s, steel, steel.fy)

    def fatigue(self, category: str, cycles: float | None) -> Strength | None:
        return None

    def not_checked(self, s: SectionArray, pushed: bool) -> list[str]:
        sentences = []
        if not is_known(s):
            which = "given by area and radii alone" if s.family == "GENERAL" else f"of the family {s.family}"
            sentences.append(
                f"Sections {which} are checked for yield, rupture and flexural buckling only: not for "
                "torsional or local buckling, bending or shear."
            )
        if np.isnan(least_radius(s)).any():
            sentences.append(
                "A section without radii of gyration can carry no compression, and its slenderness is "
                "not checked."
            )
        if s.family == "L" and pushed:
            sentences.append(
                "A single angle that is loaded through one leg is taken to have the same leg welded, or held "
                "by two bolts or more, at both ends, with its neighbours on the same side of the gusset."
            )
        if s.family in PAIRS:
            sentences.append(
                "The strength of the stitches, battens or lacing of double angles and double channels is not "
                "checked, only their spacing. A strut's ends must be welded or pretensioned."
            )
        return sentences
