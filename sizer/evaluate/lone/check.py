"""The check of joints on their own."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import replace

from sizer.codes.working import quiet
from sizer.connections.lone import DETAILS, Detail
from sizer.connections.parts.rule import Rule
from sizer.connections.report import JointFindings, JointReport
from sizer.connections.splice.checks import LEAST_STRENGTH
from sizer.errors import some
from sizer.evaluate.lone import notes
from sizer.evaluate.lone.drawings import views
from sizer.evaluate.lone.linked import linked
from sizer.evaluate.lone.schedule import schedule
from sizer.evaluate.structure.compiled import Structure
from sizer.evaluate.structure.response import Response
from sizer.model import PASS_LIMIT, Check, Design, Piece
from sizer.model.lone_joints import Cleats, LoneJoint


@quiet
def check_lone_joints(
    structure: Structure, design: Design, response: Response, load_factor: float = 1.0
) -> JointFindings:
    """`response` has the load factor in it already."""
    problem = structure.problem
    reports, undesigned = {}, []
    conditions: list[str] = []
    warnings: list[str] = []
    joint: LoneJoint | None
    unchecked: dict[str, list[str]] = defaultdict(list)
    repeated = bool(structure.fatigue.any()) or any(case.moving for case in problem.loads.values())
    for name, given in problem.lone_joints.items():
        if isinstance(given, Cleats) and given.members:
            choice = design.groups.get(problem.members[given.members[0]].group)
            joint = replace(linked(given, structure, response), section=choice.section) if choice else None
        else:
            joint = _scaled(given, load_factor)
        if not joint or name not in design.lone_joints:
            undesigned.append(name)
            continue
        detail = DETAILS[type(joint)](joint, structure.code, design.lone_joints[name])
        reports[name] = _report(detail)
        conditions += notes.conditions(name, detail, problem.units)
        warnings += notes.warnings(name, detail, problem.units)
        for sentence in notes.not_checked(detail, repeated):
            unchecked[sentence].append(name)
    not_checked = [f"At {some(names, len(names))}: {sentence}" for sentence, names in unchecked.items()]
    if undesigned:
        missing = some(undesigned, len(undesigned))
        not_checked.append(f"These joints have no design and were not checked: {missing}.")
        warnings.append(
            f"Nothing passes until {missing} has bolts and plates: give `built`, or run `sizer size`."
        )
    return JointFindings(
        reports,
        undesigned=tuple(undesigned),
        conditions=tuple(conditions),
        warnings=tuple(warnings),
        not_checked=tuple(not_checked),
    )


def checks_of(detail: Detail) -> tuple[Check, ...]:
    """Each limit state at its worst, and the rules of geometry that are broken.

    The code's least joint strength is listed apart from the loads.
    """
    loaded = (
        rule.check(load.combination, load.multiplier)
        for load in detail.loads()
        for rule in detail.under(load)
    )
    return *_worst(loaded), *(check for check in map(Rule.check, detail.fit()) if check.ratio > PASS_LIMIT)


def _worst(checks: Iterable[Check]) -> Iterable[Check]:
    worst: dict[tuple[str, bool], Check] = {}
    for check in checks:
        key = check.name, check.combination.endswith(LEAST_STRENGTH)
        if check.ratio > (worst[key].ratio if key in worst else 0.0):
            worst[key] = check
    return worst.values()


def _scaled(joint: LoneJoint, factor: float) -> LoneJoint:
    forces = (
        replace(load, axial=factor * load.axial, moment=factor * load.moment, shear=factor * load.shear)
        for load in joint.forces
    )
    return replace(joint, forces=tuple(forces))


def _report(detail: Detail) -> JointReport:
    items = tuple(
        Piece(piece.kind, piece.name.format(*piece.dimensions), int(piece.count), float(piece.mass))
        for piece in detail.pieces()
    )
    bolts = sum(int(item.count) for item in items if item.kind in ("bolt", "anchor"))
    description, thickness, figures = schedule(detail)
    return JointReport(
        description,
        bolts,
        thickness,
        items,
        checks_of(detail),
        {},
        figures,
        views(detail),
        detail.joint.count,
    )
