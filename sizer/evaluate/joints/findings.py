"""What is said of the joints whatever their kinds: those without a layout, and the ends that none holds."""

from collections import defaultdict
from dataclasses import replace

from sizer.connections.report import JointFindings
from sizer.errors import some
from sizer.messages import Message
from sizer.model import Problem


def with_notes(found: JointFindings, problem: Problem) -> JointFindings:
    lines, warnings = list(found.not_checked), found.warnings
    if nodes := [name for name in found.undesigned if problem.joints[name].at_node]:
        bare = Message(
            "The joints at {nodes} have no bolts and plates yet, so they are neither checked "
            "nor weighed. Give them as built, or run `sizer size`.",
            nodes=some(nodes),
        )
        lines.insert(0, bare)
    if problem.node_joints and (groups := _with_free_ends(problem)):
        lines.append(Message("The ends of {groups}, which no joint holds.", groups=some(groups)))
    concerned: dict[str, list[str]] = defaultdict(list)
    for name, omissions in found.left_out.items():
        for what in omissions:
            concerned[what].append(name)
    lines += (
        Message("At {joints}: {what}", joints=some(at, len(at)), what=what) for what, at in concerned.items()
    )
    if others := [name for name in found.undesigned if name not in nodes]:
        missing = some(others, len(others))
        lines.append(Message("These joints have no design and were not checked: {joints}.", joints=missing))
        warnings += (
            Message(
                "Nothing passes until {joints} has bolts and plates: give `built`, or run `sizer size`.",
                joints=missing,
            ),
        )
    return replace(found, warnings=warnings, not_checked=tuple(lines))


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
