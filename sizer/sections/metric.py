"""Designations that give dimensions in millimetres: WF 400.200.8.13, π 479x654/87x30x32."""

import re
from collections.abc import Sequence
from dataclasses import replace
from math import dist, log

from sizer.errors import InputError, some
from sizer.messages import Message
from sizer.sections.build import single
from sizer.sections.designation import number, readings
from sizer.sections.families.registry import FAMILIES
from sizer.sections.family import Family, number_text
from sizer.sections.section import Section, noted
from sizer.sections.shipped import CATALOGS, CatalogRow, metric_rows, rows_by_size, table
from sizer.units import LENGTHS

Dimensions = dict[str, float]


def metric_section(family: Family, prefix: str, rest: str, options: Dimensions) -> Section:
    rest = rest.removesuffix("MM").strip()
    if prefix == "Ø":
        family = FAMILIES["PIPE" if "X" in rest or rest.count(".") > 1 else "ROD"]
    if family.code == "I" and "/" in rest:
        return single(family, _unequal_flanges(rest, options))
    if "/" in rest and "/" not in family.separators and re.search('X|"|IN|^[^.]*$', rest):
        return single(family, _inches(family, rest) | options)
    sizes = _sizes(family, rest)
    if not options and (found := _listed(family, sizes, rest)):
        return found
    if not sizes:
        raise InputError(f"{family.code} takes {', '.join(family.dimensions)} in mm, as in {family.example}.")
    if family.code == "WF" and not options:
        raise _not_rolled(sizes)
    return _only_possible(family, sizes, options)


def _sizes(family: Family, rest: str) -> list[Dimensions]:
    """The dimensions that the numbers may mean."""
    for form in (family.dimensions, *family.other_forms):
        if found := readings(rest, len(form)):
            if family.code == "FLAT":
                found = [tuple(sorted(numbers, reverse=True)) for numbers in found]
            places = {key: form.index(key if key in form else family.same[key]) for key in family.dimensions}
            return [{key: numbers[place] for key, place in places.items()} for numbers in found]
    return []


def _unequal_flanges(rest: str, options: Dimensions) -> Dimensions:
    """`600x300/200x10x20/16`: the top flange's figure, then the bottom one's."""
    parts = [part.split("/") for part in rest.split("X")]
    if len(parts) != 4 or any(len(part) > most for part, most in zip(parts, (1, 2, 1, 2), strict=True)):
        raise InputError("unequal flanges are written top/bottom, in mm, as in I 600x300/200x10x20/16.")
    dimensions: Dimensions = {}
    for key, part in zip(FAMILIES["I"].dimensions, parts, strict=True):
        dimensions |= dict(zip((key, f"{key}_bottom"), map(number, part), strict=False))
    if twice := dimensions.keys() & options.keys():
        raise InputError(f"{min(twice)} is given twice.")
    return dimensions | options


def _inches(family: Family, rest: str) -> Dimensions:
    """A fraction marks a bar in inches: PL1/2X6, ROD 3/4."""
    numbers = sorted((number(part) for part in re.sub('"|IN', "", rest).split("X")), reverse=True)
    if family.code not in ("FLAT", "ROD") or len(numbers) != len(family.dimensions):
        raise InputError(f"{family.code} takes {', '.join(family.dimensions)} in mm, as in {family.example}.")
    return {key: value * LENGTHS["in"] for key, value in zip(family.dimensions, numbers, strict=True)}


def _listed(family: Family, sizes: Sequence[Dimensions], rest: str) -> Section | None:
    """The catalog's row: by its own size, or by its trade name, or by the first numbers of either."""
    typed = [tuple(size.values()) for size in sizes]
    if exact := [rows_by_size(family.code)[size] for size in typed if size in rows_by_size(family.code)]:
        return _only(exact).section
    if not typed and len(family.dimensions) == 4:
        typed = next((found for count in (2, 3, 1) if (found := readings(rest, count))), [])
    if not typed:
        return None
    rows, count = metric_rows(family.code), len(typed[0])
    matches = [row for row in rows if row.size[:count] in typed]
    matches = matches or [row for row in rows if row.trade_size[:count] in typed]
    if not matches and family.code == "WF" and sizes:
        matches = [row for name in CATALOGS["en"] for row in table("en", name) if row.size in typed]
    if not matches:
        return None
    row = _only(matches)
    note = Message(
        "{typed} is taken as the catalog's {name}.", typed=f"{family.code} {rest.lower()}", name=row.name
    )
    return replace(row.section, note=note)


def _only(rows: Sequence[CatalogRow]) -> CatalogRow:
    if len(rows) > 1:
        raise InputError(f"it may mean {some(row.name for row in rows)}. Write one of them.")
    return rows[0]


def _only_possible(family: Family, sizes: Sequence[Dimensions], options: Dimensions) -> Section:
    sections, refusals = [], []
    for size in sizes:
        try:
            sections.append(single(family, size | options))
        except InputError as error:
            refusals.append(error)
    if not sections:
        raise refusals[0]
    if len(sections) == 1:
        return sections[0]
    # But for a pipe's, depths and widths are made in whole millimetres.
    likely = [s for s in sections if s.family != "PIPE" and s.h % 1 == s.b % 1 == 0] or sections
    if len(likely) > 1:
        raise InputError(f"its dots may mean {some(s.name for s in likely)}. Write one of them.")
    (section,) = likely
    return noted(section, Message("A dotted designation is read as {name}.", name=section.name), section.note)


def _not_rolled(sizes: Sequence[Dimensions]) -> InputError:
    typed = [[log(max(value, 1e-3)) for value in size.values()] for size in sizes]

    def distance(row: CatalogRow) -> float:
        own = [log(value) for value in row.size]
        return min(dist(own, size) + 2 * dist(own[:2], size[:2]) for size in typed)

    nearest = (row.name for row in sorted(metric_rows("WF"), key=distance)[:3])
    size = "x".join(map(number_text, sizes[0].values())) if len(sizes) == 1 else "HxBxTWxTF"
    return InputError(
        f"no catalog has this rolled shape. Nearest: {some(nearest)}. If it is welded from plates, write "
        f"I {size}; if a mill rolls it, add its root radius, as in WF {size} r 13."
    )
