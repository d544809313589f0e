"""A section from its designation, or from its family and dimensions."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import replace
from fractions import Fraction
from functools import cached_property, lru_cache
from typing import Any

from sizer.errors import InputError, suggest
from sizer.sections import metric, named
from sizer.sections.build import checked_length, renamed, single
from sizer.sections.designation import number, plain, split_options, split_prefix
from sizer.sections.families.channel import LIPPED, LippedChannelError
from sizer.sections.families.registry import FAMILIES, by_prefix
from sizer.sections.overrides import PROPERTIES, with_properties
from sizer.sections.pairs import PAIR_OPTIONS, PAIRS, pair
from sizer.sections.section import Section
from sizer.units import LENGTHS

Catalogs = Mapping[str, Sequence[Section]]

_LIPPED_PREFIXES = ("CNP", "LC", "LIPC", "LIP", "LIPCHANNEL", "LIPPEDCHANNEL", "KANALC", "CLIP")


class OwnSections:
    """The user's sections by name: as written, or else whatever the case and spacing."""

    def __init__(self, catalogs: Catalogs | None) -> None:
        self.catalogs = catalogs or {}

    @cached_property
    def _by_name(self) -> dict[str, list[tuple[str, Section]]]:
        index: dict[str, list[tuple[str, Section]]] = {}
        for catalog, sections in self.catalogs.items():
            for section in sections:
                index.setdefault(section.name.lower().replace(" ", ""), []).append((catalog, section))
        return index

    def get(self, name: str) -> Section | None:
        found = self._by_name.get(name.lower().replace(" ", ""), [])
        found = [entry for entry in found if entry[1].name == name] or found
        for catalog, other in found[1:]:
            if other != found[0][1]:
                places = " and ".join(dict.fromkeys((f"'{found[0][0]}'", f"'{catalog}'")))
                raise InputError(f"two different sections are named '{name}', in {places}. Rename one.")
        return found[0][1] if found else None


def find_section(designation: str, catalogs: Catalogs | None = None) -> Section:
    """The section that an engineer means by this text. A name in the user's `catalogs` comes first."""
    return resolve(designation, OwnSections(catalogs))


@lru_cache(maxsize=256)
def short_plate(width: float, thickness: float) -> Section:
    """A flat with a plate's warping constant, b³t³/144, which counts over so short a length."""
    return replace(find_section(f"FLAT {width:.10g}x{thickness:.10g}"), cw=(width * thickness) ** 3 / 144)


def resolve(designation: str, own: OwnSections) -> Section:
    if found := own.get(designation):
        return found
    try:
        text, options = split_options(designation)
        figures = {key: options.pop(key) for key in list(options) if key in PROPERTIES}
        section = _shape(text, options, own)
        section = with_properties(section, None, **figures) if figures else section
    except InputError as error:
        shown = " ".join(designation.split())[:80]
        raise type(error)(f"section '{shown}': {str(error).removeprefix(f'{shown}: ')}") from None
    # A saved design gives only the name, which must then mean the same section.
    return own.get(section.name) or section


def _shape(text: str, options: dict[str, float], own: OwnSections) -> Section:
    if found := own.get(text):
        if options:
            raise InputError(f"'{text}' is one of your own sections, and takes no `{next(iter(options))}`.")
        return found
    if double := re.fullmatch(r"2 ?[x×*-]? ?([^\d\s.,].*)", text, re.I):
        pairing = {key: options.pop(key) for key in PAIR_OPTIONS if key in options}
        return _pair(double[1], options, pairing, own)
    prefix, rest = named.european_order(*split_prefix(plain(text)))
    if prefix in _LIPPED_PREFIXES:
        raise LippedChannelError(LIPPED)
    if row := named.named_row(prefix, rest):
        if options:
            raise InputError(f"{row.name} is a catalog's row, and takes no `{next(iter(options))}`.")
        return row.section
    if prefix in named.PREFIXES and (not by_prefix(prefix) or _in_inches(prefix, rest)):
        raise named.not_listed(prefix, rest)
    if family := by_prefix(prefix):
        if prefix in ("C", "KANAL") and len(re.findall(r"\d+", rest)) < 3:
            raise InputError(f"so short a name is also that of a lipped channel, and {LIPPED}")
        return metric.metric_section(family, prefix, rest, options)
    raise _unknown(text, prefix, own)


def _in_inches(prefix: str, rest: str) -> bool:
    """Whether an L, a C or a pipe is typed the American way. No metric angle or channel is under 16 mm."""
    small = prefix != "PIPE" and re.match(r"(\d|1[0-5]) ?X", rest)
    return bool(small or re.search("STD|XS", rest) or ("/" in rest and "X" in rest))


def _unknown(text: str, prefix: str, own: OwnSections) -> InputError:
    names = [section.name for sections in own.catalogs.values() for section in sections[:500]]
    hint = suggest(text, names) if names else ""
    if not hint.startswith("Did"):
        hint = suggest(prefix, [*FAMILIES, *PAIRS, *named.PREFIXES])
    return InputError(
        f"no section has this name. {hint} A designation reads like WF 400x200x8x13, L 50.50.5 or W14X90; "
        "`sizer sections` lists the catalogs."
    )


def _pair(text: str, options: dict[str, float], pairing: dict[str, float], own: OwnSections) -> Section:
    """A last number more than the part needs is the gap: 2L 50x50x5x10, 2L4X4X1/2X3/8."""
    prefix, rest = split_prefix(plain(text))
    family, american = by_prefix(prefix), _in_inches(prefix, rest)
    if family and family.code in PAIRS.values() and not own.get(text):
        needed = 2 if american and family.code == "C" else len(family.dimensions)
        if rest.count("X") == needed:
            if pairing.keys() & {"gap", "width"}:
                raise InputError("its last number is the gap, which is so given twice.")
            rest, _, gap = rest.rpartition("X")
            text, unit = prefix + rest, LENGTHS["in"] if american else 1
            pairing = {"gap": number(gap) * unit, **pairing}
    part = _shape(text, options, own)
    return paired(own.get(part.name) or part, pairing)


def paired(part: Section, pairing: Mapping[str, Any]) -> Section:
    """A pair of `part`, with any of `PAIR_OPTIONS`. One of AISC shapes is named, and spaced, as AISC does."""
    if unknown := sorted(pairing.keys() - set(PAIR_OPTIONS)):
        raise InputError(f"a pair has no '{unknown[0]}'. {suggest(unknown[0], ('part', *PAIR_OPTIONS))}")
    if split_options(part.name)[1].keys() & PROPERTIES.keys():
        raise InputError(f"{part.name}: give a part with its own figures a name before pairing it.")
    spacing = {key: checked_length(key, pairing[key], True) for key in ("gap", "width") if key in pairing}
    toes_in, short_legs = bool(pairing.get("toes_in")), bool(pairing.get("short_legs"))
    american = re.fullmatch(r"[LC]\d[\dX./-]*", part.name) and named.named_row(part.name[0], part.name[1:])
    if american and not toes_in and not spacing:
        spacing = {"gap": 0.0}
    section = pair(part, spacing.get("gap"), spacing.get("width"), toes_in, short_legs)
    sixteenths = round(section.gap / LENGTHS["in"] * 16, 9)
    if not american or toes_in or "width" in spacing or sixteenths % 1 or sixteenths > 32:
        return section
    inches = "-".join(str(term) for term in divmod(Fraction(int(sixteenths), 16), 1) if term)
    gap = f"X{inches}" if inches else ""
    legs = "" if part.family == "C" or part.h == part.b else "SLBB" if short_legs else "LLBB"
    return replace(section, name=f"2{part.name}{gap}{legs}")


def family_code(family: str) -> str:
    """The code of a family, by any of its names."""
    key = re.sub("[ _-]", "", plain(family))
    if key.removeprefix("2") in _LIPPED_PREFIXES:
        raise LippedChannelError(LIPPED)
    single_family = by_prefix(key.removeprefix("2"))
    code = key[:1] * key.startswith("2") + single_family.code if single_family else ""
    if code not in FAMILIES and code not in PAIRS:
        raise InputError(f"'{family}' is not a family of sections. {suggest(family, [*FAMILIES, *PAIRS])}")
    return code


def part_of(code: str, part: object) -> Section:
    """One part of a pair, given as a Section or a designation."""
    section = find_section(part) if isinstance(part, str) else part
    if not isinstance(section, Section) or section.family != PAIRS[code]:
        code_of_part, example = PAIRS[code], FAMILIES[PAIRS[code]].example
        raise InputError(f"the part of a {code} must be of the family {code_of_part}, such as {example}.")
    return section


def build_section(family: str, name: str | None = None, **dimensions: Any) -> Section:
    """A section from its dimensions in mm. A pair takes its `part`, or that part's dimensions."""
    code = family_code(family)
    if code in FAMILIES:
        return renamed(single(FAMILIES[code], dimensions), name)
    if "part" in dimensions:
        return renamed(paired(part_of(code, dimensions.pop("part")), dimensions), name)
    pairing = {key: dimensions.pop(key) for key in PAIR_OPTIONS if key in dimensions}
    return renamed(paired(single(FAMILIES[PAIRS[code]], dimensions), pairing), name)
