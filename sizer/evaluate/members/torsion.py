"""A bound on torque: the St Venant shear stress may not reach yield."""

from typing import Any

import numpy as np

from sizer.arrays import Array
from sizer.evaluate.structure.batches import Batch
from sizer.evaluate.structure.compiled import Structure
from sizer.model import Strength, Term

TRIVIAL_TORSION = 0.05  # of the shear stress at yield
_CLOSED = {"SHS", "RHS", "BOX", "PIPE"}


def torsional_modulus(s: Any) -> Array:
    """Torque over the largest shear stress, of a section or an array: Bredt's if closed, else St Venant's."""
    if s.family in _CLOSED:
        enclosed = (s.depth - s.tf) * (s.width - s.tw) * (np.pi / 4 if s.family == "PIPE" else 1)
        return 2 * enclosed * np.minimum(s.tw, s.tf)
    return s.j / (s.depth / 2 if s.family == "ROD" else np.maximum(s.tw, s.tf))


def torsional_strength(structure: Structure, batch: Batch) -> Strength:
    """Shear yield at 0.6 Fy, AISC 360-16 (H3-8), with the φ or Ω that the code has for yield in tension."""
    s = batch.sections
    stress = structure.code.tension(s, batch.group.material, None)[0].value / s.area
    modulus = torsional_modulus(s)
    terms = Term("Ft", stress, "stress"), Term("C", modulus, "modulus")
    return Strength(
        "torsion", "AISC 360-16 H3, shear yielding", 0.6 * stress * modulus, "moment", "0.6·Ft·C", terms
    )
