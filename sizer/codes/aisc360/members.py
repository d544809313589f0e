"""AISC 360-16 for members. Other codes start from it, and replace the clauses in which they differ."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import ClassVar, NamedTuple

import numpy as np

from sizer.arrays import Array, Mask, Numbers
from sizer.codes.aisc360 import buckling, compression, fatigue, shear
from sizer.codes.aisc360.defaults import Defaults
from sizer.codes.aisc360.families import CLAUSES, Clauses
from sizer.codes.aisc360.flexure.angles import eccentric_strut
from sizer.codes.aisc360.flexure.common import Beam
from sizer.codes.aisc360.flexure.elastic import by_stress
from sizer.codes.aisc360.joints import AiscJoints
from sizer.codes.aisc360.shear import CV1, CV2, WebRule
from sizer.codes.aisc360.stability import H1_1A, H1_1B
from sizer.codes.citation import cite, said
from sizer.codes.interaction import linear
from sizer.codes.protocol import Axis, Restraint
from sizer.codes.slenderness import PAIRS, Bound, least_radius, member_ratio, part_ratio, tie_ratio, tightest
from sizer.codes.working import UNKNOWN, Article, Basis, Working, either, lesser, no_rule, quiet, rule, spread
from sizer.messages import Message, joined
from sizer.model import Limit, Material, Strength
from sizer.sections import SectionArray
from sizer.units import Quantity

_BY_FIGURES = Message(
    "Sections given by area and radii alone are checked for yield, rupture and flexural buckling only: not "
    "for torsional or local buckling, bending or shear."
)
_NO_RADII = Message(
    "A section without radii of gyration can carry no compression, and its slenderness is not checked."
)
_ONE_LEG = Message(
    "A single angle that is loaded through one leg is taken to have the same leg welded, or held by two "
    "bolts or more, at both ends, with its neighbours on the same side of the gusset."
)
_STITCHES = Message(
    "The strength of the stitches, battens or lacing of double angles and double channels is not checked, "
    "only their spacing."
)
_STRUT_ENDS = Message("A strut's ends must be welded or pretensioned.")


class Detailing(NamedTuple):
    """Where a standard limits a/ri of a pair, and how its limits on slenderness stand."""

    part_of_strut: str
    part_of_tie: str
    mandatory: bool = False  # else all but `part_of_strut` is advice
    recalled: bool = False


@dataclass(frozen=True)
class Aisc360(Defaults):
    """ANSI/AISC 360-16, which SNI 1729:2020 adopts."""

    basis: Basis

    articles: ClassVar[Mapping[str, Article]] = {
        "tension-yield": Article(cite("D2(a)", "yielding"), 0.9),
        "compression": Article("{}", 0.9),
        "flexure": Article("{}", 0.9),
        "shear": Article("{}", 0.9),
        "interaction": Article("{}"),
        "fatigue": Article("{}"),
    }
    families: ClassVar[Mapping[str, Clauses]] = CLAUSES
    linear_families: ClassVar[tuple[str, ...]] = ()  # those that an edition denies H1, plastic or not
    joint_rules: ClassVar[type[AiscJoints]] = AiscJoints
    web_rule = WebRule("G2.1", 5.34, CV1, favours_rolled=True)
    shear_curve = CV2  # of the other plates
    detailing_rules = Detailing(
        cite("E6.2", "at most 3/4 of {ratio}", ratio="Lc/r"), cite("D4", "advice for ties")
    )
    width_rule = staticmethod(compression.width_rule)
    pair_ratio = staticmethod(buckling.built_up_ratio)
    stress_range = staticmethod(fatigue.stress_range)

    def rated(
        self, name: str, article: Article, s: SectionArray, nominal: Working, quantity: Quantity = "force"
    ) -> Strength:
        """The available strength of each section."""
        clause, phi, recalled = article
        return self.basis.strength(name, spread(nominal, s.area).cited(clause), phi, quantity, recalled)

    @property
    def title(self) -> str:
        return f"{self.basis.standard} {self.basis.method.upper()}"

    @property
    def force_level(self) -> float:
        return 1.6 if self.basis.method == "asd" else 1.0

    @property
    def joints(self) -> AiscJoints:
        return self.joint_rules(self.basis)

    @quiet
    def tension(self, s: SectionArray, steel: Material, net_ratio: Numbers | None) -> list[Strength]:
        """Eqs. D2-1 and D2-2."""
        nominal = rule("", "Fy·Ag", steel.fy * s.area, Fy=steel.fy, Ag=s.area)
        gross = self.rated(said("tension-yield"), self.articles["tension-yield"], s, nominal)
        if net_ratio is None:
            return [gross]
        area = net_ratio * s.area
        net = rule("", "Fu·Ae; Ae = c·Ag", steel.fu * area, Fu=steel.fu, Ae=area, c=net_ratio, Ag=s.area)
        return [gross, self.joints.rated(said("tension-rupture"), net)]

    @quiet
    def compression(self, s: SectionArray, steel: Material, held: Restraint) -> Strength:
        if s.family not in self.families:
            return no_rule(said("compression"), "force")
        return self.rated(said("compression"), self.articles["compression"], s, self.column(s, steel, held))

    def column(self, s: SectionArray, steel: Material, held: Restraint) -> Working:
        """Pn, chapter E."""
        if s.family != "L":
            fe = self.families[s.family].buckling(s, steel, held, self.ratio_about_y(s, held))
            return self.squeezed(s, steel, fe)
        if held.connected_leg == "both":
            return self.concentric_angle(s, steel, held)
        ratio = buckling.angle_ratio(s, held)
        fe = self.with_angle_twist(s, steel, held, buckling.flexural(steel, ratio, "{}"))
        simple = self.squeezed(s, steel, fe)
        if np.all(within := buckling.within_e5(s, ratio)):
            return simple
        beam = Beam(s, steel, replace(held, unbraced=np.maximum(held.lx, held.ly)), "x", True, 1.0)
        return lesser(simple, eccentric_strut(beam, self.concentric_angle(s, steel, held).value), ~within)

    def concentric_angle(self, s: SectionArray, steel: Material, held: Restraint) -> Working:
        fe = buckling.flexural(steel, member_ratio(s, held.lx, held.ly))
        return self.squeezed(s, steel, self.with_angle_twist(s, steel, held, fe))

    def with_angle_twist(self, s: SectionArray, steel: Material, held: Restraint, fe: Working) -> Working:
        thin = np.maximum(s.h, s.b) / s.tw > self.twisting_leg(steel)
        return lesser(fe, buckling.unsymmetric(s, steel, held), thin) if np.any(thin) else fe

    def twisting_leg(self, steel: Material) -> float:
        """The b/t above which E4 applies to a single angle."""
        return 0.71 * compression.root(steel)

    def ratio_about_y(self, s: SectionArray, held: Restraint) -> Working:
        return self.pair_ratio(s, held) if s.family in PAIRS else buckling.axis_ratio(s, held, "y")

    def squeezed(self, s: SectionArray, steel: Material, fe: Working) -> Working:
        """Pn at this elastic buckling stress."""
        return compression.on_effective_area(s, steel, compression.column_curve(steel, fe), self.width_rule)

    @quiet
    def detailing(
        self, s: SectionArray, steel: Material, held: Restraint, pulled: Mask, pushed: Mask, advice: bool
    ) -> list[Limit]:
        rules, limits = self.detailing_rules, []
        if advised := advice or rules.mandatory:
            bounds = self.slenderness(s, held, pulled & (s.family != "ROD"), pushed)
            limits.append(tightest(self.basis, said("slenderness"), bounds, rules.recalled))
        if s.family in PAIRS:
            strut = Bound(part_ratio(s, held, rules.part_of_strut), self.part_limit(s, held), pushed)
            tie = Bound(part_ratio(s, held, rules.part_of_tie), self.tie_limit(held), pulled & advised)
            limits.append(tightest(self.basis, said("stitch-spacing"), [strut, tie], rules.recalled))
        return limits + self.plate_limits(s, steel, pushed)

    def slenderness(self, s: SectionArray, held: Restraint, tied: Mask, pushed: Mask) -> list[Bound]:
        """D1 and E2."""
        strut = buckling.strut_ratio(s, held).cited(cite("E2", "advice for struts, {clause}"))
        tie = tie_ratio(s, held, held.length).cited(cite("D1", "advice for ties, {clause}"))
        return [Bound(strut, 200.0, pushed), Bound(tie, self.tie_limit(held), tied)]

    def plate_limits(self, s: SectionArray, steel: Material, pushed: Mask) -> list[Limit]:
        return []

    def tie_limit(self, held: Restraint) -> float:
        """The largest L/r in tension, of a member and of a part between stitches."""
        return 300.0

    def part_limit(self, s: SectionArray, held: Restraint) -> Array:
        """The largest a/ri in compression, E6.2."""
        return 0.75 * np.maximum(member_ratio(s, held.lx, held.ly).value, buckling.SHORTEST)

    @quiet
    def stitch_spacing(self, s: SectionArray, held: Restraint) -> Array:
        if s.family not in PAIRS:
            return np.full(len(s), np.inf)
        return s.r_part * np.minimum(self.part_limit(s, held), self.tie_limit(held))

    @quiet
    def flexure(
        self, s: SectionArray, steel: Material, held: Restraint, axis: Axis, sagging: bool, cb: Numbers
    ) -> Strength | None:
        if not ((clauses := self.families.get(s.family)) and clauses.flexure):
            return None
        beam = Beam(s, steel, held, axis, sagging, cb)
        # An unknown figure would make a limit state seem not to apply.
        moment = either(np.isnan(s.j + s.cw + steel.E + held.unbraced), UNKNOWN, self.moment(beam))
        article = self.articles["flexure"]
        if clauses.flexure[axis == "y"] is by_stress:
            article = article._replace(recalled=True)
        return self.rated(said("flexure-{axis}", axis=axis), article, s, moment, "moment")

    def moment(self, beam: Beam) -> Working:
        return self.families[beam.s.family].flexure[beam.axis == "y"](beam)

    @quiet
    def shear(self, s: SectionArray, steel: Material, held: Restraint, along: Axis) -> Strength | None:
        if not ((clauses := self.families.get(s.family)) and clauses.shear):
            return None
        article = self.articles["shear"]
        if along == "x" or s.family not in ("WF", "I", "C", "2C"):
            nominal = clauses.shear(s, steel, held, along, self.shear_curve)
            return self.rated(said("shear"), article, s, self.adopted_shear(nominal))
        if s.family == "WF" and self.web_rule.favours_rolled:
            stocky = compression.plate_ratio(s, "web") <= 2.24 * compression.root(steel)  # G2.1(a)
            article = article._replace(phi=np.where(stocky, 1.0, article.phi))
        return self.rated(said("shear"), article, s, self.web_shear(s, steel, held))

    def web_shear(self, s: SectionArray, steel: Material, held: Restraint) -> Working:
        """G2."""
        article, unstiffened, curve, _ = self.web_rule
        ratio, kv = compression.plate_ratio(s, "web"), shear.web_kv(s, held, unstiffened)
        return shear.panel(cite(article, "web shear"), steel, shear.web_area(s), ratio, kv, curve)

    def adopted_shear(self, nominal: Working) -> Working:
        """G3 to G6, as this code takes them over."""
        return nominal

    @quiet
    def interaction(self, s: SectionArray, axial: Array, about_x: Array, about_y: Array) -> Limit:
        """Eqs. H1-1a, H1-1b and H2-1."""
        ratios = {"axial": axial, "about_x": about_x, "about_y": about_y}
        bending = about_x + about_y
        if self.is_linear(s):
            total = linear("H2-1", axial, about_x, about_y)
        else:
            heavy = rule("H1-1a", "axial + 8/9·(about_x + about_y)", H1_1A.of(axial, bending), **ratios)
            light = rule("H1-1b", "axial/2 + about_x + about_y", H1_1B.of(axial, bending), **ratios)
            total = either(axial >= H1_1A.start, heavy, light)
        clause, _, recalled = self.articles["interaction"]
        return self.basis.limit(said("interaction"), total.cited(clause), 1.0, recalled=recalled)

    def is_linear(self, s: SectionArray) -> bool:
        clauses = self.families.get(s.family)
        return not (clauses and clauses.plastic) or s.family in self.linear_families

    @quiet
    def squash_load(self, s: SectionArray, steel: Material) -> Array:
        return steel.fy * compression.effective_area(s, steel, steel.fy, self.width_rule)

    def fatigue(self, category: str, cycles: float | None) -> Strength | None:
        clause, _, recalled = self.articles["fatigue"]
        allowed = self.stress_range(category, cycles).cited(clause)
        return self.basis.allowance(said("fatigue"), allowed, "stress", recalled)

    def not_checked(self, s: SectionArray, pushed: bool) -> list[str]:
        sentences: list[str] = []
        if s.family == "GENERAL":
            sentences.append(_BY_FIGURES)
        if np.isnan(least_radius(s)).any():
            sentences.append(_NO_RADII)
        if s.family == "L" and pushed:
            sentences.append(_ONE_LEG)
        if s.family in PAIRS:
            sentences.append(joined([_STITCHES, _STRUT_ENDS], " ") if pushed else _STITCHES)
        return sentences
