"""What was not checked in this design, each sentence with the groups or nodes that it concerns."""

from collections import defaultdict
from collections.abc import Callable, Iterator, Mapping
from itertools import product

import numpy as np

from sizer.arrays import Mask
from sizer.codes.omissions import left_out
from sizer.errors import some
from sizer.evaluate.assessment import Assessment
from sizer.evaluate.members.axial import fatigue_strength
from sizer.evaluate.members.own_weight import NEGLIGIBLE
from sizer.evaluate.result.braces import Brace
from sizer.evaluate.structure.compiled import NIL
from sizer.messages import Message, substituted
from sizer.sections.family import Traits

_GROUPS = "{}"  # where a sentence names the groups itself


def not_checked(found: Assessment, braces: Mapping[str, Brace]) -> Iterator[str]:
    structure = found.structure
    if missing := found.undesigned_groups:
        yield Message(
            "These groups have no section and were not checked: {groups}.", groups=some(missing, len(missing))
        )
    yield from found.response.not_checked
    concerned: dict[str, Mask] = defaultdict(lambda: np.zeros(len(structure.members), dtype=bool))
    for sentence, members in (*_of_sections(found), *_of_ends(found), *_of_analysis(found)):
        concerned[sentence] |= members
    for sentence, members in concerned.items():
        if groups := structure.groups_of(members):
            ending = Message("{sentence} This concerns {groups}.", sentence=sentence, groups=_GROUPS)
            yield substituted(sentence if _GROUPS in sentence else ending, _GROUPS, some(groups))
    yield from _of_tube_walls(found)
    for findings in (found.joints, found.lone_joints):
        yield from findings.not_checked
    if needed := {node: brace for node, brace in braces.items() if brace.force}:
        yield _of_braces(found, needed)


def _of_sections(found: Assessment) -> Iterator[tuple[str, Mask]]:
    structure = found.structure
    pushed = found.member_checks.axial.compression[0] > 0
    bent = np.zeros(len(pushed), dtype=bool)
    if (rows := found.response.bending) is not None:
        bent[rows.member[np.any([rows.moment_x, rows.moment_y, rows.shear_x, rows.shear_y], axis=0)]] = True
    for batch in found.sized.batches:
        own = np.isin(np.arange(len(pushed)), batch.members)
        for loaded in product((False, True), repeat=2):
            alike = own & (pushed == loaded[0]) & (bent == loaded[1])
            if alike.any():
                part = batch.take(np.flatnonzero(alike[batch.members]))
                sentences = left_out(part.code, part.sections, part.group.material, part.held, *loaded)
                yield from ((sentence, alike) for sentence in sentences)
        if structure.fatigue.any() and fatigue_strength(structure, batch) is None:
            yield (
                Message(
                    "Fatigue of {groups}: no detail category is given, or the code has no rule.",
                    groups=_GROUPS,
                ),
                own,
            )


def _of_ends(found: Assessment) -> Iterator[tuple[str, Mask]]:
    structure = found.structure
    if structure.problem.joints:
        return
    which = Message("Other joints") if structure.problem.lone_joints else Message("Joints")
    yield (
        Message(
            "{joints} (bolts, welds and gussets): none is described, so none is checked or weighed.",
            joints=which,
        ),
        structure.real,
    )
    bars = (
        structure.is_bar
        & ~np.array([bool(group.end_plates) for group in structure.groups], bool)[structure.group_of]
    )
    if structure.dimension:
        yield Message("Moments in {groups} from the joints' stiffness or eccentricity.", groups=_GROUPS), bars
    yield (
        Message(
            "Bending of {groups} from lying on one face of a gusset, which can halve a strut's strength. With "
            "[joints] it is checked.",
            groups=_GROUPS,
        ),
        bars & _having(found, lambda traits: traits.lapped) & (found.member_checks.axial.compression[0] > 0),
    )


def _of_tube_walls(found: Assessment) -> Iterator[str]:
    structure = found.structure
    if not structure.dimension or not (tubes := _having(found, lambda traits: traits.tube)).any():
        return
    meeting = np.bincount(structure.ends[tubes].ravel(), minlength=len(structure.nodes))
    meeting *= (
        np.bincount(structure.ends[~tubes].ravel(), minlength=len(meeting)) < 2
    )  # else the chord is no tube
    for name, ends in structure.bracing.straight.items():
        for node in {*(structure.problem.members[name].nodes or ())} - {*ends}:
            meeting[structure.node_index[node]] = 0
    problem = structure.problem
    if nodes := [
        node
        for node, count in zip(structure.nodes, meeting, strict=True)
        if count > 1 and node not in problem.joints
    ]:
        yield Message(
            "The chord's wall at {nodes}, if the tubes are welded straight to each other there. Its "
            "plastification or punching ({clause}) often governs, and no weld can mend that.",
            nodes=some(nodes),
            clause=structure.code.tube_joint_clause,
        )


def _of_analysis(found: Assessment) -> Iterator[tuple[str, Mask]]:
    structure = found.structure
    problem, settings, every = structure.problem, structure.problem.settings, structure.real
    if not structure.dimension:
        return
    if not problem.deflection_limits:
        yield Message("Deflection: no limit is given."), every
    else:
        loaded = {span.member for case in problem.loads.values() for span in case.spans}
        limited = {name for limit in problem.deflection_limits for name in limit.members}
        unlimited = np.isin(list(problem.members), list(loaded - limited))
        yield (
            Message(
                "Deflection of {groups} between their nodes: a limit on nodes does not reach it.",
                groups=_GROUPS,
            ),
            unlimited,
        )
    if not any(case.self_weight for case in problem.loads.values()):
        yield Message("The structure's own weight: no load case has `self_weight = true`."), every
    elif not settings.own_weight_bending:
        sagging = (
            found.member_checks.bars
            & structure.own_weight_moment.any(axis=1)
            & ~_having(found, lambda traits: traits.hangs)
        )
        for batch in found.sized.batches:
            sagging[found.member_checks.bent_by_weight(batch)] = False
        if settings.own_weight_bending is None:
            yield (
                Message(
                    "Bending of bars under their own weight, where it takes under {share:.0%} of their bending "
                    "strength or the code has no rule.",
                    share=NEGLIGIBLE,
                ),
                sagging,
            )
        else:
            yield Message("Bending of bars under their own weight."), sagging
    if not structure.may_buckle and settings.stability == "first-order" and not structure.is_lifted:
        yield Message("Buckling of the structure as a whole."), found.member_checks.axial.compression[0] > 0
    if not structure.fatigue.any() and any(case.moving for case in problem.loads.values()):
        ranges = found.response.axial_high - found.response.axial_low > NIL
        yield (
            Message("Fatigue: no combination is of the fatigue limit state."),
            ranges.any(axis=1) | ~found.member_checks.bars,
        )


def _of_braces(found: Assessment, braces: Mapping[str, Brace]) -> str:
    units = found.structure.problem.units
    force = max(brace.force for brace in braces.values()) / units.factor("force")
    stiffness = (
        max(brace.stiffness for brace in braces.values()) / units.factor("force") * units.factor("length")
    )
    return Message(
        "The braces that hold {nodes} in the plane. They must supply up to {force} {unit} and {stiffness} "
        "{unit}/{length} ({clause}). The report gives each node's figures.",
        nodes=some(braces),
        force=_rounded(force),
        unit=units.force,
        stiffness=_rounded(stiffness),
        length=units.length,
        clause=found.structure.stability.bracing_clause,
    )


def _rounded(value: float) -> str:
    return np.format_float_positional(value, 3, fractional=False, trim="-")


def _having(found: Assessment, trait: Callable[[Traits], bool]) -> Mask:
    members = np.zeros(len(found.structure.members), dtype=bool)
    for batch in found.sized.batches:
        members[batch.members] = trait(batch.traits)
    return members
