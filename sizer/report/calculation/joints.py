"""The joints, of whatever kind: their schedule, and each one's drawings and checks."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from typing import Any, NamedTuple

from sizer.errors import some
from sizer.messages import Message
from sizer.model import Check, Term
from sizer.report.amounts import number
from sizer.report.calculation.blocks import Block, Field, Inset, Listing, Paragraph, by_place
from sizer.report.calculation.subject import MOST_ROWS, RECALLED, Subject, abridged, governing, worst
from sizer.report.calculation.text import Marked, Ratio, Text, terms, unbroken

_JOINT, _PARTS = Message("Joint"), Message("Plates and bolts")
_MEMBER, _RATIO = Message("Member"), Message("Ratio")


class _Row(NamedTuple):
    """A joint, or one of its ends, with its part of the result."""

    joint: str
    end: str
    found: Mapping[str, Any]


def joints(subject: Subject, columns: str, most: int | None = None) -> list[Block]:
    """A row for each joint, then one for each of its ends. Only a joint's row counts bolts and mass."""
    every = subject.result["connections"]
    names, note = worst(every, most, Message("joints"))
    rows = [_Row(name, *each) for name in names for each in (("", every[name]), *every[name]["ends"].items())]
    return [*note, Listing(_fields(subject, columns), rows)]


def joints_worked(subject: Subject) -> Iterator[Block]:
    if not (every := subject.result["connections"]):
        return
    tiers = subject.contents.joints

    def listing(names: Sequence[str], first: str = "link") -> Listing:
        fields = _fields(subject, f"{first} like bolts mass ratio check")
        return Listing(fields, [_Row(name, "", every[name]) for name in names])

    lead = Message(
        "Sizes in descriptions are in mm; the drawings are dimensioned in {unit}. Capacities include φ or Ω.",
        unit=subject.unit["section"],
    )
    yield Paragraph(lead if subject.result["members"] else [lead, " ", RECALLED], "note lead")
    yield listing(tiers.printed)
    if tiers.folded or tiers.lines:
        yield abridged(
            Message(
                "{printed} of {count} joints are worked in print: of like joints the one with the largest "
                "ratio, and the largest ratios first. The others are listed after them. "
                "The workbook (--xlsx) has every check.",
                printed=len(tiers.printed),
                count=number(len(every)),
            )
        )
    for name in tiers.printed:
        title, layout, working = _joint(subject, name)
        heading = Paragraph([title, " ", Marked("ratio", Ratio(every[name]["ratio"]))], "heading")
        yield Inset("article", [Inset("together", [heading, *layout]), *working], tiers.links[name])
    if tiers.folded:
        yield Paragraph(Message("The other joints"), "heading")
        yield listing(tiers.folded)
    for name in tiers.folded:
        title, layout, working = _joint(subject, name)
        yield Inset("screen", [*layout, *working], tiers.links[name], title)
    if tiers.lines:
        count = number(len(tiers.lines) + tiers.left_out)
        yield abridged(Message("{count} more joints have no working here.", count=count))
        lines = listing(tiers.lines, "name")._replace(anchor=lambda row: tiers.links[row.joint])
        label = Message("List {count} of them", count=number(len(tiers.lines)))
        yield Inset("screen", [lines], label=label) if len(tiers.lines) > MOST_ROWS else lines


def _fields(subject: Subject, columns: str) -> list[Field]:
    def of(key: str, end: bool = False) -> Callable[[_Row], Text]:
        return lambda row: row.found.get(key) if bool(row.end) == end else None

    def link(text: str, joint: str) -> Text:
        return Marked("", text, subject.contents.joints.links[joint])

    def like(row: _Row) -> Text:
        other, own = subject.contents.like.get(row.joint), row.found["description"]
        return [own, "; ", link(Message("like {joint}", joint=other), other)] if other else own

    def check(row: _Row) -> Text:
        ends = row.found.get("ends", {}).values()
        return governing([check for each in (row.found, *ends) for check in each["checks"]])

    mass, size = subject.unit["mass"], subject.unit["section"]
    fields = {
        "name": Field(_JOINT, lambda row: row.joint),
        "name_once": Field(_JOINT, lambda row: "" if row.end else row.joint),
        "link": Field(_JOINT, lambda row: link(row.joint, row.joint)),
        "end": Field(Message("End"), lambda row: row.end),
        "member": Field(_MEMBER, lambda row: row.end),
        "description": Field(Message("Description"), lambda row: row.found["description"]),
        "parts": Field(_PARTS, lambda row: row.found["description"]),
        "like": Field(_PARTS, like),
        "count": Field(Message("Count"), of("count"), ""),
        "bolts": Field(Message("Bolts"), of("bolts"), ""),
        "plate": Field(Message("Plate thickness"), of("plate_thickness"), size),
        "mass": Field(Message("Mass"), of("mass"), mass),
        "mass_of_one": Field(Message("Mass of one"), of("mass"), mass),
        "ratio": Field(_RATIO, lambda row: Ratio(row.found["ratio"]), ""),
        "verdict": Field(Message("Verdict"), lambda row: Ratio(row.found["ratio"]).verdict),
        "check": Field(Message("Governing check"), check),
        "end_bolts": Field(Message("Bolts in this end"), of("bolts", end=True), ""),
        "diameter": Field(Message("Bolt diameter"), of("diameter", end=True), size),
        "pitch": Field(Message("Pitch"), of("pitch", end=True), size),
        "gauge": Field(Message("Gauge"), of("gauge", end=True), size),
        "end_distance": Field(Message("End distance"), of("end_distance", end=True), size),
        "weld": Field(Message("Weld"), of("weld", end=True), size),
        "length": Field(Message("Weld length"), of("length", end=True), size),
    }
    return [fields[key] for key in columns.split()]


def _joint(subject: Subject, name: str) -> tuple[Text, list[Block], list[Block]]:
    """Its title, its layout, and its working."""
    joint, members = subject.joints[name], subject.result["members"]
    about: list[Text] = [Message("{count} bolts", count=joint.bolts), subject.amounts(joint.mass, "mass")]
    if joint.count != 1:
        about.append(Message("stands {count} times", count=number(joint.count)))
    layout: list[Block] = [Paragraph(terms([*about, *_particulars(subject, joint.figures)]), "terms")]
    if others := [each for each, first in subject.contents.like.items() if first == name]:
        stands_for = Message(
            "It has the largest ratio of the joints with these sections, plates and bolts, and stands for {joints}.",
            joints=some(others, 40),
        )
        layout.append(Paragraph(stands_for))
    layout.append(Inset("figures", list(subject.figures.joint(joint))))
    rows: list[list[Text]] = []
    sets: list[tuple[Text, Sequence[Check]]] = []
    for member, end in joint.ends.items():
        names: list[Text] = [member, ""]
        if member in members:
            names = [subject.link(unbroken(member), member), unbroken(members[member]["section"])]
        more = Marked("terms note", terms(_particulars(subject, end.figures))) if end.checks else ""
        ratio = Ratio(max(check.ratio for check in end.checks)) if end.checks else ""
        rows.append([*names, [end.description, more], ratio])
        sets.append(([name, ", ", Message("member {name}", name=member), ": ", end.description], end.checks))
    sets.append(([name, ", ", Message("the joint as a whole")] if joint.ends else "", joint.checks))
    ends = Listing(by_place(_MEMBER, Message("Section"), Message("Bolts and welds"), (_RATIO, "")), rows)
    return [_JOINT, " ", name, ": ", joint.description], layout, [ends, subject.workings(*sets)]


def _particulars(subject: Subject, figures: Mapping[str, Any]) -> Iterator[Text]:
    for key, value in figures.items():
        if value is None or value is False or key == "shared_with":
            continue
        if isinstance(value, Term):
            value = subject.amounts(float(value.value), value.quantity)
        elif isinstance(value, float):
            value = subject.amounts(value, "section")
        name = Marked("key", key)
        yield name if value is True else [name, ": ", value if isinstance(value, str) else str(value)]
