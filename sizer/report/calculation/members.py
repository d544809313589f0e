"""The members: each group's governing one worked in full, and the others in lists."""

from collections.abc import Callable, Iterator
from typing import Any

from sizer.messages import Message
from sizer.model import Group
from sizer.report.amounts import number
from sizer.report.calculation.blocks import Block, Field, Figure, Inset, Listing, Paragraph
from sizer.report.calculation.subject import RECALLED, Subject, abridged, governing
from sizer.report.calculation.text import Marked, Ratio, Text, separated, terms
from sizer.report.drawing.section import draw_section
from sizer.sections import Section
from sizer.units import Quantity

_WHY = Marked("strong", Message("Why not lighter?"))
_UNKNOWN = Message(
    "No failing check is known for the next lighter candidate: it may need other joints or other sections "
    "elsewhere, or it was not tried alone."
)


def members_worked(subject: Subject) -> Iterator[Block]:
    if not subject.result["members"]:
        return
    tiers = subject.contents.members
    lead = Message(
        "Each group's governing member, with each check at its worst combination. The shaded row governs. "
        "Capacities include φ or Ω. Each section is drawn to scale, with sizes in {unit}.",
        unit=subject.unit["section"],
    )
    yield Paragraph([lead, " ", RECALLED], "note lead")
    for name in subject.contents.groups:
        anchor = tiers.links[subject.result["groups"][name]["governing_member"]]
        yield Inset("article", list(_group(subject, subject.problem.groups[name])), anchor)
    lines = Listing(_line(subject), tiers.lines, "brief", tiers.links.__getitem__)
    if tiers.folded:
        yield Paragraph(Message("The other members"), "heading")
        click = Marked("screen", Message("Click a row for its working."))
        yield Paragraph([Message("Forces are the largest factored ones."), " ", click], "note lead")
        yield lines._replace(
            records=tiers.folded, opens=lambda name: [subject.workings(("", subject.checks(name)))]
        )
    if tiers.lines:
        yield abridged(
            Message(
                "{count} more members, with smaller ratios, have no working here and are not printed. "
                "The workbook (--xlsx) has every check.",
                count=number(len(tiers.lines) + tiers.left_out),
            )
        )
        yield Inset("screen", [lines], label=Message("List {count} of them", count=number(len(tiers.lines))))


def forces(subject: Subject) -> Iterator[Block]:
    """The factored envelope, then each static case. Tension is positive."""
    result, unit, beams = subject.result, subject.unit, subject.result.get("beams", {})

    def largest(effect: str) -> Callable[[str], Text]:
        found = {name: beam.get("envelope", {}).get(effect) for name, beam in beams.items()}
        return lambda name: (both := found.get(name)) and max(map(abs, both["high"] + both["low"]))

    bending = [
        Field(Message("Largest moment x"), largest("moment_x"), unit["moment"]),
        Field(Message("Largest moment y"), largest("moment_y"), unit["moment"]),
        Field(Message("Largest shear y"), largest("shear_y"), unit["force"]),
        Field(Message("Largest shear x"), largest("shear_x"), unit["force"]),
    ]
    fields = [
        *_line(subject)[:3],
        Field(Message("Length"), _of(subject, "length"), unit["length"]),
        Field(Message("Ratio"), _of(subject, "ratio", Ratio), ""),
        Field(Message("Largest tension"), _of(subject, "tension"), unit["force"]),
        Field(Message("Largest compression"), _of(subject, "compression"), unit["force"]),
        *(bending if beams else ()),
    ]
    for name, case in result["load_cases"].items():
        fields.append(Field(Message("Axial in {case}", case=name), case["forces"].get, unit["force"]))
    yield Listing(fields, list(result["members"]))


def _line(subject: Subject) -> list[Field]:
    force = subject.unit["force"]
    return [
        Field(Message("Member"), str),
        Field(Message("Group"), _of(subject, "group", str)),
        Field(Message("Section"), _of(subject, "section", str)),
        Field("L", _of(subject, "length"), subject.unit["length"]),
        Field(Message("Tension"), _of(subject, "tension", lambda value: round(value, 5)), force),
        Field(Message("Compression"), _of(subject, "compression", lambda value: round(value, 5)), force),
        Field(Message("Governing check"), _of(subject, "checks", governing)),
        Field(Message("Ratio"), _of(subject, "ratio", Ratio), ""),
    ]


def _of(subject: Subject, key: str, show: Callable[[Any], Text] = float) -> Callable[[str], Text]:
    members = subject.result["members"]
    return lambda name: None if (value := members[name][key]) is None else show(value)


def _group(subject: Subject, given: Group) -> Iterator[Block]:
    group, choice = subject.result["groups"][given.name], subject.found.design.groups[given.name]
    name, section, steel, amounts = group["governing_member"], choice.section, given.material, subject.amounts
    member, nodes = subject.result["members"][name], subject.problem.members[name].nodes
    ratio = Marked("ratio", Ratio(group["ratio"]))
    yield Paragraph([given.name, ": ", section.name, " ", ratio], "heading")
    ends = f" ({' – '.join(nodes)})" if nodes else ""
    length = f", L = {number(member['length'])} {subject.unit['length']}"
    about: list[Text] = [[Marked("strong", [Message("Member"), " ", name]), ends, length]]
    if "stitches" in member:
        about.append(Message("{count} stitch plates", count=member["stitches"]))
    if choice.end_plate:
        about.append(Message("end plates {thickness}", thickness=amounts(choice.end_plate, "section")))
    if given.rotation:
        about.append(Message("section turned by {angle}°", angle=number(given.rotation)))

    def known(quantity: Quantity, **values: float) -> list[str]:
        return [f"{symbol} = {amounts(value, quantity)}" for symbol, value in values.items() if value > 0]

    shape = known("area", A=section.area) + known("inertia", Ix=section.ix, Iy=section.iy)
    shape += known("section", rx=section.rx, ry=section.ry) + known("modulus", Zx=section.zx, Zy=section.zy)
    grade = known("stress", E=steel.E, Fy=steel.fy, Fu=steel.fu)
    text = [
        Paragraph(separated(about, "; ")),
        Paragraph(terms(shape + known("inertia", J=section.j)), "terms"),
        Paragraph(terms([[Message("Steel"), " ", steel.name, ":"], *grade]), "terms"),
    ]
    if drawing := draw_section(section, amounts):
        yield Inset("beside", [Inset("", text), Figure(drawing)])
    else:
        undrawn = Message("The section is known by its figures only, so it is not drawn.")
        yield Inset("beside", [Inset("", [*text, Paragraph(undrawn, "note")])])
    yield subject.workings(("", subject.checks(name)))
    yield from _why_not_lighter(subject, given, section)


def _why_not_lighter(subject: Subject, given: Group, section: Section) -> Iterator[Block]:
    if not (sizing := subject.result.sizing):
        return
    if (lighter := sizing.lighter.get(given.name)) and lighter.passes:
        why = Message(
            "With the other groups unchanged, the next lighter candidate, {section}, passes, but it raises the "
            "{objective} of the whole by {share:.2%}.",
            section=lighter.section,
            objective=lighter.check.name,
            share=lighter.check.ratio - 1,
        )
        yield Paragraph([_WHY, " ", why])
    elif lighter:
        why = Message(
            "With the other groups unchanged, the next lighter candidate, {section}, fails this check",
            section=lighter.section,
        )
        yield Paragraph([_WHY, " ", why, [" (", lighter.place, ")"] if lighter.place else "", ":"], "lead")
        yield subject.workings(("", [lighter.check]), shaded=False)
    elif not subject.nearest:
        if not given.candidates:
            why = Message("The group has no candidates, so its section is fixed.")
        elif min(each.weighed_area for each in given.candidates) >= section.weighed_area:
            why = Message("This is the lightest candidate.")
        else:
            why = _UNKNOWN
        yield Paragraph([_WHY, " ", why])
