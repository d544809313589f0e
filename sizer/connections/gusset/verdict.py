"""Whether a joint passes, and if not, what stops it."""

from sizer.connections.gusset.joint import BuiltJoint
from sizer.connections.gusset.loads import NodeLoads
from sizer.messages import Message
from sizer.model import PASS_LIMIT, Check

# By check: the key of [shop] that asks for it.
_LIFTED_BY = {
    "filler": "filler",
    "wrench-room": "wrench_room",
    "hand-room": "hand_holes",
    "cover-fit": "full_splices",
    "splice-fit": "full_splices",
}
_AT_HAND_HOLES = ("tension-rupture", "fatigue-member", "hand-hole-crushing")


def passes(joint: BuiltJoint, loads: NodeLoads) -> bool:
    return worst_check(joint, loads)[1].ratio <= PASS_LIMIT


def worst_check(joint: BuiltJoint, loads: NodeLoads) -> tuple[str | None, Check]:
    """And the member at whose end it is. A layout that does not fit comes first, as its strength means nothing."""
    checks: list[tuple[str | None, Check]] = [(None, check) for check in joint.node_checks(loads)]
    for slot, each in enumerate(loads.ends):
        checks += [(joint.node.members[slot], check) for check in joint.end_checks(slot, each, every=False)]
    misfits = [(at, check) for at, check in checks if check.ratio > PASS_LIMIT and not check.combination]
    return max(misfits or checks, key=lambda each: each[1].ratio)


def failure(joint: BuiltJoint, loads: NodeLoads) -> Message:
    """What stops the nearest joint, and what may mend that."""
    node, (member, check) = joint.node, worst_check(joint, loads)
    part, mend = Message("the gusset"), Message("Offer thicker plates.")
    if member is not None:
        slot = node.members.index(member)
        section = joint.assembly.ends[slot].section
        part = Message("member {name} ({section})", name=member, section=section.name)
        mend = Message("Offer other bolts or welds, thicker plates or other sections.")
        if joint.layouts[slot].hand_holes and check.name in _AT_HAND_HOLES:
            mend = Message(
                "Its bolts need a hand hole: offer open sections or heavier ones. "
                "`hand_holes = false` under [shop] lifts the rule."
            )
    rule: dict[str, object] = {"rule": check.name, "clause": check.clause, "part": part}
    why = Message("{rule} ({clause}) of {part} is at {ratio:.2f} of its limit", **rule, ratio=check.ratio)
    if check.quantity == "section":
        rule |= {"needed": check.demand, "what": check.formula, "there": check.capacity}
        why = Message(
            "{rule} ({clause}) of {part} needs {needed:.0f} mm, and the {what} is {there:.0f} mm", **rule
        )
        mend = Message("Offer other sizes of bolt, weld or plate, or other sections.")
    if key := _LIFTED_BY.get(check.name):
        mend = Message("{mend} `{key} = false` under [shop] lifts the rule.", mend=mend, key=key)
    named = {"node": node.name, "thickness": joint.thickness, "why": why, "mend": mend}
    return Message(
        "No joint passes at {node}: in the nearest, on a {thickness:g} mm plate, {why}. {mend}", **named
    )
