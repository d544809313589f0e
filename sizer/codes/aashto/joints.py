"""AASHTO LRFD 6.13 and 6.14.2.8: bolts, splices and gusset plates. Holes are taken as drilled (Rp = 1)."""

from typing import ClassVar

import numpy as np

from sizer.arrays import Numbers
from sizer.codes import bolts
from sizer.codes.aashto.clauses import LEAST_THICKNESS, column_curve_1994
from sizer.codes.aisc360 import AiscJoints
from sizer.codes.aisc360.compression import root
from sizer.codes.citation import branching, cite, completed_by, said
from sizer.codes.endurance import FatigueDetails
from sizer.codes.joint_protocol import Bolt, Spacing
from sizer.codes.working import Article, Working, either, rule
from sizer.errors import listed
from sizer.messages import Message
from sizer.model import Limit, Material, Strength

_TENSILE = {"A307": 414.0, "A325": 830.0, "A490": 1035.0}
_HOLE_FACTOR = {"standard": 1.0, "oversize": 0.85, "long-slot": 0.60}


class Joints2020(AiscJoints):
    slip_at_service = True
    least_bolt = 16.0
    least_gusset = 9.5
    recalled_details = (
        Message("spacing of bolts"),
        Message("least bolt and gusset"),
        Message("least strength of a joint"),
    )
    friction: ClassVar = {"A": 0.30, "B": 0.50, "C": 0.30, "D": 0.45}
    # Table 6.6.1.2.3-1.
    fatigue_details = FatigueDetails(25.0, 25.0, "E", ("L", "2L", "T"))
    shear_share = 0.58
    most_net_share = 0.85
    long_joint = 965, 0.83
    held_plate_k = 0.5  # it was fitted to pairs of gussets, so a plate that sways alone keeps 1.2
    strip_yields_to = -np.inf  # the column curve holds from the start
    # Fnv/Fub with the threads in and out of the shear plane.
    shear_ratios = (0.45, 0.56)
    plain_bolt_phi = 0.75  # A307 in shear
    articles: ClassVar = {
        "bolt-shear": Article(cite("6.13.2.7", "bolt shear"), 0.8),
        "bolt-tension": Article(cite(listed(["6.13.2.10", "6.13.2.11"]), "bolt tension"), 0.8, True),
        "bearing": Article("6.13.2.9, {}", 0.8),
        "slip": Article(cite("6.13.2.8", "slip{clause}"), 1.0, True),
        "tension-rupture": Article(cite("6.8.2.1", "fracture"), 0.8, True),
        "plate-yield": Article(cite("6.13.5.2", "yielding"), 0.95),
        "plate-rupture": Article(cite("6.13.5.2", "fracture"), 0.8),
        "plate-shear-yield": Article(cite("6.13.5.3", "shear yielding"), 1.0),
        "plate-shear-rupture": Article(cite("6.13.5.3", "shear rupture"), 0.8),
        "plate-bending": Article(
            cite(completed_by("6.5.4.2", "AISC 360 F11"), "flexural yielding"), 1.0, True
        ),
        "plate-buckling": Article("6.14.2.8.4, {}", 0.75, True),
        "block-shear": Article(cite("6.13.4", "block shear"), 0.8),
        "weld": Article(cite("6.13.3.2.4", "fillet weld"), 0.8, True),
        "concrete-bearing": Article(cite("5.6.5", "bearing on concrete"), 0.7, True),
    }

    def net_hole(self, bolt: Bolt) -> float:
        """6.8.3."""
        return self.hole(bolt)

    def spacing(self, bolt: Bolt, thinnest: Numbers) -> Spacing:
        """With the pitch for sealing, and rolled or gas-cut edges."""
        return Spacing(
            max(3 * bolt.diameter, self.hole(bolt) + bolt.diameter),
            np.minimum(100 + 4 * thinnest, 175.0),
            bolts.least_edge(bolt),
            np.minimum(8 * thinnest, 125.0),
            f"{self.basis.standard} 6.13.2.6",
        )

    def tensile_strength(self, bolt: Bolt) -> float:
        like, share = bolts.find_grade(bolt.grade)
        return share * _TENSILE[like]

    def stresses(self, bolt: Bolt) -> tuple[float, float]:
        """The threads of an A307 bolt always count as in the shear plane."""
        fub, threaded = self.tensile_strength(bolt), bolt.threads_in_plane or _is_plain(bolt)
        return 0.76 * fub, self.shear_ratios[0 if threaded else 1] * fub

    def shear_article(self, bolt: Bolt) -> Article:
        article = self.articles["bolt-shear"]
        return article._replace(phi=self.plain_bolt_phi, recalled=True) if _is_plain(bolt) else article

    def filled(self, filler: Numbers) -> Numbers:
        """Eq. 6.13.6.1.4-1, with γ against the thinnest plate that the code allows."""
        gamma = np.where(filler >= 6, filler / LEAST_THICKNESS, 0.0)
        return (1 + gamma) / (1 + 2 * gamma)

    def bolt_tension(self, bolt: Bolt, shear: Numbers = 0.0) -> Strength:
        """Eqs. 6.13.2.11-1 and -2."""
        (fnt, fnv), area = self.stresses(bolt), bolts.shank_area(bolt)
        vu, phi = np.abs(shear), self.shear_article(bolt).phi
        used = vu / (fnv * area)
        share = np.where(used > 0.33, np.sqrt(np.maximum(1 - (used / phi) ** 2, 0)), 1.0)
        formula = branching("Fnt·Ab·c; c = 1", "Vu/Vn ≤ 0.33", f"√(max(1 − (Vu/({phi}·Vn))², 0))")
        nominal = rule("", formula, fnt * area * share, Fnt=fnt, Ab=area, c=share, Vu=vu, Vn=fnv * area)
        return self.rated(said("bolt-tension"), nominal)

    def clamped(
        self, bolt: Bolt, planes: int, mu: float, clamp: float, fillers: int, pull: Numbers
    ) -> Strength:
        """Eqs. 6.13.2.8-1 and 6.13.2.11-3."""
        kh = _HOLE_FACTOR[bolt.hole]
        value = kh * mu * planes * np.maximum(clamp - pull, 0)
        formula = "Kh·Ks·ns·max(Tb − Tu, 0)"
        return self.rated(said("slip"), rule("", formula, value, Kh=kh, Ks=mu, ns=planes, Tb=clamp, Tu=pull))

    def gusset_shear(self, nominal: Working) -> Strength:
        """Eq. 6.14.2.8.3-1."""
        reduced = nominal.feeds("Vn", "", "Ωg·Vn", 0.88 * nominal.value, Ωg=0.88)
        article = Article(cite("6.14.2.8.3", "shear yielding"), 0.8, True)
        return self.rated(said("plate-shear-yield"), reduced, article=article)

    def free_edge(self, steel: Material, length: Numbers, thickness: Numbers) -> Limit:
        edge = rule(cite("6.14.2.8", "unstiffened edge"), "l/t", length / thickness, l=length, t=thickness)
        return self.basis.limit(said("free-edge"), edge, 2.06 * root(steel))

    def fillet_sizes(self, thinner: Numbers, edge: Numbers) -> tuple[Numbers, Numbers]:
        """6.13.3.4."""
        least, most = super().fillet_sizes(thinner, edge)
        return np.maximum(least, np.where(np.maximum(thinner, edge) > 20, 8.0, 6.0))[()], most

    def design_force(self, force: Numbers, member_strength: Numbers, secondary: bool) -> Numbers:
        """6.13.1."""
        if secondary:
            return force
        return np.maximum(np.maximum(force, (force + member_strength) / 2), 0.75 * member_strength)


class Joints1994(Joints2020):
    """A gusset's shear keeps the later rule, which is the stricter."""

    least_gusset = LEAST_THICKNESS
    before_2015 = True
    fatigue_details = FatigueDetails(20.0, 20.0, "E")
    friction: ClassVar = {"A": 0.33, "B": 0.50, "C": 0.33}
    shear_ratios = (0.38, 0.48)
    plain_bolt_phi = 0.65
    long_joint = 1270, 0.8
    held_plate_k = AiscJoints.held_plate_k
    strip_curve = staticmethod(column_curve_1994)
    articles: ClassVar = {
        **{name: article._replace(recalled=True) for name, article in Joints2020.articles.items()},
        "plate-buckling": Article("6.9.4.1, {}", 0.9, True),
        "concrete-bearing": Article(cite("5.7.5", "bearing on concrete"), 0.7, True),
    }

    def net_hole(self, bolt: Bolt) -> float:
        """6.8.3."""
        return bolt.diameter + 3.2 if bolt.hole == "standard" else self.hole(bolt) + 1.6

    def tensile_strength(self, bolt: Bolt) -> float:
        """6.4.3.1: large A325 bolts were weaker."""
        like, share = bolts.find_grade(bolt.grade)
        return share * 725 if like == "A325" and bolt.diameter > 27 else super().tensile_strength(bolt)

    def block(
        self, steel: Material, agv: Numbers, anv: Numbers, agt: Numbers, ant: Numbers, ubs: float
    ) -> Working:
        """Eqs. 6.13.4-1 and -2, with the later Ubs."""
        k, fy, fu = self.shear_share, steel.fy, steel.fu
        terms = {"Fy": fy, "Fu": fu, "Agv": agv, "Anv": anv, "Agt": agt, "Ant": ant, "Ubs": ubs}
        torn = rule("", f"{k}·Fy·Agv + Ubs·Fu·Ant", k * fy * agv + ubs * fu * ant, **terms)
        sheared = rule("", f"{k}·Fu·Anv + Ubs·Fy·Agt", k * fu * anv + ubs * fy * agt, **terms)
        return either(ant >= k * anv, torn, sheared)


def _is_plain(bolt: Bolt) -> bool:
    return bolts.find_grade(bolt.grade).like == "A307"
