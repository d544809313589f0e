"""What an engineer must know about the splices between nodes, beyond their checks."""

from collections.abc import Iterator, Mapping

from sizer.connections.bar_splice.joint import CLOSED, BarSplice, BoltedSplice
from sizer.connections.bar_splice.loads import SpliceLoads
from sizer.connections.bar_splice.making import Making
from sizer.connections.bar_splice.offer import SpliceOffer
from sizer.connections.bar_splice.places import SplicePlace
from sizer.errors import some
from sizer.messages import Message
from sizer.model import PASS_LIMIT, Check

Remarks = Mapping[str, Mapping[str, None]]  # the places of each
BREACHES = {"too long", "sealed"}  # of the shop rules


def remarks_on(making: Making, splice: BarSplice, place: SplicePlace, loads: SpliceLoads) -> Iterator[str]:
    if making.cycles and not making.endurance and loads.cycle.force:
        yield "no fatigue"
    if not isinstance(splice, BoltedSplice):
        yield "site" if place.on_site else "shop"
        yield from ["assembled"] * making.joint.fastening.welded
        yield from ["electrode"] * (splice.steel.fu > making.joint.fastening.electrode)
        return
    yield from ["bent"] * (place.member in making.bent)
    yield from ["snug"] * bool(loads.compression.force and not loads.slip.force)
    if splice.member.section.family in CLOSED and not splice.member.hand_hole:
        yield from ["sealed"] * making.setting.problem.shop.hand_holes


def warnings(remarks: Remarks) -> Iterator[Message]:
    if at := remarks.get("too long"):
        yield Message(
            "These pieces are longer than a stock bar or a truck, and have no splices: {at}. No splice is checked or "
            "weighed. Run `sizer size`, or give `bar_length` and `truck_length` under [shop].",
            at=some(at),
        )
    if at := remarks.get("idle"):
        yield Message("The splices given for {names} are set aside: no piece is too long.", names=some(at))
    if at := remarks.get("site"):
        yield Message(
            "The butt welds {at} are made on site, as no truck takes the whole length. They and any in the shop "
            "need complete penetration, and must be tested.",
            at=some(at),
        )
    elif at := remarks.get("shop"):
        yield Message("The butt welds {at} need complete penetration, and must be tested.", at=some(at))
    if at := remarks.get("electrode"):
        yield Message(
            "The butt welds {at} need filler metal that matches their steel, which is stronger than `electrode`.",
            at=some(at),
        )
    if at := remarks.get("sealed"):
        yield Message("The splices {at} have no hand hole, so no one can reach their nuts.", at=some(at))


def not_checked(remarks: Remarks) -> Iterator[Message]:
    if at := remarks.get("no fatigue"):
        yield Message("Fatigue of the joints at {at}: the code has no rule.", at=some(at))
    if at := remarks.get("bent"):
        yield Message("The beams' moments and shears in the bolted splices {at}.", at=some(at))
    if at := remarks.get("snug"):
        yield Message(
            "Play in the holes of the struts' splices {at}: set the pieces straight, and tighten the bolts fully.",
            at=some(at),
        )
    if remarks.get("assembled"):
        yield Message(
            "Transport of the welded truss: only the length of each piece is held to a truck. Where the assembled "
            "truss is too long or too deep, the members that cross a division must be welded on site."
        )


def failure(offer: SpliceOffer, check: Check) -> Message:
    """What stops the nearest splice. One that passes its checks is too long for its panel."""
    named = {"group": offer.making.joint.group, "section": offer.section.name}
    if check.ratio <= PASS_LIMIT:
        return Message(
            "The splices in {group} ({section}) would reach the gussets. Offer larger bolts, or other sections.",
            **named,
        )
    return Message(
        "No splice passes in {group} ({section}): in the nearest, {rule} ({clause}) is at {ratio:.2f} of its "
        "limit. Offer other bolts, plates or sections, or longer bars under [shop].",
        **named,
        rule=check.name,
        clause=check.clause,
        ratio=check.ratio,
    )
