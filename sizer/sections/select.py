"""Candidates from patterns: catalogs, families, names and globs."""

import re
from collections.abc import Iterator, Sequence
from fnmatch import fnmatchcase

from sizer.errors import InputError, some, suggest
from sizer.sections.designation import plain, split_options
from sizer.sections.families.channel import LippedChannelError
from sizer.sections.families.registry import FAMILIES, by_prefix
from sizer.sections.find import Catalogs, OwnSections, family_code, resolve
from sizer.sections.pairs import PAIRS
from sizer.sections.section import Section
from sizer.sections.shipped import CATALOGS, CatalogRow, table

DEFAULT_CATALOG = "jis"
_AISC_GAPS = ("", "X3/8", "X3/4")

Options = dict[str, float]


def select_sections(patterns: str | Sequence[str], catalogs: Catalogs | None = None) -> tuple[Section, ...]:
    """What the patterns match, each section once, in the order of the patterns and then of the catalogs."""
    own = OwnSections(catalogs)
    chosen: dict[str, Section] = {}
    for pattern in [patterns] if isinstance(patterns, str) else patterns:
        for section in _matches(pattern.strip(), own):
            chosen.setdefault(section.name, section)
    return tuple(chosen.values())


def list_sections(pattern: str | None = None, catalogs: Catalogs | None = None) -> tuple[Section, ...]:
    """For browsing: as `select_sections`, but the first letters of names will do too."""
    text = (pattern or "").strip() or DEFAULT_CATALOG
    try:
        return select_sections(text, catalogs)
    except InputError as error:
        for glob in (f"{text}x*", f"{text}*"):
            try:
                return select_sections(glob, catalogs)
            except InputError:
                continue
        raise error from None


def _matches(pattern: str, own: OwnSections) -> list[Section]:
    if pattern not in own.catalogs and (section := own.get(pattern)):
        return [section]
    catalog, wanted = _split_catalog(pattern, own)
    if catalog in own.catalogs:
        sections = _own_matches(own.catalogs[catalog], wanted, own)
    else:
        sections = _shipped_matches(catalog, wanted, own)
    if not sections:
        raise InputError(f"'{pattern}' matches no section. {_hint(catalog, wanted, own)}")
    return sections


def _split_catalog(pattern: str, own: OwnSections) -> tuple[str, str]:
    """The catalog that a pattern names, if any, and the rest."""
    if pattern in own.catalogs:
        return pattern, ""
    names = {name.lower(): name for name in (*CATALOGS, *own.catalogs)}
    head, colon, rest = pattern.partition(":")
    if head.strip().lower() in names:
        return names[head.strip().lower()], rest.strip()
    if colon:
        raise InputError(f"'{pattern}': there is no catalog '{head}'. {suggest(head, names.values())}")
    head, _, rest = pattern.partition(" ")
    return (head.lower(), rest) if head.lower() in CATALOGS else ("", pattern)


def _own_matches(sections: Sequence[Section], wanted: str, own: OwnSections) -> list[Section]:
    chosen = [s for s in sections if not wanted or s.family == _squeezed(wanted) or _fits(s.name, wanted)]
    return [own.get(section.name) or section for section in chosen]


def _shipped_matches(catalog: str, wanted: str, own: OwnSections) -> list[Section]:
    try:
        body, options = split_options(f"@ {wanted}")
    except InputError as error:
        raise error.at(f"'{wanted[:80]}'") from None
    body, common = body[1:].strip(), bool(options.pop("common", 0))
    suffix = re.sub(r"(?i)\bcommon\b", "", " ".join(wanted.split())[len(body) :])
    if not (body or catalog or common):
        return []
    glob = _is_glob(body)
    if not glob and re.search(r"\d", body.removeprefix("2")):
        return _one(catalog, wanted, own)
    found = []
    if glob and not catalog and not options and not common:
        found = [s for sections in own.catalogs.values() for s in _own_matches(sections, body, own)]
    for source in [catalog] if catalog else CATALOGS:
        names = [
            name
            for name, row in _entries(source, body, options)
            if (row.common or not common) and (not glob or _fits(name, body))
        ]
        if names:
            return found + [resolve(name + suffix, own) for name in names]
    return found


def _one(catalog: str, wanted: str, own: OwnSections) -> list[Section]:
    section = resolve(wanted, own)
    listed = not catalog or any(
        f"{section.name} ".startswith(f"{name} ") for name, _ in _entries(catalog, "", {})
    )
    return [section] if listed else []


def _is_glob(text: str) -> bool:
    """A star between two numbers, as in 400*200*8*13, is a times sign."""
    return bool(re.search(r"[?\[]|(?<!\d)\*|\*(?!\d)", text))


def _squeezed(text: str) -> str:
    """In capitals, without spaces, and with the family's own prefix for any alias."""
    text = "*".join(plain(part) for part in text.split("*")).replace(" ", "").replace(",", ".")
    match = re.match(r"(2?)([^\d*?\[]*)(.*)", text, re.S)
    assert match is not None
    prefix = match[2].replace("-", "").rstrip(".")
    return match[1] + (family.code if (family := by_prefix(prefix)) else prefix) + match[3]


def _fits(name: str, glob: str) -> bool:
    name, glob = _squeezed(name), _squeezed(glob)
    return fnmatchcase(name, glob) or (
        "X" not in glob and "." in glob and fnmatchcase(name.replace("X", "."), glob)
    )


def _tables(catalog: str) -> dict[str, tuple[str, str]]:
    """A catalog's tables and the pairs of them, each with its table of rows and its family."""
    tables = {name: (name, family) for name, family in CATALOGS[catalog].items()}
    return tables | {code: (part, code) for code, part in PAIRS.items() if part in tables}


def _entries(catalog: str, body: str, options: Options) -> Iterator[tuple[str, CatalogRow]]:
    """The names in those tables that the pattern's first letters allow."""
    tables = _tables(catalog)
    match = re.match(r"2?[^\d*?\[]*", _squeezed(body))
    word = match[0] if match else ""
    chosen = [name for name in tables if word in (_squeezed(name), _squeezed(name.partition("-")[0]))]
    if not chosen and _is_glob(body):
        exact = any(word == _squeezed(name) for source in CATALOGS for name in _tables(source))
        chosen = [name for name in tables if not exact and _squeezed(name).startswith(word)]
    elif not chosen:
        family = "RHS" if word == "SHS" and catalog == "aisc" else word
        chosen = [name for name in tables if family in ("", tables[name][1])]
    for name in chosen:
        for row in table(catalog, tables[name][0]):
            if name in PAIRS:
                yield from ((f"2{row.name}{ending}", row) for ending in _endings(catalog, row, options))
            elif word not in ("SHS", "RHS") or (row.size[0] == row.size[1]) == (word == "SHS"):
                yield row.name, row


def _endings(catalog: str, row: CatalogRow, options: Options) -> list[str]:
    """The ways to pair a row that the pattern's options leave open."""
    spaced = options.keys() & {"gap", "width"}
    if "width" in options and options["width"] < 2 * row.size[1]:
        return []
    gaps = _AISC_GAPS if catalog == "aisc" and not spaced else ("",)
    unequal = row.family == "L" and row.size[0] != row.size[1] and "short_legs" not in options
    legs = ("",) if not unequal else ("LLBB", "SLBB") if catalog == "aisc" else ("", " SLBB")
    return [gap + leg for leg in legs for gap in gaps]


def _hint(catalog: str, wanted: str, own: OwnSections) -> str:
    if catalog in own.catalogs:
        return f"'{catalog}' has {some(section.name for section in own.catalogs[catalog]) or 'none'}."
    if re.search(r"(?i)\bcommon\b", wanted) and catalog not in ("", DEFAULT_CATALOG):
        return f"Only {DEFAULT_CATALOG} marks its common stock."
    word = re.split(r"(?<=.)[\d\s*?\[]", wanted)[0]
    try:
        code = family_code(word)
    except LippedChannelError as error:
        raise error.at(f"'{wanted}'") from None
    except InputError:
        code = ""
    if code in FAMILIES and code not in CATALOGS[DEFAULT_CATALOG]:
        return (
            f"Welded shapes are in no catalog: name one, as in {FAMILIES[code].example}, or generate a "
            "catalog of your own from lists of depths, widths and plates."
        )
    if catalog:
        return f"{catalog} has {some(_tables(catalog))}; `sizer sections {catalog}` lists their names."
    if _is_glob(wanted):
        return f"`sizer sections {code or DEFAULT_CATALOG}` lists the names."
    tables = [name for source in CATALOGS for name in _tables(source)]
    return suggest(wanted, [*own.catalogs, *CATALOGS, *tables])
