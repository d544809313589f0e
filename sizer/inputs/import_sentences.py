"""What `sizer import` writes under `not_checked`. A file holds it in English, and a report translates it."""

import re
from collections.abc import Collection, Iterable
from enum import StrEnum

from sizer.errors import some
from sizer.messages import Message


class Doubt(StrEnum):
    """Stored files are matched against these templates and those of `Lost`, so their words must stay."""

    LOST = "Not carried over from SAP2000: {what} ({count}): {names}."
    CUT_SHORT = "The SAP2000 file does not end in END TABLE DATA, so a part of it may be missing."
    NO_PATTERNS = "The export has no table Load Pattern Definitions, so no self-weight is applied."
    NO_COMBINATIONS = "SAP2000 gave no load combinations, so each load case is checked alone and unfactored."
    NO_STEEL = "These groups are not of steel ({count}): {names}. No steel is left to check."
    NOT_STEEL = (
        "These groups are not of steel ({count}): {names}. They are analysed and weighed, but their strength is "
        "not checked."
    )
    UNFACTORED = "The forces are not marked as combinations, and are taken as factored: {names}."
    LAST_STATIONS = "Lengths are the last stations of the force table, for frames ({count}): {names}."
    GIVEN_FORCES = (
        "The forces are SAP2000's, for the sections that it analysed. In a redundant structure they change with "
        "the sections: analyse it again after sizing."
    )

    def about(self, names: Collection[str], what: str = "") -> str:
        return self.format(names=some(names), count=len(names), what=what)


class Lost(StrEnum):
    """What would change the forces, and is not carried over."""

    TABLE = "the table {name}"
    OVERWRITE = "the design overwrite {name}, on frames"
    MATERIAL = "materials that the export does not give, taken as {name}"
    WEIGHTLESS = "the weightlessness of materials, which are weighed as steel"
    SECTION = "the sections of groups, which the export does not give"
    MODIFIERS = "property modifiers of sections"
    CURVE = "the curve of frames, which are taken as straight"
    CROSSINGS = "joints where frames cross (auto mesh), on frames"
    SPRINGS = "springs in other axes or of negative stiffness, at joints"
    RELEASES = "releases of axial force or shear, on frames"
    PARTIAL_FIXITY = "partial fixity, taken as a free hinge, on frames"
    FIXITY_OF_TIES = "the end fixity of tension-only frames, which become pin-ended bars"
    FIXITY = "the end fixity of frames in a model without active rotations, which become pin-ended bars"
    TORSION_IN_BARS = "torsion in frames with both ends hinged, which become bars"
    FORCE_LIMITS = "limits on tension or compression, on frames"
    UPWARD_WEIGHT = "self-weight that acts upward, in patterns"
    OTHER_AXES = "loads in other coordinate systems"
    OUT_OF_PLANE = "loads out of the model's plane"
    LOOSE_LOADS = "loads at joints that no frame reaches"
    FRAME_MOMENTS = "moments along frames"
    PIN_MOMENTS = "moments at joints where only pin-ended bars meet"
    DYNAMIC_CASES = "load cases that are not static"
    DYNAMIC_TERMS = "terms of combinations that are not static"
    INITIAL_STATE = "the state that these cases start from"
    OTHER_LOADS = "loads of a case that are not exported load patterns"
    OTHER_FRAMES = "frames that are not of steel"
    FORCELESS_FRAMES = "frames that have no forces of these combinations"
    TORSION = "torsion, in frames"
    FLANGE_SHEAR = "shear parallel to the flanges, in frames"


def recognised(line: str, templates: Iterable[str] = Doubt) -> str:
    """The line as a message, if the importer would have written it. Else it is the user's own text."""
    for template in map(str, templates):
        # Bounded, so that a long line of the user's cannot take quadratic time.
        pattern = re.sub(r"\\\{(\w+)\\\}", r"(?P<\1>.{1,2000}?)", re.escape(template))
        if found := re.fullmatch(pattern.replace("<count>.", r"<count>\d"), line):
            values = found.groupdict()
            if "what" in values:
                values["what"] = recognised(values["what"], Lost)
            return Message(template, **values)
    return line
