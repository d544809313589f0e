"""What is chosen: each group's section, and each joint's bolts and plates."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from sizer.model.joints import JointDesign
from sizer.sections import Section


@dataclass(frozen=True)
class Choice:
    """What every member of one group is made of."""

    section: Section
    stitches: int | None = None  # in each member of a pair; None: the fewest that the code allows
    end_plate: float | None = None  # thickness, in a group that has end plates


@dataclass(frozen=True)
class Design:
    """A group or joint that is missing here has no design yet, and is reported as not checked."""

    groups: Mapping[str, Choice] = field(default_factory=dict)
    joints: Mapping[str, JointDesign] = field(default_factory=dict)
