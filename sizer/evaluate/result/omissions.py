"""What was not checked in this design, each sentence with the groups or nodes that it concerns."""

from collections import defaultdict
from collections.abc import Callable, Iterator, Mapping
from functools import partial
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
from sizer.messages import Message
from sizer.sections.family import Traits

_NO_WEIGHT = Message("The structure's own weight: no load case has `self_weight = true`.")
_ANY_SAG = Message("Bending of bars under their own weight.")
_SLIGHT_SAG = Message(
    "Bending of bars under their own weight, where it takes under {share:.0%} of their bending strength or the "
    "code has no rule.",
    share=NEGLIGIBLE,
)


def not_checked(found: Assessment, braces: Mapping[str, Brace]) -> Iterator[str]:
    if missing := found.undesigned_groups:
        yield Message(
            "These groups have no section and were not checked: {groups}.", groups=some(missing, len(missing))
        )
    yield from found.response.not_checked
    yield from _of_sections(found)
    yield from _of_ends(found)
    yield from _of_analysis(found)
    yield from _of_tube_walls(found)
    yield from found.joints.not_checked
    if needed := {node: brace for node, brace in braces.items() if brace.force}:
        yield _of_braces(found, needed)


def _concerning(found: Assessment, members: Mask, sentence: str) -> Iterator[str]:
    if groups := found.structure.groups_of(members):
        yield Message("{sentence} This concerns {groups}.", sentence=sentence, groups=some(groups))


def _of_sections(found: Assessment) -> Iterator[str]:
    structure = found.structure
    pushed = found.member_checks.axial.compression[0] > 0
    bent = np.zeros(len(pushed), dtype=bool)
    if (rows := found.response.bending) is not None:
        bent[rows.member[np.any([rows.moment_x, rows.moment_y, rows.shear_x, rows.shear_y], axis=0)]] = True
    # By the code's sentence; None stands for fatigue.
    concerned: dict[str | None, Mask] = defaultdict(lambda: np.zeros(len(pushed), dtype=bool))
    for batch in found.sized.batches:
        for is_pushed, is_bent in product((False, True), repeat=2):
            if (alike := ((pushed == is_pushed) & (bent == is_bent))[batch.members]).any():
                part, steel = batch.take(np.flatnonzero(alike)), batch.group.material
                for each in left_out(part.code, part.sections, steel, part.held, is_pushed, is_bent):
                    concerned[each][part.members] = True
        if structure.fatigue.any() and fatigue_strength(structure, batch) is None:
            concerned[None][batch.members] = True
    for sentence, members in concerned.items():
        if sentence is not None:
            yield from _concerning(found, members, sentence)
        elif groups := some(structure.groups_of(members)):
            yield Message(
                "Fatigue of {groups}: no detail category is given, or the code has no rule.", groups=groups
            )


def _of_ends(found: Assessment) -> Iterator[str]:
    structure = found.structure
    if structure.problem.node_joints:
        return
    sentence = Message(
        "{joints} (bolts, welds and gussets): none is described, so none is checked or weighed.",
        joints=Message("Other joints") if structure.problem.joints else Message("Joints"),
    )
    yield from _concerning(found, structure.real, sentence)
    plated = np.array([bool(group.end_plates) for group in structure.groups], bool)[structure.group_of]
    bars, pushed = structure.is_bar & ~plated, found.member_checks.axial.compression[0] > 0
    if structure.dimension and (groups := some(structure.groups_of(bars))):
        yield Message("Moments in {groups} from the joints' stiffness or eccentricity.", groups=groups)
    if groups := some(structure.groups_of(bars & pushed & _having(found, lambda traits: traits.lapped))):
        yield Message(
            "Bending of {groups} from lying on one face of a gusset, which can halve a strut's strength. With "
            "[joints] it is checked.",
            groups=groups,
        )


def _of_tube_walls(found: Assessment) -> Iterator[str]:
    structure = found.structure
    if not structure.dimension or not (tubes := _having(found, lambda traits: traits.tube)).any():
        return
    meeting, others = (
        np.bincount(structure.ends[each].ravel(), minlength=len(structure.nodes)) for each in (tubes, ~tubes)
    )
    # Where two other members meet, the chord is no tube.
    welded = (structure.nodes[row] for row in np.flatnonzero((meeting > 1) & (others < 2)))
    exempt = {*structure.bracing.cuts, *structure.problem.node_joints}
    if nodes := [node for node in welded if node not in exempt]:
        yield Message(
            "The chord's wall at {nodes}, if the tubes are welded straight to each other there. Its "
            "plastification or punching ({clause}) often governs, and no weld can mend that.",
            nodes=some(nodes),
            clause=structure.code.tube_joint_clause,
        )


def _of_analysis(found: Assessment) -> Iterator[str]:
    structure, checks, concerning = found.structure, found.member_checks, partial(_concerning, found)
    problem, settings, every = structure.problem, structure.problem.settings, structure.real
    if not structure.dimension:
        return
    loaded = {span.member for case in structure.cases for span in case.spans}
    pushed = checks.axial.compression[0] > 0
    limited = {name for limit in problem.deflection_limits for name in limit.members}
    if not problem.deflection_limits:
        yield from concerning(every, Message("Deflection: no limit is given."))
    elif groups := some(structure.groups_of(np.isin(list(problem.members), list(loaded - limited)))):
        yield Message(
            "Deflection of {groups} between their nodes: a limit on nodes does not reach it.", groups=groups
        )
    if not structure.self_weights.any():
        yield from concerning(every, _NO_WEIGHT)
    elif not settings.own_weight_bending:
        hangs = _having(found, lambda traits: traits.hangs)
        sagging = checks.bars & structure.own_weight_moment.any(axis=1) & ~hangs
        for batch in found.sized.batches:
            sagging[checks.bent_by_weight(batch)] = False
        yield from concerning(sagging, _SLIGHT_SAG if settings.own_weight_bending is None else _ANY_SAG)
    if not structure.may_buckle and settings.stability == "first-order" and not structure.is_lifted:
        yield from concerning(pushed, Message("Buckling of the structure as a whole."))
    if not structure.fatigue.any() and any(case.moving for case in structure.cases):
        cycled = (found.response.axial_high - found.response.axial_low > NIL).any(axis=1) | ~checks.bars
        yield from concerning(cycled, Message("Fatigue: no combination is of the fatigue limit state."))


def _of_braces(found: Assessment, braces: Mapping[str, Brace]) -> str:
    units, (clause, _, recalled) = found.structure.problem.units, found.structure.stability.bracing
    force = max(brace.force for brace in braces.values()) / units.factor("force")
    stiffness = max(brace.stiffness for brace in braces.values()) / units.factor("force")
    return Message(
        "The braces that hold {nodes} in the plane. They must supply up to {force} {unit} and {stiffness} "
        "{unit}/{length} ({clause}). The report gives each node's figures.",
        nodes=some(braces),
        force=_rounded(force),
        unit=units.force,
        stiffness=_rounded(stiffness * units.factor("length")),
        length=units.length,
        clause=Message("{clause}, recalled", clause=clause) if recalled else clause,
    )


def _rounded(value: float) -> str:
    return np.format_float_positional(value, 3, fractional=False, trim="-")


def _having(found: Assessment, trait: Callable[[Traits], bool]) -> Mask:
    members = np.zeros(len(found.structure.members), dtype=bool)
    for batch in found.sized.batches:
        members[batch.members] = trait(batch.traits)
    return members
