"""The file's own catalogs, and the sections that its groups name."""

from collections.abc import Mapping
from dataclasses import replace

from sizer.errors import InputError, placed
from sizer.expressions import Scope
from sizer.inputs import limits
from sizer.inputs.fields import said, written
from sizer.inputs.schema.steel import CatalogTable, SectionTable
from sizer.inputs.sheets import Sheets
from sizer.sections import (
    PROPERTIES,
    Section,
    build_section,
    find_section,
    general_section,
    generate,
    read_catalog,
    select_sections,
    with_properties,
)

_NOT_GENERATED = ("areas", "sections", "file", "sheet")


class Catalogs:
    """Each distinct section and list of candidates is resolved once, and shared by its groups."""

    def __init__(self, tables: Mapping[str, CatalogTable], scope: Scope, sheets: Sheets) -> None:
        self.scope, self.sheets = scope, sheets
        self.own: dict[str, tuple[Section, ...]] = {}
        self._sections: dict[tuple[object, ...], Section] = {}
        self._candidates: dict[tuple[str, ...], tuple[Section, ...]] = {(): ()}
        for name, table in tables.items():
            self.own[name] = self._catalog(table, place := f"catalogs.{name}")
            limits.within(sum(map(len, self.own.values())), limits.CANDIDATES, "own sections", place)

    def section(self, table: SectionTable, place: str) -> Section:
        key = tuple(said(table).items())
        if key not in self._sections:
            self._sections[key] = section = self._section(table, self.own, place)
            self._note(section)
        return self._sections[key]

    def named(self, designation: str, place: str) -> Section:
        return self.section(SectionTable.model_construct(designation=designation), place)

    def candidates(self, wanted: tuple[str, ...], place: str) -> tuple[Section, ...]:
        if wanted not in self._candidates:
            if len(wanted) == 1:
                with placed(place):
                    found = select_sections(wanted, self.own)
                if len(found) == 1:
                    self._note(found[0])
            else:
                each = (section for one in wanted for section in self.candidates((one,), place))
                found = tuple({section.name: section for section in each}.values())
            self._candidates[wanted] = found
        return self._candidates[wanted]

    def unused(self) -> list[str]:
        lists = (self._sections.values(), *self._candidates.values())
        names = {section.name for sections in lists for section in sections}
        return [name for name, sections in self.own.items() if not any(one.name in names for one in sections)]

    def _note(self, section: Section) -> None:
        if section.note:
            self.scope.notes.append(section.note)

    def _catalog(self, table: CatalogTable, place: str) -> tuple[Section, ...]:
        sections = [self._by_figures(None, {"area": area}) for area in dict.fromkeys(table.areas)]
        for number, one in enumerate(table.sections, 1):
            sections.append(self._section(one, {}, f"{place}.sections[{number}]"))
        lists = {key: value for key, value in said(table).items() if key not in _NOT_GENERATED}
        with placed(place):
            if table.file is not None:
                factor, data = self.scope.units.factor("section"), self.sheets.data(table.file, "file")
                sections += read_catalog(table.file, table.sheet, factor, self.scope.notes, data=data)
            elif table.sheet is not None:
                raise InputError("`sheet` needs the `file` that holds it.")
            if lists and table.family is None:
                raise InputError('`family` is missing. Name the shape to generate, such as "BOX".')
            if lists:
                sections += generate(**lists)
        if not sections:
            raise InputError(
                f"{place}: it holds no section. Give `areas`, `sections`, a `file` or a `family`."
            )
        named: dict[str, Section] = {}
        for section in sections:
            if named.setdefault(section.name, section) != section:
                raise InputError(f"{place}: two different sections are named '{section.name}'. Rename one.")
        return tuple(named.values())

    def _section(self, table: SectionTable, own: Mapping[str, tuple[Section, ...]], place: str) -> Section:
        dimensions = said(table)
        name, designation, family = (dimensions.pop(key, None) for key in ("name", "designation", "family"))
        figures = {key: dimensions.pop(key) for key in PROPERTIES if key in dimensions}
        with placed(place):
            if designation is not None and (family is not None or dimensions):
                raise InputError("give a `designation`, or a `family` and its dimensions, but not both.")
            if designation is None and family is None:
                if dimensions:
                    raise InputError('its dimensions need a `family`, such as "WF".')
                if "area" in figures:
                    return self._by_figures(name, figures)
                if name is None:
                    raise InputError("give a `designation`, a `family` and its dimensions, or an `area`.")
            called = designation or name or ""
            shape = build_section(family, **dimensions) if family else find_section(called, own)
            if figures:
                return with_properties(shape, name if designation or family else shape.name, **figures)
            return replace(shape, name=name) if name else shape

    def _by_figures(self, name: str | None, figures: Mapping[str, float]) -> Section:
        units = self.scope.units
        label = [f"A={written(figures['area'], 'area', units):.12g}"]
        label += [
            f"{key}={written(figures[key], 'section', units):.12g}" for key in ("rx", "ry") if key in figures
        ]
        return general_section(name or " ".join(label), **figures)
