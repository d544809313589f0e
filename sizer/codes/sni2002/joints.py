"""SNI 03-1729-2002 chapters 10 and 13. What it lacks is taken from AISC 360, with this code's φ."""

from typing import ClassVar

import numpy as np

from sizer.arrays import Numbers
from sizer.codes import bolts
from sizer.codes.aisc360 import AiscJoints
from sizer.codes.citation import borrowed, cite, completed_by, said
from sizer.codes.joint_protocol import Bolt, Spacing
from sizer.codes.sni2002.clauses import column_curve
from sizer.codes.working import Article, rule
from sizer.errors import listed
from sizer.messages import Message
from sizer.model import Limit, Strength

# fub, and the f1 and f2 of 13.2.2.3.
_STRESSES = {"A307": (410.0, 410.0, 310.0), "A325": (825.0, 807.0, 621.0), "A490": (1035.0, 807.0, 621.0)}


class Sni2002Joints(AiscJoints):
    # 13.2.3 has one μ for all clean surfaces. A long slot is taken along the force, as its direction is not known.
    friction: ClassVar = {"A": 0.35, "B": 0.35}
    slip_phi: ClassVar = {**AiscJoints.slip_phi, "long-slot": 0.60}
    before_2015 = True
    most_net_share = 0.85
    strip_yields_to = -np.inf  # the column curve holds from the start
    strip_curve = staticmethod(column_curve)
    recalled_details = Message("spacing of bolts"), Message("least strength of a joint")
    articles: ClassVar = {
        "bolt-shear": Article(cite("13.2.2.1", "bolt shear"), 0.75, True),
        "bolt-tension": Article(cite(listed(["13.2.2.2", "13.2.2.3"]), "bolt tension"), 0.75, True),
        "bearing": Article(completed_by("13.2.2.4", "AISC 360 J3.10, {}"), 0.75, True),
        "slip": Article(cite("13.2.3", "slip{clause}"), recalled=True),
        "tension-rupture": Article(cite("10.1", "fracture"), 0.75, True),
        "plate-yield": Article(cite("10.1", "yielding"), 0.9, True),
        "plate-rupture": Article(cite("10.1", "fracture"), 0.75, True),
        "plate-shear-yield": Article(cite("8.8", "shear yielding"), 0.9, True),
        "plate-shear-rupture": Article(cite(borrowed("AISC 360 J4.2"), "shear rupture"), 0.75, True),
        "plate-bending": Article(cite("8.2", "flexural yielding"), 0.9, True),
        "plate-buckling": Article("7.6.2, {}", 0.85, True),
        "block-shear": Article(cite(borrowed("AISC 360 J4.3"), "block shear"), 0.75, True),
        "weld": Article(cite("13.5.3", "fillet weld"), 0.75, True),
        "concrete-bearing": Article(cite(borrowed("AISC 360 J8"), "bearing on concrete"), 0.65, True),
    }

    def hole(self, bolt: Bolt) -> float:
        """17.3.6."""
        d = bolt.diameter
        return d + (2 if d <= 24 else 3) if bolt.hole == "standard" else super().hole(bolt)

    def net_hole(self, bolt: Bolt) -> float:
        return self.hole(bolt)

    def spacing(self, bolt: Bolt, thinnest: Numbers) -> Spacing:
        """For machine-cut edges."""
        return Spacing(
            max(3 * bolt.diameter, self.hole(bolt) + bolt.diameter),
            np.minimum(15 * thinnest, 200.0),
            1.5 * bolt.diameter + bolts.edge_increment(bolt),
            np.minimum(12 * thinnest, 150.0),
            f"{self.basis.standard} 13.4",
        )

    def stresses(self, bolt: Bolt) -> tuple[float, float]:
        """0.75·fub and r1·fub."""
        like, share = bolts.find_grade(bolt.grade)
        fub = share * _STRESSES[like][0]
        return 0.75 * fub, (0.4 if bolt.threads_in_plane else 0.5) * fub

    def bolt_tension(self, bolt: Bolt, shear: Numbers = 0.0) -> Strength:
        like, share = bolts.find_grade(bolt.grade)
        (_, f1, f2), fnt, area = _STRESSES[like], self.stresses(bolt)[0], bolts.shank_area(bolt)
        r2, frv = 1.9 if bolt.threads_in_plane or like == "A307" else 1.5, np.abs(shear) / area
        most = np.where(frv > 0, min(fnt, share * f2), fnt)
        value = np.clip(share * f1 - r2 * frv, 0, most) * area
        formula = f"min(max(f1 − {r2}·frv, 0), Ft)·Ab"
        nominal = rule("", formula, value, f1=share * f1, frv=frv, Ft=most, Ab=area)
        return self.rated(said("bolt-tension"), nominal)

    def shear_lag(self, eccentricity: Numbers, length: Numbers, tabulated: Numbers = 0.0) -> Numbers:
        """10.2. Of AISC's table only U = 1 carries over, where every plate is connected."""
        return np.where(tabulated >= 1, 1.0, np.minimum(super().shear_lag(eccentricity, length), 0.9))[()]

    def hole_limit(self, gross_area: Numbers, net_area: Numbers) -> Limit:
        value = 1 - net_area / gross_area
        holes = rule(cite("10.2.1", "the share of holes"), "1 − An/Ag", value, An=net_area, Ag=gross_area)
        return self.basis.limit(said("hole-limit"), holes, 0.15, recalled=True)

    def design_force(self, force: Numbers, member_strength: Numbers, secondary: bool) -> Numbers:
        """13.1.4."""
        return np.maximum(force, 0.3 * member_strength)
