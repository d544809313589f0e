"""Bolts, plates and welds, AISC 360-16 D3 and chapter J."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from math import sqrt
from typing import ClassVar

import numpy as np

from sizer.arrays import Numbers
from sizer.codes import bolts
from sizer.codes.aisc360.buckling import flexural
from sizer.codes.aisc360.compression import column_curve
from sizer.codes.citation import cite, said
from sizer.codes.joint_protocol import Bolt, Spacing
from sizer.codes.working import Article, Basis, Working, either, lesser, quiet, refusal, rule, spread
from sizer.errors import InputError, listed, suggest
from sizer.messages import Message
from sizer.model import Limit, Material, Strength
from sizer.units import Quantity

# Table J3.2: Fnt, and Fnv with the threads in and out of the shear plane.
_STRESSES = {"A307": (310.0, 186.0, 186.0), "A325": (620.0, 372.0, 469.0), "A490": (780.0, 469.0, 579.0)}


@dataclass(frozen=True)
class AiscJoints:
    """Other codes start from these rules, with their own articles and the formulas in which they differ."""

    basis: Basis

    slip_at_service = False
    least_bolt = 12.0
    least_gusset = 0.0
    recalled_details: ClassVar[tuple[str, ...]] = (Message("least pitch of bolts"),)
    friction: ClassVar[Mapping[str, float]] = {"A": 0.30, "B": 0.50}
    slip_phi: ClassVar[Mapping[str, float]] = {"standard": 1.0, "oversize": 0.85, "long-slot": 0.70}
    before_2015 = False  # when large A325 bolts had less pretension
    shear_share = 0.6  # of a strength in tension
    most_net_share = 1.0  # An/Ag of a plate with holes
    long_joint = 950, 0.833  # beyond this length a bolt keeps this share, Table J3.2, note b
    held_plate_k = 0.65  # of a plate that cannot sway, AISC Manual, part 9
    strip_yields_to = 25.0  # the Lc/r up to which a plate takes Fy, Eq. J4-6; beyond it, `strip_curve`
    strip_curve = staticmethod(column_curve)
    articles: ClassVar[Mapping[str, Article]] = {
        "bolt-shear": Article(cite("J3.6", "bolt shear"), 0.75),
        "bolt-tension": Article(cite(listed(["J3.6", "J3.7"]), "bolt tension"), 0.75),
        "bearing": Article("J3.10, {}", 0.75),
        "slip": Article(cite("J3.8", "slip{clause}")),
        "tension-rupture": Article(cite("D2(b)", "rupture"), 0.75),
        "plate-yield": Article(cite("J4.1(a)", "yielding"), 0.9),
        "plate-rupture": Article(cite("J4.1(b)", "rupture"), 0.75),
        "plate-shear-yield": Article(cite("J4.2(a)", "shear yielding"), 1.0),
        "plate-shear-rupture": Article(cite("J4.2(b)", "shear rupture"), 0.75),
        "plate-bending": Article(cite("J4.5", "flexural yielding"), 0.9),
        "plate-buckling": Article("J4.4, {}", 0.9, recalled=True),
        "block-shear": Article(cite("J4.3", "block shear"), 0.75),
        "weld": Article(cite("J2.4", "fillet weld"), 0.75, recalled=True),
        "concrete-bearing": Article(cite("J8", "bearing on concrete"), 0.65),
    }

    def rated(
        self, name: str, nominal: Working, quantity: Quantity = "force", article: Article | None = None
    ) -> Strength:
        clause, phi, recalled = article or self.articles[name]
        cited = nominal.cited(clause) if self.basis.shows_working else nominal
        return self.basis.strength(name, cited, phi, quantity, recalled)

    @cached_property
    def figures_only(self) -> "AiscJoints":
        return replace(self, basis=replace(self.basis, shows_working=False))

    def hole(self, bolt: Bolt) -> float:
        return bolts.nominal_hole(bolt)

    def net_hole(self, bolt: Bolt) -> float:
        return self.hole(bolt) + bolts.damage_allowance(bolt)

    def spacing(self, bolt: Bolt, thinnest: Numbers) -> Spacing:
        """J3.3 to J3.5, for painted steel. The clear distance between holes is at least d."""
        return Spacing(
            max(8 * bolt.diameter / 3, self.hole(bolt) + bolt.diameter),
            np.minimum(24 * thinnest, 305.0),
            bolts.least_edge(bolt),
            np.minimum(12 * thinnest, 150.0),
            said("{standard} J3.3 to J3.5", standard=self.basis.standard),
        )

    def stresses(self, bolt: Bolt) -> tuple[float, float]:
        """Fnt and Fnv."""
        like, share = bolts.find_grade(bolt.grade)
        tension, threaded, plain = _STRESSES[like]
        return share * tension, share * (threaded if bolt.threads_in_plane else plain)

    def filled(self, filler: Numbers) -> Numbers:
        """J5.2(a)."""
        return np.clip(1 - 0.0154 * (filler - 6), 0.85, 1.0)

    def bolt_shear(
        self, bolt: Bolt, planes: int, joint_length: Numbers = 0.0, filler: Numbers = 0.0
    ) -> Strength:
        """Eq. J3-1. βl is for a long joint and βf for a filler."""
        fnv, area = self.stresses(bolt)[1], bolts.shank_area(bolt)
        longest, kept = self.long_joint
        long, filled = np.where(joint_length > longest, kept, 1.0), self.filled(filler)
        value = fnv * area * planes * long * filled
        nominal = rule("", "Fnv·Ab·ns·βl·βf", value, Fnv=fnv, Ab=area, ns=planes, βl=long, βf=filled)
        return self.rated(said("bolt-shear"), nominal, article=self.shear_article(bolt))

    def shear_article(self, bolt: Bolt) -> Article:
        return self.articles["bolt-shear"]

    def bolt_tension(self, bolt: Bolt, shear: Numbers = 0.0) -> Strength:
        """Eqs. J3-2 and J3-3."""
        (fnt, fnv), area = self.stresses(bolt), bolts.shank_area(bolt)
        frv = np.abs(shear) / area
        used = frv / (self.basis.share(self.articles["bolt-shear"].phi) * fnv)
        share = "frv/(φ·Fnv)" if self.basis.method == "lrfd" else "Ω·frv/Fnv"
        value = np.clip(1.3 - used, 0, 1) * fnt * area
        formula = f"min(max(1.3 − {share}, 0), 1)·Fnt·Ab"
        return self.rated(said("bolt-tension"), rule("", formula, value, Fnt=fnt, Fnv=fnv, frv=frv, Ab=area))

    def bearing(self, bolt: Bolt, thickness: Numbers, steel: Material, clear: Numbers) -> Strength:
        """Eqs. J3-6a and J3-6c, where deformation of the hole matters; J3-6e and J3-6f for long slots."""
        k = 1.0 if bolt.hole == "long-slot" else 1.2
        d, lc, ply = bolt.diameter, np.maximum(clear, 0.0), thickness * steel.fu
        crushing = rule(said("bearing"), f"{2 * k}·d·t·Fu", 2 * k * d * ply, d=d, t=thickness, Fu=steel.fu)
        tearing = rule(said("tear-out"), f"{k}·lc·t·Fu", k * lc * ply, lc=lc, t=thickness, Fu=steel.fu)
        return self.rated(said("bearing"), spread(lesser(crushing, tearing), tearing.value))

    def slip(
        self, bolt: Bolt, planes: int, surface: str = "A", fillers: int = 0, tension: Numbers = 0.0
    ) -> Strength:
        if (mu := self.friction.get(surface.upper())) is None:
            hint = suggest(surface, self.friction)
            raise InputError(f"{self.basis.standard} has no faying surface of class '{surface}'. {hint}")
        if not (clamp := bolts.pretension(bolt, self.before_2015)):
            loose = refusal(said(": {grade} bolts cannot be pretensioned", grade=bolt.grade))
            return self.rated(said("slip"), spread(loose, tension))
        return self.clamped(bolt, planes, mu, clamp, fillers, np.maximum(tension, 0.0))

    def clamped(
        self, bolt: Bolt, planes: int, mu: float, clamp: float, fillers: int, pull: Numbers
    ) -> Strength:
        """Eqs. J3-4 and J3-5."""
        hf, pull = 0.85 if fillers > 1 else 1.0, pull * (1.5 if self.basis.method == "asd" else 1.0)
        value = mu * hf * planes * np.maximum(1.13 * clamp - pull, 0)
        formula = "μ·hf·ns·max(Du·Tb − Tu, 0)"
        nominal = rule("", formula, value, μ=mu, hf=hf, ns=planes, Du=1.13, Tb=clamp, Tu=pull)
        article = self.articles["slip"]._replace(phi=self.slip_phi[bolt.hole])
        return self.rated(said("slip"), nominal, article=article)

    @quiet
    def shear_lag(self, eccentricity: Numbers, length: Numbers, tabulated: Numbers = 0.0) -> Numbers:
        """Table D3.1, case 2."""
        lag = np.where(eccentricity == 0, 1.0, 1 - np.divide(np.abs(eccentricity), length))
        return np.clip(np.fmax(lag, tabulated), 0.0, 1.0)

    def member_rupture(self, steel: Material, net_area: Numbers, lag: Numbers) -> Strength:
        """Eqs. D2-2 and D3-1."""
        net = np.maximum(net_area, 0.0)
        nominal = rule("", "Fu·U·An", steel.fu * lag * net, Fu=steel.fu, U=lag, An=net)
        return self.rated(said("tension-rupture"), nominal)

    def hole_limit(self, gross_area: Numbers, net_area: Numbers) -> Limit | None:
        return None

    def plate_yield(self, steel: Material, gross_area: Numbers) -> Strength:
        """Eq. J4-1."""
        nominal = rule("", "Fy·Ag", steel.fy * gross_area, Fy=steel.fy, Ag=gross_area)
        return self.rated(said("plate-yield"), nominal)

    def plate_rupture(self, steel: Material, gross_area: Numbers, net_area: Numbers) -> Strength:
        """Eq. J4-2."""
        most = np.where(net_area < gross_area, self.most_net_share, 1.0) * gross_area
        area = np.clip(net_area, 0.0, most)
        return self.rated(said("plate-rupture"), rule("", "Fu·Ae", steel.fu * area, Fu=steel.fu, Ae=area))

    def plate_shear_yield(self, steel: Material, gross_area: Numbers, gusset: bool = False) -> Strength:
        """Eq. J4-3."""
        k = self.shear_share
        nominal = rule("", f"{k}·Fy·Agv", k * steel.fy * gross_area, Fy=steel.fy, Agv=gross_area)
        return self.gusset_shear(nominal) if gusset else self.rated(said("plate-shear-yield"), nominal)

    def gusset_shear(self, nominal: Working) -> Strength:
        return self.rated(said("plate-shear-yield"), nominal)

    def plate_shear_rupture(self, steel: Material, net_area: Numbers) -> Strength:
        """Eq. J4-4."""
        k, net = self.shear_share, np.maximum(net_area, 0.0)
        nominal = rule("", f"{k}·Fu·Anv", k * steel.fu * net, Fu=steel.fu, Anv=net)
        return self.rated(said("plate-shear-rupture"), nominal)

    def plate_bending(self, steel: Material, plastic_modulus: Numbers) -> Strength:
        """Eq. F11-1."""
        nominal = rule("", "Fy·Z", steel.fy * plastic_modulus, Fy=steel.fy, Z=plastic_modulus)
        return self.rated(said("plate-bending"), nominal, "moment")

    @quiet
    def plate_buckling(
        self, steel: Material, width: Numbers, thickness: Numbers, length: Numbers, sways: bool
    ) -> Strength:
        """A plate that sways has K = 1.2, AISC Manual, part 9."""
        k, span = 1.2 if sways else self.held_plate_k, np.maximum(length, 0.0)
        value = k * span * sqrt(12) / thickness
        ratio = rule(said("buckling"), "K·l·√(12)/t", value, K=k, l=span, t=thickness)
        stocky = rule(said("yielding in compression"), "Fy", steel.fy, Fy=steel.fy)
        buckled = self.strip_curve(steel, flexural(steel, ratio, "{}"))
        stress, area = either(ratio.value <= self.strip_yields_to, stocky, buckled), width * thickness
        nominal = stress.feeds("Fcr", "{}", "Fcr·Ag", stress.value * area, Ag=area)
        return self.rated(said("plate-buckling"), spread(nominal, ratio.value))

    def free_edge(self, steel: Material, length: Numbers, thickness: Numbers) -> Limit | None:
        return None

    def block_shear(
        self,
        steel: Material,
        shear_gross: Numbers,
        shear_net: Numbers,
        tension_gross: Numbers,
        tension_net: Numbers,
        ubs: float = 1.0,
    ) -> Strength:
        anv, ant = np.maximum(shear_net, 0.0), np.maximum(tension_net, 0.0)
        return self.rated(said("block-shear"), self.block(steel, shear_gross, anv, tension_gross, ant, ubs))

    def block(
        self, steel: Material, agv: Numbers, anv: Numbers, agt: Numbers, ant: Numbers, ubs: float
    ) -> Working:
        """Eq. J4-5."""
        k, fy, fu = self.shear_share, steel.fy, steel.fu
        value = k * np.minimum(fu * anv, fy * agv) + ubs * fu * ant
        formula = f"{k}·min(Fu·Anv, Fy·Agv) + Ubs·Fu·Ant"
        return rule("", formula, value, Fu=fu, Fy=fy, Anv=anv, Agv=agv, Ant=ant, Ubs=ubs)

    @quiet
    def fillet_weld(
        self, size: Numbers, length: Numbers, electrode: float, end_loaded: bool = True
    ) -> Strength:
        """Eq. J2-4, on the effective size and length of J2.2b."""
        leg, counted = np.minimum(size, length / 4), length
        if end_loaded:
            sizes = np.divide(length, size)
            counted = np.where(sizes > 300, 180 * size, length * np.minimum(1.2 - 0.002 * sizes, 1))
        value = 0.6 * electrode * leg / sqrt(2) * counted
        nominal = rule("", "0.6·FEXX·w/√(2)·l", value, FEXX=electrode, w=leg, l=counted)
        return self.rated(said("weld"), nominal)

    def fillet_sizes(self, thinner: Numbers, edge: Numbers) -> tuple[Numbers, Numbers]:
        """Table J2.4 and J2.2b."""
        least = np.select([thinner <= 6, thinner <= 13, thinner <= 19], [3.0, 5.0, 6.0], 8.0)
        return least[()], np.where(edge < 6, edge, edge - 2.0)[()]

    def concrete_bearing(self, fc: float, confinement: Numbers) -> Strength:
        """Eq. J8-2."""
        value = 0.85 * fc * np.minimum(confinement, 2.0)
        nominal = rule("", "0.85·fc·min(confinement, 2)", value, fc=fc, confinement=confinement)
        return self.rated(said("concrete-bearing"), nominal, "stress")

    def design_force(self, force: Numbers, member_strength: Numbers, secondary: bool) -> Numbers:
        return force
