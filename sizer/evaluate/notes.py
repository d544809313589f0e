"""What was assumed and what was not checked, in sentences for the engineer."""

from collections.abc import Iterator

import numpy as np

from sizer.codes.omissions import left_out
from sizer.errors import some
from sizer.evaluate.assessment import Assessment
from sizer.evaluate.axial import ASSUMED_NET_RATIO, AxialStrengths, fatigue_strength
from sizer.evaluate.own_weight import NEGLIGIBLE
from sizer.model import Check, Problem


def warnings(assessment: Assessment, checks: list[Check]) -> Iterator[str]:
    """`checks` are all that the result lists."""
    structure = assessment.structure
    yield from structure.notes
    yield from assessment.response.warnings
    yield from (choice.section.note for choice in assessment.design.groups.values() if choice.section.note)
    if assumed := _assumed_net_section(assessment):
        yield (
            f"No joint gives the net section of {some(assumed)}, so rupture takes Ae = {ASSUMED_NET_RATIO} Ag. "
            "The joints must achieve that."
        )
    if assessment.undesigned_groups:
        yield f"The design cannot pass while these groups have no section: {some(assessment.undesigned_groups)}."
    yield from _of_fittings(assessment)
    for findings in (assessment.joints, assessment.lone_joints):
        yield from findings.conditions
        yield from findings.warnings
    rules = structure.code.joints
    details = rules.recalled_details if rules and assessment.connections else ()
    if recalled := [*details, *sorted({check.clause for check in checks if check.recalled})]:
        yield (
            "These rules are recalled, and were never compared with the standard's text. Confirm them "
            f"before building: {some(recalled, 20)}."
        )


def not_checked(assessment: Assessment) -> Iterator[str]:
    structure = assessment.structure
    problem = structure.problem
    if missing := assessment.undesigned_groups:
        yield f"These groups have no section and were not checked: {some(missing, len(missing))}."
    yield from assessment.response.not_checked
    yield from _of_sections(assessment)
    if structure.members and not problem.joints:
        which = "Other joints" if problem.lone_joints else "Joints"
        yield f"{which} (bolts, welds and gussets): none is described, so none is checked or weighed."
    for findings in (assessment.joints, assessment.lone_joints):
        yield from findings.not_checked
    if structure.dimension:
        yield from _of_analysis(assessment)


def _of_fittings(assessment: Assessment) -> Iterator[str]:
    structure = assessment.structure
    factor = max((case.self_weight for case in structure.problem.loads.values()), default=0.0)
    if factor and not structure.weighs_joints and assessment.mass > 1.005 * factor * assessment.member_mass:
        yield (
            f"With its joints and stitch plates the structure weighs {assessment.mass / assessment.member_mass:.2f} "
            f"times its members, but `self_weight` loads it with only {factor:g} times. Raise that, or set it to true."
        )


def _of_analysis(assessment: Assessment) -> Iterator[str]:
    structure = assessment.structure
    problem = structure.problem
    if not problem.deflection_limits:
        yield "Deflection: no limit is given."
    elif unlimited := _groups(assessment, _sag_without_limit(problem)):
        yield f"Deflection of {some(unlimited)} between their nodes: a limit on nodes does not reach it."
    if not any(case.self_weight for case in problem.loads.values()):
        yield "The structure's own weight: no load case has `self_weight = true`."
    elif assessment.member_checks.bars.any() and not problem.settings.own_weight_bending:
        where = (
            ""
            if problem.settings.own_weight_bending is False
            else f", where it takes under {NEGLIGIBLE:.0%} of their bending strength or the code has no rule"
        )
        yield f"Bending of bars under their own weight{where}."
    if structure.is_plain_truss:
        yield "Moments from the joints' stiffness or eccentricity, and buckling of the truss as a whole."
    if structure.dimension == 2 and not problem.settings.lift:
        yield "The strength and stiffness of the braces that hold the structure out of its plane."
    if not structure.fatigue.any() and any(case.moving for case in problem.loads.values()):
        yield "Fatigue: no combination is of the fatigue limit state."


def _sag_without_limit(problem: Problem) -> np.ndarray:
    loaded = {span.member for case in problem.loads.values() for span in case.spans}
    limited = {name for limit in problem.deflection_limits for name in limit.members}
    return np.isin(list(problem.members), list(loaded - limited))


def _of_sections(assessment: Assessment) -> Iterator[str]:
    structure = assessment.structure
    pushed = assessment.member_checks.axial.compression[0] > 0
    unrated = np.zeros(len(structure.members), dtype=bool)
    bent = np.zeros(len(structure.members), dtype=bool)
    if (rows := assessment.response.bending) is not None:
        bent[rows.member[np.any([rows.moment_x, rows.moment_y, rows.shear_x, rows.shear_y], axis=0)]] = True
    for batch in assessment.sized.batches:
        loaded = (bool(each[batch.members].any()) for each in (pushed, bent))
        yield from left_out(structure.code, batch.sections, batch.group.material, batch.held, *loaded)
        unrated[batch.members] = structure.fatigue.any() and fatigue_strength(structure, batch) is None
    if groups := _groups(assessment, unrated):
        yield f"Fatigue of {some(groups)}: no detail category is given, or the code has no rule."


def _assumed_net_section(assessment: Assessment) -> list[str]:
    structure, checks = assessment.structure, assessment.member_checks
    assumed = np.zeros(len(structure.members), dtype=bool)
    for batch in assessment.sized.batches:
        strengths = AxialStrengths(structure, batch, checks.covered)
        if batch.group.effective_net_ratio is None and any(
            each.name == "tension-rupture" for each in strengths.tensile
        ):
            assumed[batch.members] = ~strengths.covered
    return _groups(assessment, assumed & (checks.axial.tension[0] > 0))


def _groups(assessment: Assessment, members: np.ndarray) -> list[str]:
    structure = assessment.structure
    return [structure.groups[group].name for group in np.unique(structure.group_of[members & structure.real])]
