"""The families of single shapes. A new one is a file beside this, and a line in this list."""

from sizer.sections.families import angle, bars, box, channel, i_shapes, pi, tee, tubes
from sizer.sections.family import Family, Traits
from sizer.sections.torsion import open_modulus

FAMILIES = {
    family.code: family
    for family in (
        i_shapes.WF,
        i_shapes.WELDED_I,
        channel.CHANNEL,
        tee.TEE,
        angle.ANGLE,
        tubes.SHS,
        tubes.RHS,
        tubes.PIPE,
        bars.ROD,
        bars.FLAT,
        pi.PI,
        box.BOX,
    )
}
# Pairs, and sections that are known by their figures alone.
_OTHERS = {
    "2L": Traits(open_modulus, skew=False),
    "2C": Traits(open_modulus, skew=False, sided=False),
    "GENERAL": Traits(open_modulus, skew=False),
}


def traits(family: str) -> Traits:
    return FAMILIES[family].traits if family in FAMILIES else _OTHERS.get(family, Traits())


def by_prefix(prefix: str) -> Family | None:
    """The family whose designations may begin so."""
    return next((each for each in FAMILIES.values() if prefix in (each.code, *each.aliases)), None)
