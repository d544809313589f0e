"""What any code leaves out for some members, given how they are loaded."""

from sizer.codes.protocol import DesignCode, Restraint
from sizer.model import Material
from sizer.sections import SectionArray


def left_out(
    code: DesignCode, s: SectionArray, steel: Material, held: Restraint, pushed: bool, bent: bool
) -> list[str]:
    """The code's `not_checked`, and for bent members its `not_checked_in_bending`."""
    # What is said of an angle as a strut concerns its one loaded leg.
    concentric = s.family == "L" and held.connected_leg == "both"
    of_beams = code.not_checked_in_bending(s, steel) if bent else []
    return [*code.not_checked(s, pushed and not concentric), *of_beams]
