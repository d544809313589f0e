"""Every built-up section that lists of dimensions and stocked plates allow."""

from collections.abc import Callable, Iterable
from itertools import product
from math import prod
from typing import Any

from sizer.errors import InputError
from sizer.sections.build import check_keys, checked_length, from_checked
from sizer.sections.families.registry import FAMILIES
from sizer.sections.find import family_code, paired, part_of
from sizer.sections.pairs import PAIRS
from sizer.sections.section import Section
from sizer.sections.select import select_sections

MOST_GENERATED = 50_000

Lists = dict[str, list[Any]]


def generate(family: str, **lists: Any) -> tuple[Section, ...]:
    """A section for each combination of the lists, in mm, but for those that cannot exist.

    The keys are those of `build_section`, and a lone value counts as a list. `plates` stands for each
    thickness that has no list of its own. A pair's `part` lists sections or patterns.
    """
    code = family_code(family)
    choices = {key: _listed(key, values) for key, values in lists.items()}
    build = _pairs(code, choices) if code in PAIRS else _singles(code, choices)
    count = prod(len(values) for values in choices.values())
    if count > MOST_GENERATED:
        raise InputError(
            f"these lists give {count:,} sections, and at most {MOST_GENERATED:,} are generated. "
            "Shorten them, or take wider steps."
        )
    sections: dict[str, Section] = {}
    refusal = None
    for values in product(*choices.values()):
        try:
            section = build(dict(zip(choices, values, strict=True)))
        except InputError as error:
            refusal = refusal or error
        else:
            sections[section.name] = section
    if not sections:
        raise InputError(f"these lists give no section that can exist. For one, {refusal}")
    return tuple(sections.values())


def _listed(key: str, values: Any) -> list[Any]:
    if isinstance(values, str) or not isinstance(values, Iterable):
        return [values]
    if not (listed := list(values)):
        raise InputError(f"the list of {key} is empty.")
    return listed


def _lengths(key: str, values: list[Any], may_be_zero: bool) -> list[float]:
    return list(dict.fromkeys(checked_length(key, value, may_be_zero) for value in values))


def _singles(code: str, choices: Lists) -> Callable[[dict[str, Any]], Section]:
    """Check and complete the lists, and give the builder of one combination."""
    family = FAMILIES[code]
    if plates := choices.pop("plates", None):
        unlisted = [key for key in family.dimensions if key in ("tw", "tf", "t") and key not in choices]
        if not unlisted:
            raise InputError("plates would not be used, as each thickness has its own list. Remove it.")
        choices |= dict.fromkeys(unlisted, plates)
    check_keys(family, set(choices))
    choices |= {key: _lengths(key, values, key in family.options) for key, values in choices.items()}
    return lambda dimensions: from_checked(family, dimensions)


def _pairs(code: str, choices: Lists) -> Callable[[dict[str, Any]], Section]:
    if "part" not in choices:
        raise InputError(f"a {code} needs its part: names or patterns, such as jis:{PAIRS[code]}.")
    choices["part"] = [
        part_of(code, section)
        for part in choices["part"]
        for section in (select_sections(part) if isinstance(part, str) else [part])
    ]
    choices |= {key: _lengths(key, choices[key], True) for key in ("gap", "width") if key in choices}
    return lambda pairing: paired(pairing.pop("part"), pairing)
