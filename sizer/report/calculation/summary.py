"""The verdict, the leading figures, the warnings, and what was not checked."""

from collections.abc import Iterator, Mapping, Sequence
from typing import Any

from sizer.evaluate.result.result import PASSING
from sizer.messages import Message, joined
from sizer.model.check import UNBOUNDED
from sizer.report.amounts import figure, number, ratio
from sizer.report.calculation import costs
from sizer.report.calculation.blocks import Block, Conclusion, Listing, Notes, by_place
from sizer.report.calculation.subject import PROGRAM, Subject
from sizer.report.calculation.text import Marked, Ratio, Text, separated

_VERDICTS = {
    "pass": (Message("PASS"), Message("every check that was made is met")),
    "fail": (Message("FAIL"), Message("the design does not pass")),
    "optimal": (Message("OPTIMAL"), Message("it passes, and no design from these candidates is lighter")),
    "feasible": (Message("FEASIBLE"), Message("it passes, but is not proven to be the lightest")),
    "infeasible": (Message("INFEASIBLE"), Message("no design from these candidates passes")),
    "unsolved": (
        Message("UNSOLVED"),
        Message("no passing design was found, nor is it proven that there is none"),
    ),
}
_PRICED_VERDICTS = {
    ("optimal", "cost"): Message("it passes, and no design from these candidates is cheaper"),
    ("feasible", "cost"): Message("it passes, but is not proven to be the cheapest"),
    ("optimal", "carbon"): Message("it passes, and no design from these candidates has less carbon"),
    ("feasible", "carbon"): Message("it passes, but is not proven to have the least carbon"),
}
_NO_STRENGTH = Message("and strength was not checked, as no combination is of that limit state")
_DO_NOT_BUILD = Message("What follows is the nearest design found. It does not pass: do not build it.")
_NEAREST = Message("The other sheets show the nearest design found, which does not pass.")
_TOTAL, _LARGEST, _FIRST_FAILS = Message("Total mass"), Message("Largest ratio"), Message("First fails at")
_SAVING, _BOUND, _NOT_CHECKED = Message("Saving"), Message("Lower bound"), Message("Not checked")
_ITEMS = by_place(Message("Item"), Message("Value"), "")
_MOST_REASONS = 5  # under a verdict that comes last


def opening(subject: Subject) -> Iterator[Block]:
    """The verdict first, and each figure as a card."""
    conclusion = _conclusion(subject)
    yield conclusion._replace(caution=_DO_NOT_BUILD) if subject.nearest else conclusion
    yield Listing(_ITEMS, list(_cards(subject)), "totals")
    yield from notes_of(subject.result, conclusion.reasons)


def closing(subject: Subject) -> Iterator[Block]:
    """Each figure as a line, and the verdict last, where it stays on the screen."""
    conclusion = _conclusion(subject, _MOST_REASONS)
    yield from notes_of(subject.result, conclusion.reasons)
    yield Listing(_ITEMS, list(_lines(subject)), "totals")
    yield conclusion


def itemised(subject: Subject) -> Iterator[Block]:
    """One table, with each figure as a number."""
    yield Listing(_ITEMS[:2], [row for row in _items(subject) if row[1] is not None])


def notes_of(record: Mapping[str, Any], said: Sequence[str] = ()) -> Iterator[Block]:
    """Of a result or a comparison, but for what is `said` elsewhere."""
    if warnings := [sentence for sentence in record["warnings"] if sentence not in said]:
        yield Notes(Message("Warnings"), warnings)
    if record["not_checked"]:
        yield Notes(_NOT_CHECKED, record["not_checked"])


def _conclusion(subject: Subject, most_reasons: int | None = None) -> Conclusion:
    result, found = subject.result, subject.found
    word, meaning = _VERDICTS[result.status]
    settings = subject.problem.settings
    meaning = _PRICED_VERDICTS.get((result.status, settings.objective), meaning)
    if result.sizing and settings.max_ratio < 1:
        meaning = joined([meaning, Message("under the ratio limit of {limit:g}", limit=settings.max_ratio)])
    if found.structure.members and not found.structure.strength.any():
        meaning = joined([meaning, _NO_STRENGTH])
    reasons = result.sizing.reasons[:most_reasons] if result.sizing else ()
    return Conclusion(word, meaning, result.status in PASSING, reasons, "")


def _governing(subject: Subject) -> list[Text]:
    """The check, its place and its combination; or nothing."""
    if not subject.found.governing:
        return []
    place, check = subject.found.governing
    return [Marked("check", check.name), place, check.combination]


def _cards(subject: Subject) -> Iterator[tuple[Text, Text, Text]]:
    def mass(value: float) -> str:
        return f"{number(value, 5)} {subject.unit['mass']}"

    result = subject.result
    if result.mass is not None:
        members, rest = mass(result["member_mass"]), result.mass - result["member_mass"]
        both = Message("members {members}, plates and bolts {rest}", members=members, rest=mass(rest))
        parts = both if rest > 0 else Message("members only")
        yield _TOTAL, mass(result.mass), parts if result.member_mass else ""
    if saving := result.get("saving"):
        today, label = result["today"], _SAVING if saving["of"] == "mass" else Message("Saving on members")
        before = mass(today[saving["of"]])
        saved = Message("{saved} of today's {mass}", saved=mass(saving["mass"]), mass=before)
        remark: Text = [saved, "; ", Message("today's ratio"), " ", Ratio(today["max_ratio"])]
        yield label, f"{saving['share']:.1%}", remark
    if result.gap is not None and subject.problem.settings.objective == "mass":
        bound = Message("no design from these candidates is under {mass}", mass=mass(result["lower_bound"]))
        yield Message("Gap"), f"{result.gap:.2%}", bound
    yield from costs.totals(subject, on_page=True)
    if governing := _governing(subject):
        yield _LARGEST, Ratio(result["max_ratio"]), separated(governing, ", ")
    if (factor := result.get("failure_load_factor")) is not None:
        yield _FIRST_FAILS, factor, Message("times the loads")


def _lines(subject: Subject) -> Iterator[tuple[Text, Text, Text]]:
    def mass(value: float, of: str = "mass") -> str:
        text = f"{figure(value, 5)} {subject.unit['mass']}"
        return text if of == "mass" else Message("{mass} of members", mass=text)

    result, found = subject.result, subject.found
    if result.mass:
        members, rest = mass(result["member_mass"]), result.mass - result["member_mass"]
        both = Message("members {members}, plates and bolts {rest}", members=members, rest=mass(rest))
        if not subject.joints and any("stitches" in member for member in result["members"].values()):
            both = Message("members {members}, stitch plates {rest}", members=members, rest=mass(rest))
        yield _TOTAL, mass(result.mass), ["(", both, ")"] if rest > 0 and result.member_mass else ""
    if saving := result.get("saving"):
        today, of, share = result["today"], saving["of"], saving["share"]
        worst = Message("ratio {ratio}", ratio=ratio(today["max_ratio"]))
        status = Message("pass") if today["status"] == "pass" else Message("fail")
        yield Message("Today"), [mass(today[of], of), ", ", worst], ["(", status, ")"]
        label = Message("Heavier by") if share < -1e-9 else _SAVING
        yield label, [mass(abs(saving["mass"]), of), f", {abs(share):.1%}"], ""
    if result.gap is not None and subject.problem.settings.objective == "mass":
        yield _BOUND, f"{mass(result['lower_bound'])},", Message("gap {gap}", gap=f"{result.gap:.2%}")
    yield from costs.totals(subject)
    if found.governing:
        why: list[Text] = [": ", found.governing[1].clause] if result["max_ratio"] >= UNBOUNDED else []
        yield _LARGEST, ratio(result["max_ratio"]), ["(", separated(_governing(subject), ", "), ")", why]
    if (factor := result.get("failure_load_factor")) is not None:
        yield _FIRST_FAILS, f"{factor:.4g}", Message("× the loads")


def _items(subject: Subject) -> Iterator[tuple[Text, Text]]:
    result, today, saving = subject.result, subject.result.get("today", {}), subject.result.get("saving", {})
    mass, force, length = f" ({subject.unit['mass']})", subject.unit["force"], subject.unit["length"]
    before, saved, note = Message("Today's mass"), _SAVING, Message("Note")
    if saving.get("of") == "member_mass":
        before, saved = Message("Today's mass of members"), Message("Saving of members")
    yield Message("Title"), result["title"] or None
    yield Message("Status"), result.status
    yield Message("Meaning"), _conclusion(subject).meaning
    yield note, _NEAREST if subject.nearest else None
    yield Message("Code"), result.get("code")
    yield [_TOTAL, mass], result.mass
    yield [Message("Mass of members"), mass], result.member_mass
    yield _LARGEST, result.max_ratio
    yield Message("Governing check"), separated(_governing(subject)[:2], ", ") or None
    yield [_BOUND, mass], result.lower_bound
    yield [Message("Gap"), " (%)"], None if result.gap is None else 100 * result.gap
    yield [before, mass], today.get(saving.get("of", "mass"))
    yield Message("Today's largest ratio"), today.get("max_ratio")
    yield [saved, mass], saving.get("mass")
    yield [saved, " (%)"], 100 * saving["share"] if saving else None
    yield from costs.figures(subject)
    yield Message("Ratio limit"), limit if (limit := subject.problem.settings.max_ratio) < 1 else None
    yield Message("Load factor at first failure"), result.get("failure_load_factor")
    yield Message("Program"), PROGRAM
    yield from ((Message("Warning"), sentence) for sentence in result.warnings)
    yield from ((_NOT_CHECKED, sentence) for sentence in result.not_checked)
    if cases := ", ".join(name for name, case in subject.problem.loads.items() if case.moving):
        yield note, Message("Forces by load case leave out the vehicles of {cases}.", cases=cases)
    for node, brace in result.get("braces", {}).items():
        yield [Message("Force of the brace at {node}", node=node), f" ({force})"], brace["force"]
        label = Message("Stiffness of the brace at {node}", node=node)
        yield [label, f" ({force}/{length})"], brace["stiffness"]
