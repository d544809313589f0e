"""The parts of `DesignCode` that a code may leave out. AISC 360-16 then stands in."""

from typing import cast

from sizer.arrays import Array
from sizer.codes.aisc360.stability import AiscStability
from sizer.codes.citation import cite, said
from sizer.codes.protocol import DesignCode
from sizer.codes.stability_protocol import StabilityRules
from sizer.messages import Message
from sizer.model import Limit, Material, Strength, Term
from sizer.sections import SectionArray, traits


class Defaults:
    stability: StabilityRules = AiscStability()
    shear_yield_share = 0.6
    tube_joint_clause: str = Message("AISC 360 chapter K")

    def torsion(self: DesignCode, s: SectionArray, steel: Material) -> Strength | None:
        """Shear yield, Eq. H3-8, with the φ or Ω that the code has for yield in tension."""
        if (modulus_of := traits(s.family).torsional_modulus) is None:
            return None
        stress, modulus = self.tension(s, steel, None)[0].value / s.area, modulus_of(s)
        clause, k = cite("AISC 360-16 H3", "shear yielding"), self.shear_yield_share
        terms = Term("Ft", stress, "stress"), Term("C", modulus, "modulus")
        return Strength(said("torsion"), clause, k * stress * modulus, "moment", f"{k}·Ft·C", terms)

    def strut_interaction(
        self, s: SectionArray, steel: Material, axial: Array, about_x: Array, about_y: Array
    ) -> Limit | None:
        return None

    def not_checked_in_bending(self, s: SectionArray, steel: Material) -> list[str]:
        return []


def completed(code: DesignCode) -> DesignCode:
    """Any object of the user's, with the defaults for what it lacks."""
    if isinstance(code, Defaults):
        return code
    whole = Defaults()
    for name in {*dir(DesignCode), *dir(Defaults)}:
        if not name.startswith("_") and hasattr(code, name):
            setattr(whole, name, getattr(code, name))
    return cast(DesignCode, whole)
