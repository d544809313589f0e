"""The design as a whole: its groups, the limits on it, every check, and the bill of materials."""

from collections.abc import Callable, Iterator
from math import isfinite
from typing import Any

from sizer.errors import some
from sizer.evaluate.result.bill import bill_of_materials
from sizer.messages import Message
from sizer.model import PASS_LIMIT, Check
from sizer.report.amounts import number
from sizer.report.calculation.blocks import Block, Field, Inset, Listing, Paragraph, by_place, check_fields
from sizer.report.calculation.subject import Subject, abridged, first_rows, worst
from sizer.report.calculation.text import FAIL, Marked, Ratio, Text, separated, unbroken

_KINDS = {
    "profile": Message("profile"),
    "fitting": Message("fitting"),
    "plate": Message("plate"),
    "angle": Message("angle"),
    "bolt": Message("bolt"),
    "anchor": Message("anchor"),
    "weld": Message("weld"),
}


def groups(subject: Subject, columns: str, most: int | None = None) -> list[Block]:
    names, note = worst(subject.result["groups"], most, Message("groups"))
    return [*note, Listing(_fields(subject, columns), names)]


def _fields(subject: Subject, columns: str) -> list[Field]:
    """Those that the outline names. `any_today` is `today`, where some group has a section today."""
    result, unit, found = subject.result, subject.unit, subject.result["groups"]

    def of(key: str) -> Callable[[str], Any]:
        return lambda name: found[name].get(key)

    def lighter(name: str, key: str) -> Text:
        return (rejected := found[name].get("next_lighter")) and (rejected | rejected["check"])[key]

    def where(name: str) -> Text:
        check, member = found[name]["governing_check"], found[name]["governing_member"]
        return check and Message("{check} in {member}", check=check, member=member)

    sized = Message("Nearest") if subject.nearest else Message("Chosen")
    chosen = sized if result.sizing else Message("Section")
    governs = Message("Governing check")
    fields = {
        "name": Field(Message("Group"), str),
        "link": Field(Message("Group"), lambda name: subject.link(name, found[name]["governing_member"])),
        "today": Field(Message("Today"), lambda name: Marked("aside", found[name].get("today", ""))),
        "section": Field(Message("Section"), lambda name: Marked("strong", unbroken(found[name]["section"]))),
        "with_fittings": Field(chosen, _with_fittings(subject)),
        "material": Field(Message("Material"), lambda name: subject.problem.groups[name].material.name),
        "area": Field(Message("Area"), of("area"), unit["area"]),
        "end_plate": Field(Message("End plate"), of("end_plate"), unit["section"]),
        "mass": Field(Message("Mass"), of("mass"), unit["mass"]),
        "ratio": Field(Message("Ratio"), lambda name: Ratio(found[name]["ratio"]), ""),
        "verdict": Field(Message("Verdict"), lambda name: Ratio(found[name]["ratio"]).verdict),
        "check": Field(governs, lambda name: Marked("check", found[name]["governing_check"] or "")),
        "member": Field(Message("Member"), of("governing_member")),
        "governing_member": Field(Message("Governing member"), of("governing_member")),
        "check_in_member": Field(governs, where),
        "lighter": Field(Message("Next lighter"), lambda name: lighter(name, "section")),
        "its_check": Field(Message("Its check"), lambda name: lighter(name, "name")),
        "its_ratio": Field(Message("Its ratio"), lambda name: lighter(name, "ratio"), ""),
    }
    today = "today" if any("today" in group for group in found.values()) else ""
    return [fields[key] for key in columns.replace("any_today", today).split()]


def _with_fittings(subject: Subject) -> Callable[[str], Text]:
    stitches: dict[str, set[int]] = {}
    for member in subject.result["members"].values():
        if "stitches" in member:
            stitches.setdefault(member["group"], set()).add(member["stitches"])

    def section(name: str) -> Text:
        group, counts = subject.result["groups"][name], sorted(stitches.get(name, ()))
        parts = [group["section"]]
        if counts:
            span = Message("{fewest} to {most}", fewest=counts[0], most=counts[-1])
            count = span if counts[1:] else counts[0]
            one, many = Message("{count} stitch", count=count), Message("{count} stitches", count=count)
            parts.append(one if counts[-1] == 1 else many)
        if "end_plate" in group:
            parts.append(Message("end plates {thickness}", thickness=f"{group['end_plate']:g}"))
        return separated(parts, ", ")

    return section


def overview(subject: Subject, columns: str) -> Iterator[Block]:
    """The members by ratio, what fails, and the groups that are worked in print."""
    result, listed = subject.result, subject.contents.groups
    if not result["groups"]:
        return
    if subject.drawn:
        yield Inset("figures", list(subject.figures.ratios()))
        yield subject.figures.legend()
    if weak := sum(member["ratio"] > PASS_LIMIT for member in result["members"].values()):
        fail = Message("{weak} of {count} fail", weak=number(weak), count=number(len(result["members"])))
        yield Paragraph([Marked("", Message("Members"), "members"), ": ", Marked("fails", fail)])
    for check in subject.found.limits:
        if check.ratio > PASS_LIMIT:
            link = Marked("", Marked("check", check.name), "limits")
            yield Paragraph([link, check.position and [" (", check.position, ")"], ": ", Ratio(check.ratio)])
    if failing := [name for name, joint in result["connections"].items() if joint["ratio"] > PASS_LIMIT]:
        link = Marked("", Message("Joints"), "joints")
        yield Paragraph([link, " ", some(failing), ": ", Marked("fails", FAIL)])
    yield Listing(_fields(subject, columns), listed)
    if len(listed) < len(result["groups"]):
        yield abridged(
            Message(
                "only the {most} groups with the largest ratios, of {count}, are listed and worked in print. "
                "The workbook (--xlsx) has every check.",
                most=len(listed),
                count=number(len(result["groups"])),
            )
        )


def limits_worked(subject: Subject) -> Iterator[Block]:
    if subject.found.limits:
        yield subject.workings(("", subject.found.limits))


def limits(subject: Subject) -> Iterator[Block]:
    def amount(value: float, check: Check) -> str:
        shown = subject.amounts.value(value, check.quantity) + 0.0
        return f"{shown:.4g} {subject.unit[check.quantity]}" if isfinite(shown) else ""

    fields = [
        Field(Message("Limit"), lambda check: Marked("check", check.name)),
        Field(Message("Where"), lambda check: check.position),
        Field(Message("Combination"), lambda check: check.combination),
        Field(Message("Found"), lambda check: amount(check.demand, check), ""),
        Field(Message("Allowed"), lambda check: amount(check.capacity, check), ""),
        Field(Message("Ratio"), lambda check: Ratio(check.ratio), ""),
    ]
    yield Listing(fields, subject.found.limits)


def every_check(subject: Subject) -> Iterator[Block]:
    member, joint, limit = Message("member"), Message("joint"), Message("limit")
    rows = [(member, name, "", check) for name in subject.contents.pieces for check in subject.checks(name)]
    for name, report in subject.joints.items():
        rows += [(joint, name, "", check) for check in report.checks]
        rows += [(joint, name, place, check) for place, end in report.ends.items() for check in end.checks]
    rows += [(limit, "", "", check) for check in subject.found.limits]
    place = by_place(Message("Of"), Message("Name"), Message("End"))
    yield Listing([*place, *check_fields(subject.amounts)], rows)


def bill(subject: Subject) -> Iterator[Block]:
    yield _bill(subject, Message("Material"), Message("Length"))


def bill_with_total(subject: Subject) -> Iterator[Block]:
    listing = _bill(subject, Message("Steel"), Message("Total length"))
    if listing.records:
        caution = Marked("strong", Message("Of the nearest design, which does not pass."))
        lengths = Message("Lengths run from node to node, with nothing for cutting or waste.")
        notes: list[Text] = [caution if subject.nearest else "", lengths if subject.result["members"] else ""]
        yield Paragraph(separated(notes, " "), "note lead")
        total = Message("Total mass"), subject.amounts.bare(subject.found.mass, "mass", 5)
        yield from first_rows(listing._replace(total=total))


def _bill(subject: Subject, material: str, length: str) -> Listing:
    value, unit = subject.amounts.value, subject.unit
    fields = [
        Field(Message("Kind"), lambda piece: _KINDS[piece.kind]),
        Field(Message("Description"), lambda piece: piece.description),
        Field(material, lambda piece: piece.material),
        Field(Message("Pieces"), lambda piece: piece.count or None, ""),
        Field(length, lambda piece: value(piece.length, "length") or None, unit["length"]),
        Field(Message("Mass"), lambda piece: value(piece.mass, "mass"), unit["mass"]),
    ]
    return Listing(fields, bill_of_materials(subject.found))
