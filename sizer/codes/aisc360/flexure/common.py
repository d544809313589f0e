"""What the clauses of chapter F share."""

from dataclasses import dataclass

import numpy as np

from sizer.arrays import Array, Numbers
from sizer.codes.aisc360.buckling import SHORTEST
from sizer.codes.aisc360.compression import root
from sizer.codes.citation import cite
from sizer.codes.protocol import Axis, Restraint
from sizer.codes.working import Working, either, rule
from sizer.model import Material
from sizer.sections import SectionArray


@dataclass(frozen=True)
class Beam:
    """Members in bending about one axis. `sagging` compresses the +y (or +x) side."""

    s: SectionArray
    steel: Material
    held: Restraint
    axis: Axis
    sagging: bool
    cb: Numbers

    @property
    def fy(self) -> float:
        return self.steel.fy

    @property
    def root(self) -> float:
        return root(self.steel)

    @property
    def lb(self) -> Array:
        return np.maximum(self.held.unbraced, SHORTEST)

    @property
    def plastic(self) -> Array:
        return self.s.zx if self.axis == "x" else self.s.zy

    @property
    def elastic(self) -> Array:
        """The lesser section modulus."""
        return self.s.sx if self.axis == "x" else self.s.sy

    @property
    def compressed(self) -> Array:
        """The section modulus of the compressed side."""
        if self.axis == "y":
            return self.s.sy
        return self.s.sx_top if self.sagging else self.s.sx_bottom

    @property
    def inertias(self) -> tuple[Array, Array]:
        """About the axis of bending, and about the other."""
        return (self.s.ix, self.s.iy) if self.axis == "x" else (self.s.iy, self.s.ix)


def plastic_moment(beam: Beam, clause: str, capped: bool = False) -> Working:
    clause, fy, z, modulus = cite(clause, "yielding"), beam.fy, beam.plastic, beam.elastic
    if capped:
        return rule(clause, "Fy·min(Z, 1.6·S)", fy * np.minimum(z, 1.6 * modulus), Fy=fy, Z=z, S=modulus)
    return rule(clause, "Fy·Z", fy * z, Fy=fy, Z=z)


def yield_moment(beam: Beam, clause: str, times: float = 1.0) -> Working:
    formula = "Fy·S" if times == 1 else f"{times}·Fy·S"
    return rule(cite(clause, "yielding"), formula, times * beam.fy * beam.elastic, Fy=beam.fy, S=beam.elastic)


def noncompact(
    clause: str, mp: Numbers, mr: Numbers, ratio: Numbers, compact: Numbers, most: Numbers
) -> Working:
    """The straight line from Mp at λp to Mr at λr."""
    value = mp - (mp - mr) * (ratio - compact) / (most - compact)
    formula = "Mp − (Mp − Mr)·(λ − λp)/(λr − λp)"
    return rule(clause, formula, value, Mp=mp, Mr=mr, λ=ratio, λp=compact, λr=most)


def inelastic(
    clause: str, beam: Beam, mp: Numbers, mr: Numbers, lp: Numbers, lr: Numbers, cb: Numbers
) -> Working:
    """The straight line from Mp at Lp to Mr at Lr."""
    value = cb * (mp - (mp - mr) * (beam.lb - lp) / (lr - lp))
    formula = "Cb·(Mp − (Mp − Mr)·(Lb − Lp)/(Lr − Lp))"
    return rule(clause, formula, value, Cb=cb, Mp=mp, Mr=mr, Lb=beam.lb, Lp=lp, Lr=lr)


def critical_moment(beam: Beam, clause: str, cw: Numbers, cb: Numbers) -> Working:
    """Elastic lateral-torsional buckling of a beam that is symmetric about its axis of bending."""
    steel, j, lateral = beam.steel, beam.s.j, beam.inertias[1]
    wave = np.pi / beam.lb
    value = cb * wave * np.sqrt(steel.E * lateral * (steel.G * j + wave**2 * steel.E * cw))
    formula = "Cb·π/Lb·√(E·I·(G·J + (π/Lb)²·E·Cw))"
    return rule(clause, formula, value, Cb=cb, Lb=beam.lb, E=steel.E, G=steel.G, I=lateral, J=j, Cw=cw)


def angle_curve(my: Numbers, mcr: Working) -> Working:
    """From the elastic buckling moment to Mn, Eqs. F10-2 and F10-3."""
    stocky = (1.92 - 1.17 * np.sqrt(my / mcr.value)) * my
    slender = (0.92 - 0.17 * mcr.value / my) * mcr.value
    return either(
        my <= mcr.value,
        mcr.feeds("Mcr", "{}", "(1.92 − 1.17·√(My/Mcr))·My", stocky, My=my),
        mcr.feeds("Mcr", "{}", "(0.92 − 0.17·Mcr/My)·Mcr", slender, My=my),
    )
