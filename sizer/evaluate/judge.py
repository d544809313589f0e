"""The one judge of a design: a fresh analysis, then every check."""

from functools import cached_property
from typing import Any

import numpy as np

from sizer.arrays import Array
from sizer.errors import InputError, some
from sizer.evaluate.assessment import Assessment
from sizer.evaluate.batches import size_members
from sizer.evaluate.given import given_response
from sizer.evaluate.joint_report import JointFindings
from sizer.evaluate.members import MemberChecks
from sizer.evaluate.response import Response
from sizer.evaluate.shared_members import add_shared
from sizer.evaluate.structure import Structure
from sizer.evaluate.truss import LinearTruss
from sizer.model import Design, Problem


class Judge:
    """Holds what no design changes. `analyses` counts the factorisations of all its verdicts."""

    def __init__(self, problem: Problem) -> None:
        self.structure = Structure(problem)
        self.analyses = 0

    @cached_property
    def truss(self) -> LinearTruss:
        return LinearTruss(self.structure)

    @cached_property
    def frame(self) -> Any:
        from sizer.evaluate.frame import FrameModel

        return FrameModel(self.structure)

    @cached_property
    def joints(self) -> Any:
        from sizer.evaluate.joints import JointModel

        return JointModel(self.structure)

    def respond(
        self,
        design: Design,
        joint_mass: Array | None = None,
        load_factor: float = 1.0,
        details: bool = False,
        linear: bool = False,
    ) -> Response:
        """The analysis alone. `joint_mass` is by node. With `linear`, a first-order one stands even if it sways."""
        structure = self.structure
        weighed = (
            np.zeros(len(structure.nodes)) if joint_mass is None else joint_mass * structure.weighs_joints
        )
        if not structure.dimension:
            response = given_response(structure, load_factor)
        elif structure.is_plain_truss:
            response = self.truss.respond(design, weighed, load_factor)
        else:
            response = self.frame.respond(design, weighed, load_factor, details, linear)
        self.analyses += response.analyses
        return response

    def assess(self, design: Design, load_factor: float = 1.0, details: bool = True) -> Assessment:
        """`load_factor` scales every load. Without `details`, what only a report shows is skipped."""
        structure = self.structure
        problem = structure.problem
        missing = [group.name for group in structure.groups if group.name not in design.groups]
        if missing and structure.dimension:
            raise InputError(
                f"groups.{missing[0]}.section: there is nothing to check, as {some(missing)} "
                f"{'has' if len(missing) == 1 else 'have'} no section. Give one, or run `sizer size`."
            )
        joint_mass = self.joints.masses(design) if problem.joints else None
        response = add_shared(structure, self.respond(design, joint_mass, load_factor, details))
        sized = size_members(structure, design, response.buckling_lengths)
        joints = lone = JointFindings()
        if problem.joints:
            joints = self.joints.check(design, response, sized)
        if problem.lone_joints:
            from sizer.evaluate.lone import check_lone_joints

            lone = check_lone_joints(structure, design, response, load_factor)
        covered = np.array([member.name in joints.covered for member in structure.members], dtype=bool)
        checks = MemberChecks(structure, response, sized.area, covered)
        return Assessment(structure, design, response, sized, checks, joints, lone, tuple(missing))
