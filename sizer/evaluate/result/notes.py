"""What was assumed, in sentences for the engineer."""

from collections.abc import Iterator

import numpy as np

from sizer.errors import some
from sizer.evaluate.assessment import Assessment
from sizer.evaluate.members.axial import ASSUMED_NET_RATIO, AxialStrengths
from sizer.evaluate.ratio_limit import limit_warnings
from sizer.evaluate.result.price_notes import price_warnings
from sizer.evaluate.structure.compiled import Structure
from sizer.evaluate.structure.lengths import assumed_lengths
from sizer.evaluate.structure.stocky import STUB, stocky_members
from sizer.messages import Message


def warnings(assessment: Assessment, clauses: list[str]) -> Iterator[str]:
    """`clauses` are the recalled ones among the result's checks."""
    structure = assessment.structure
    yield from limit_warnings(assessment)
    yield from assumed_lengths(structure.bracing)
    yield from assessment.response.warnings
    yield from _of_sway(assessment)
    yield from _of_flanges(assessment)
    yield from _of_deflections(structure)
    yield from _of_stocky_bars(assessment)
    yield from (choice.section.note for choice in assessment.design.groups.values() if choice.section.note)
    if assumed := _assumed_net_section(assessment):
        yield Message(
            "No joint gives the net section of {groups}, so rupture takes Ae = {share} Ag. The joints must "
            "achieve that.",
            groups=some(assumed),
            share=ASSUMED_NET_RATIO,
        )
    if assessment.undesigned_groups:
        yield Message(
            "The design cannot pass while these groups have no section: {groups}.",
            groups=some(assessment.undesigned_groups),
        )
    yield from assessment.joints.warnings
    yield from price_warnings(assessment)
    rules = structure.code.joints
    details = rules.recalled_details if rules and assessment.connections else ()
    if recalled := [*details, *sorted(set(clauses))]:
        yield Message(
            "These rules are recalled, and were never compared with the standard's text. Confirm them before "
            "building: {rules}.",
            rules=some(recalled, 20),
        )


def _of_sway(assessment: Assessment) -> Iterator[str]:
    structure, sway = assessment.structure, assessment.sway
    if structure.may_buckle and not structure.is_lifted and (implied := structure.bracing.implied):
        yield Message(
            "`braced` leaves out {nodes}, but the chords' buckling lengths need a brace there, so one is "
            "assumed.",
            nodes=some(implied),
        )
    guessed = structure.is_bar.any() and not (structure.is_lifted or assessment.at_nodes)
    if structure.has_loose_nodes and guessed:
        yield Message(
            "Only the members hold {nodes} in the plane. No joint is described, so chords are taken to run "
            "through, and other bars to end on single gussets, which are nearly hinges.",
            nodes=some(structure.bracing.loose),
        )
    if sway and sway.is_mechanism:
        yield Message(
            "Under {combination} the structure falls over whatever its sections: {mode}. Brace it there, and "
            "list those nodes in `braced`.",
            combination=sway.check.combination,
            mode=sway.check.position,
        )
    elif sway and sway.check.ratio > 1:
        yield Message(
            "The structure buckles out of its plane under {combination} at {factor:.3g} times its loads: "
            "{mode}. Brace those nodes, or give the chord a stiffer section that runs through.",
            combination=sway.check.combination,
            factor=sway.check.capacity,
            mode=sway.check.position,
        )


def _of_flanges(assessment: Assessment) -> Iterator[str]:
    """For beams whose lower flange is in compression, where the problem does not say which flange is braced."""
    structure, free, both = assessment.structure, [], []
    for name, beam in assessment.response.extras.get("beams", {}).items():
        member, moment = structure.problem.members[name], beam["envelope"].get("moment_x")
        if member.braced_flange or not (member.beam and moment):
            continue
        row, (above, below) = structure.member_index[name], structure.bracing.held_flanges(member)
        pressed = np.array([moment["high"].max(), -moment["low"].min()])
        pressed = pressed > 0.05 * pressed.max()
        if (pressed & [not above, not below] & (structure.buckling[row, 3:] > member.length * 1.001)).any():
            free.append(name)
        elif pressed[1] and member.unbraced_length is not None and member.unbraced_length < member.length:
            both.append(name)
    if free:
        yield Message(
            "The braces along {members} are taken to hold the top flange alone, or neither flange of a "
            "column, so the other is unbraced over a longer length. Where fly braces hold it, set "
            'braced_flange = "both".',
            members=some(free),
        )
    if both:
        yield Message(
            "The bottom or inner flange of {members} is in compression, and `unbraced_length` is taken to "
            'hold both flanges. That needs fly braces. Without them, set braced_flange = "top".',
            members=some(both),
        )


def _of_deflections(structure: Structure) -> Iterator[str]:
    if not any(limit.members for limit in structure.problem.deflection_limits):
        return
    nodes, names = structure.sag_lines[0], np.array(list(structure.member_index))
    rooted = nodes[:, 0] == nodes[:, 1]
    if rooted.any():
        yield Message(
            "The cantilevers or columns {members} deflect from their roots, and a limit takes their length "
            "as the span.",
            members=some(names[rooted]),
        )
    if (pieces := (np.sort(nodes) != np.sort(structure.ends)).any(axis=1) & ~rooted).any():
        yield Message(
            "The deflection of {members} is that of their whole beam, over its span.",
            members=some(names[pieces]),
        )


def _of_stocky_bars(assessment: Assessment) -> Iterator[str]:
    structure, rigid = assessment.structure, assessment.response.rigid
    stocky = stocky_members(structure, assessment.sized)
    if rigid and rigid.bending:
        stocky[rigid.bending.member] = False
    joints = assessment.at_nodes
    described = np.array([all(node in joints for node in m.nodes or ()) for m in structure.members], bool)
    if groups := structure.groups_of(stocky & ~described):
        yield Message(
            "Bars of {groups} are under {times:g} times as long as they are deep. Stiff joints give such "
            "stocky members secondary moments, which pins leave out. Describe the joints, or set `beam = "
            "true`.",
            groups=some(groups),
            times=structure.stability.pinned_from,
        )
    if groups := structure.groups_of(stocky_members(structure, assessment.sized, STUB) & described):
        yield Message(
            "Bars of {groups} are under {times:g} times as long as they are deep, too stocky to be beams. "
            "They are taken as pinned: design each as one with its gussets, for its secondary moments.",
            groups=some(groups),
            times=STUB,
        )


def _assumed_net_section(assessment: Assessment) -> list[str]:
    structure, checks = assessment.structure, assessment.member_checks
    assumed = np.zeros(len(structure.members), dtype=bool)
    for batch in assessment.sized.batches:
        strengths = AxialStrengths(structure, batch, checks.covered)
        ruptures = any(each.name == "tension-rupture" for each in strengths.tensile)
        if ruptures and batch.group.effective_net_ratio is None:
            assumed[batch.members] = ~strengths.covered
    return structure.groups_of(assumed & (checks.axial.tension[0] > 0))
