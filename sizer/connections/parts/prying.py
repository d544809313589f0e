"""A bolt that pulls on a plate in bending, by part 9 of the AISC Manual."""

from dataclasses import dataclass

import numpy as np

from sizer.arrays import Numbers
from sizer.codes.citation import said
from sizer.codes.working import Basis
from sizer.connections.parts.detail import Bolting
from sizer.connections.parts.rule import forces, numbers, sizes, stresses
from sizer.messages import Message
from sizer.model import Strength


@dataclass(frozen=True)
class Prying:
    """`level` is the code's factor from its forces to factored ones, which tells ASD from LRFD."""

    bolts: Bolting
    level: float
    tension: Strength  # of one bolt, beside its shear
    lever: Numbers  # b: from the bolt to where the plate is held
    edge: Numbers  # a: from the bolt to the free edge
    length: Numbers  # of plate that is this bolt's

    def _figures(self) -> tuple[float, Numbers, Numbers, Numbers, Numbers, Numbers]:
        """φ, b′, p, ρ, δ and tc, the thickness at which there is no prying."""
        bolts, phi = self.bolts, float(Basis("", "lrfd" if self.level == 1 else "asd").share(0.9))
        lever = np.maximum(self.lever - bolts.diameter / 2, 1e-6)
        length = np.minimum(self.length, 3.5 * self.lever)
        rho = lever / (np.minimum(self.edge, 1.25 * self.lever) + bolts.diameter / 2)
        rigid = np.sqrt(4 * self.tension.value * lever / (phi * length * bolts.joint.plate_steel.fu))
        return phi, lever, length, rho, np.maximum(1 - bolts.hole / length, 1e-6), rigid

    def strength(self, thickness: Numbers) -> Strength:
        """The tension that one bolt may be given."""
        phi, lever, length, rho, delta, rigid = self._figures()
        thin = (thickness / np.maximum(rigid, thickness)) ** 2
        alpha = np.minimum((1 / thin - 1) / (delta * (1 + rho)), 1.0)
        formula = (
            "B·min(t/tc, 1)²·(1 + δ·α); tc = √(4·B·b1/(φ·p·Fu)); "
            "α = min(max(((tc/t)² − 1)/(δ·(1 + ρ)), 0), 1); δ = 1 − dh/p"
        )
        terms = forces(B=self.tension.value)
        terms += sizes(t=thickness, tc=rigid, b1=lever, p=length, dh=self.bolts.hole)
        terms += numbers(δ=delta, α=alpha, ρ=rho, φ=phi) + stresses(Fu=self.bolts.joint.plate_steel.fu)
        clause, value = Message("AISC Manual part 9, prying"), self.tension.value * thin * (1 + delta * alpha)
        return Strength(said("prying"), clause, value, "force", formula, terms, recalled=True)

    def thickness_for(self, tension: float) -> float:
        """The thinnest plate for this tension. Infinite where the bolt fails on any."""
        _, _, _, rho, delta, rigid = self._figures()
        if tension <= 0 or tension > self.tension.value:
            return np.inf if tension > 0 else 0.0
        beta = (self.tension.value / tension - 1) / rho
        alpha = 1.0 if beta >= 1 else min(1.0, beta / (delta * (1 - beta)))
        return float(rigid * np.sqrt(tension / self.tension.value / (1 + delta * alpha)))
