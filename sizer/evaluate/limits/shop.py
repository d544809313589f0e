"""What the fabricator asked for."""

from collections.abc import Iterator

from sizer.evaluate.structure.compiled import Structure
from sizer.model import Check, Design, Fit, SizeLimit, Variety


def fabrication_breaches(structure: Structure, design: Design) -> Iterator[Check]:
    """Only the rules that are broken: one that is just met says nothing of the design's strength."""
    sections = {
        name: choice.section for name, choice in design.groups.items() if name in structure.group_index
    }
    for rule in structure.problem.fabrication:
        if isinstance(rule, Variety):
            used = len({sections[name].name for name in rule.groups if name in sections})
            if used > rule.most:
                yield Check("different-sections", "set in the problem", "", used, rule.most, "number")
        elif isinstance(rule, SizeLimit):
            for name in rule.groups:
                if name in sections:
                    size = getattr(sections[name], rule.dimension)
                    yield from _outside(
                        "size-limit", f"{rule.dimension} of {name}", size, rule.least, rule.most
                    )
        elif isinstance(rule, Fit) and rule.inner in sections and rule.outer in sections:
            inner = getattr(sections[rule.inner], rule.inner_dimension)
            outer = getattr(sections[rule.outer], rule.outer_dimension)
            where = f"{rule.inner_dimension} of {rule.inner} in {rule.outer_dimension} of {rule.outer}"
            yield from _outside("fit", where, outer, inner + rule.least, inner + rule.most)


def _outside(name: str, where: str, size: float, least: float, most: float) -> Iterator[Check]:
    if not size >= least - 1e-6:
        yield Check(name, "set in the problem", "", least, size, "section", position=where)
    elif size > most + 1e-6:
        yield Check(name, "set in the problem", "", size, most, "section", position=where)
