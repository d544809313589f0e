"""Joints on their own: what the records of their kinds share.

An empty tuple of sizes stands for the usual range. While a search runs, the numbers of a design are arrays.
"""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

from sizer.arrays import Numbers
from sizer.connections.forces import MemberForces
from sizer.connections.kind import Setting
from sizer.messages import Message
from sizer.model.joints import Joint
from sizer.model.members import Material
from sizer.sections import Section


@dataclass(frozen=True)
class JointForces:
    """Forces that act together. Tension is positive; moment and shear act in either sense."""

    combination: str = Message("given")
    axial: float = 0.0
    moment: float = 0.0
    shear: float = 0.0
    multiplier: float = 1.0  # on allowable strength
    strength: bool = True  # which limit states are checked under them
    slip: bool = True
    raised: bool = False  # to the code's least joint strength
    aim: float = 1.0  # the ratio that counts as 1


@dataclass(frozen=True, kw_only=True)
class LoneJoint(Joint):
    """With `members`, their group's section and their forces take the place of those given here."""

    section: Section
    steel: Material  # of the member
    plate_steel: Material
    forces: tuple[JointForces, ...]
    count: float = 1.0
    grade: str = "A325"
    diameters: tuple[float, ...] = (16.0, 20.0, 22.0, 24.0, 27.0, 30.0)
    threads_in_plane: bool = True
    thicknesses: tuple[float, ...] = (6.0, 8.0, 10.0, 12.0, 16.0, 20.0, 25.0, 32.0, 40.0, 50.0)
    surface: str | None = None  # the class of the faying surface, where the joint must not slip
    clearance: float | None = None  # from a bolt's centre to steel beside it; None: for washer and fillet

    def loads(self, forces: MemberForces, setting: Setting) -> Iterator[JointForces]:
        """Of members, the largest shear among like combinations acts with either largest axial force."""
        factor = forces.load_factor
        for load in self.forces:
            axial, moment, shear = factor * load.axial, factor * load.moment, factor * load.shear
            yield replace(load, axial=axial, moment=moment, shear=shear, aim=forces.aim)
        if not self.members:
            return
        rows = [setting.row[name] for name in self.members]
        shear, applies = forces.shear[rows].max(axis=0), forces.applies[rows].any(axis=0)
        strength, slip = forces.strength & applies, forces.slip & applies
        if not (setting.rules.slip_at_service and slip.any()):
            slip = strength
        alike: dict[tuple[float, bool, bool], list[int]] = defaultdict(list)
        for column in np.flatnonzero(strength | (slip & bool(self.surface))).tolist():
            like = float(forces.joint_multiplier[column]), bool(strength[column]), bool(slip[column])
            alike[like].append(column)
        for (multiplier, strong, slips), columns in alike.items():
            worst, at = columns[int(shear[columns].argmax())], np.ix_(rows, columns)
            pull, push = float(forces.axial.high[at].max()), float(forces.axial.low[at].min())
            name = forces.combinations[worst].name
            for axial in [pull] * (pull > forces.nil) + [push] * (push < -forces.nil) or [0.0]:
                yield JointForces(
                    name, axial, 0.0, float(shear[worst]), multiplier, strong, slips, aim=forces.aim
                )


@dataclass(frozen=True)
class WebBolts:
    """Vertical lines of bolts through a beam's web."""

    lines: Numbers
    rows: Numbers
    pitch: Numbers
    gauge: Numbers  # between lines
    eccentricity: Numbers  # of their centre, from the middle of a splice or the face of a support
