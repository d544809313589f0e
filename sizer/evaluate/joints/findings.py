"""The findings of all kinds as one, with what is said of joints without a layout and of ends that none holds."""

from collections import defaultdict
from dataclasses import replace

from sizer.connections.report import JointFindings
from sizer.errors import some
from sizer.messages import Message
from sizer.model import Check, Problem


def gathered(
    found: list[JointFindings], asked: list[tuple[str, Check]], undesigned: list[str], problem: Problem
) -> JointFindings:
    """`asked` has the checks of members under what their joints ask whatever the layout."""
    by_member: dict[str, tuple[Check, ...]] = defaultdict(tuple)
    for member, check in asked:
        by_member[member] += (check,)
    for member, checks in (pair for each in found for pair in each.member_checks.items()):
        by_member[member] += checks
    reports = {name: report for each in found for name, report in each.reports.items()}
    warnings = tuple(line for each in found for line in each.warnings)
    lines = [line for each in found for line in each.not_checked]
    undesigned = [name for name in undesigned if name in problem.joints]  # any other's kind speaks of it
    if nodes := [name for name in undesigned if problem.joints[name].at_node]:
        bare = Message(
            "The joints at {nodes} have no bolts and plates yet, so they are neither checked "
            "nor weighed. Give them as built, or run `sizer size`.",
            nodes=some(nodes),
        )
        lines.insert(0, bare)
    if problem.node_joints and (groups := _with_free_ends(problem)):
        lines.append(Message("The ends of {groups}, which no joint holds.", groups=some(groups)))
    concerned: dict[str, list[str]] = defaultdict(list)
    for name, omissions in (pair for each in found for pair in each.left_out.items()):
        for what in omissions:
            concerned[what].append(name)
    for what, at in concerned.items():
        lines.append(Message("At {joints}: {what}", joints=some(at, len(at)), what=what))
    if others := [name for name in undesigned if name not in nodes]:
        missing = some(others, len(others))
        lines.append(Message("These joints have no design and were not checked: {joints}.", joints=missing))
        warnings += (
            Message(
                "Nothing passes until {joints} has bolts and plates: give `built`, or run `sizer size`.",
                joints=missing,
            ),
        )
    whole = JointFindings(reports, dict(by_member), tuple(undesigned), warnings, tuple(lines))
    return replace(whole, breaks_shop_rules=any(each.breaks_shop_rules for each in found))


def _with_free_ends(problem: Problem) -> dict[str, None]:
    """The groups with a member end that no joint holds."""
    held = {
        (member, node)
        for name, joint in problem.joints.items()
        for member in joint.members
        for node in ((name,) if joint.at_node else problem.members[member].nodes or ())
    }
    return dict.fromkeys(
        member.group
        for member in problem.members.values()
        if member.same_as is None and any((member.name, node) not in held for node in member.nodes or ())
    )
