"""What the fabricator asked for. Only a rule that is broken gives a check: one just met says nothing of strength."""

from collections.abc import Iterator, Mapping
from functools import singledispatch

from sizer.evaluate.structure.compiled import Structure
from sizer.messages import Message
from sizer.model import Check, Design, Fit, SizeLimit, Variety
from sizer.sections import Section

SLACK = 1e-6  # mm; dimensions that were converted between units must still compare equal
SET_IN_THE_PROBLEM = Message("set in the problem")


def shop_breaches(structure: Structure, design: Design) -> Iterator[Check]:
    sections = {name: each.section for name, each in design.groups.items() if name in structure.group_index}
    for rule in structure.problem.fabrication:
        yield from breaches(rule, sections)


# The other dimensions are symbols.
_DIMENSIONS = {"depth": Message("depth"), "width": Message("width"), "gap": Message("gap")}


@singledispatch
def breaches(rule: object, sections: Mapping[str, Section]) -> Iterator[Check]:
    """Each kind of rule registers its check. `sections` are by group."""
    raise TypeError(f"There is no check of {rule!r}.")


@breaches.register
def _variety(rule: Variety, sections: Mapping[str, Section]) -> Iterator[Check]:
    used = len({sections[name].name for name in rule.groups if name in sections})
    if used > rule.most:
        yield Check(Message("different-sections"), SET_IN_THE_PROBLEM, "", used, rule.most, "number")


@breaches.register
def _limit(rule: SizeLimit, sections: Mapping[str, Section]) -> Iterator[Check]:
    for name in (name for name in rule.groups if name in sections):
        where = _dimension_of(rule.dimension, name)
        size = getattr(sections[name], rule.dimension)
        yield from _outside(Message("size-limit"), where, size, rule.least, rule.most)


@breaches.register
def _fit(rule: Fit, sections: Mapping[str, Section]) -> Iterator[Check]:
    if rule.inner in sections and rule.outer in sections:
        inner = getattr(sections[rule.inner], rule.inner_dimension)
        outer = getattr(sections[rule.outer], rule.outer_dimension)
        where = Message(
            "{inner} in {outer}",
            inner=_dimension_of(rule.inner_dimension, rule.inner),
            outer=_dimension_of(rule.outer_dimension, rule.outer),
        )
        yield from _outside(Message("fit"), where, outer, inner + rule.least, inner + rule.most)


def _dimension_of(dimension: str, group: str) -> Message:
    return Message("{dimension} of {group}", dimension=_DIMENSIONS.get(dimension, dimension), group=group)


def _outside(name: str, where: str, size: float, least: float, most: float) -> Iterator[Check]:
    if not size >= least - SLACK:
        yield Check(name, SET_IN_THE_PROBLEM, "", least, size, "section", position=where)
    elif size > most + SLACK:
        yield Check(name, SET_IN_THE_PROBLEM, "", size, most, "section", position=where)
