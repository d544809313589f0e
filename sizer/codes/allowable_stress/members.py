"""Axial force against area × allowable stress, and no other rule."""

from dataclasses import dataclass

import numpy as np

from sizer.arrays import Array, Mask, Numbers
from sizer.codes.aisc360.defaults import Defaults
from sizer.codes.aisc360.stability import AiscStability
from sizer.codes.citation import said
from sizer.codes.interaction import linear
from sizer.codes.protocol import Axis, Restraint
from sizer.codes.slenderness import least_radius
from sizer.codes.stability_protocol import StabilityRules
from sizer.codes.working import Basis, either, quiet, refusal, rule, spread
from sizer.messages import Message
from sizer.model import Limit, Material, Strength
from sizer.sections import SectionArray

_BASIS = Basis(Message("allowable stress"))


class _OnlyWhenAsked(AiscStability):
    checks_the_whole = False


_STABILITY: StabilityRules = _OnlyWhenAsked()


@dataclass(frozen=True)
class AllowableStress(Defaults):
    title = Message("Allowable stress")
    force_level = 1.0
    joints = None
    stability = _STABILITY

    @quiet
    def tension(self, s: SectionArray, steel: Material, net_ratio: Numbers | None) -> list[Strength]:
        return [_allowed(said("tension-yield"), said("in tension"), "Ft", steel.allowable_tension, s.area)]

    @quiet
    def compression(self, s: SectionArray, steel: Material, held: Restraint) -> Strength:
        given = steel.allowable_compression
        stress = given(s.area, least_radius(s), np.maximum(held.lx, held.ly)) if callable(given) else given
        return _allowed(said("compression"), said("in compression"), "Fc", stress, s.area)

    def detailing(
        self, s: SectionArray, steel: Material, held: Restraint, pulled: Mask, pushed: Mask, advice: bool
    ) -> list[Limit]:
        return []

    def stitch_spacing(self, s: SectionArray, held: Restraint) -> Array:
        return np.full(len(s), np.inf)

    def flexure(
        self, s: SectionArray, steel: Material, held: Restraint, axis: Axis, sagging: bool, cb: Numbers
    ) -> None:
        return None

    def shear(self, s: SectionArray, steel: Material, held: Restraint, along: Axis) -> None:
        return None

    def interaction(self, s: SectionArray, axial: Array, about_x: Array, about_y: Array) -> Limit:
        return _BASIS.limit(said("interaction"), linear(said("in sum"), axial, about_x, about_y), 1.0)

    def squash_load(self, s: SectionArray, steel: Material) -> Array:
        return s.area * (steel.fy if steel.fy > 0 else np.inf)

    def fatigue(self, category: str, cycles: float | None) -> None:
        return None

    def not_checked(self, s: SectionArray, pushed: bool) -> list[str]:
        return [
            Message(
                "No design code is applied: only axial stress is checked, against the material's allowable "
                "values. Buckling counts only as far as the allowable compression includes it."
            )
        ]


def _allowed(name: str, sense: str, symbol: str, stress: Numbers, area: Array) -> Strength:
    allowed = rule(sense, f"{symbol}·A", stress * area, **{symbol: stress, "A": area})
    sound = np.isfinite(stress) & (stress > 0)
    none = refusal(said("{sense} is not a positive number for this section", sense=sense))
    return _BASIS.allowance(name, spread(either(sound, allowed, none), area), "force")
