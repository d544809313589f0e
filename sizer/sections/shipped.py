"""The catalogs that come with sizer. A table is read, and a row built, when it is first asked for."""

import csv
from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cache, cached_property

from sizer.files import data_folder
from sizer.sections.families.registry import FAMILIES
from sizer.sections.overrides import PROPERTIES, with_properties
from sizer.sections.section import Section
from sizer.units import LENGTHS

# Each catalog's tables, as catalogs/CATALOG/TABLE.csv in small letters, with the family of their rows.
CATALOGS = {
    "jis": {code: code for code in ("WF", "C", "T", "L", "SHS", "RHS", "PIPE", "ROD", "FLAT")},
    "aisc": {
        "W": "WF",
        "WT": "T",
        "C": "C",
        "L": "L",
        "HSS-rect": "RHS",
        "HSS-round": "PIPE",
        "Pipe": "PIPE",
    },
    "en": {"IPE": "WF", "HEA": "WF", "HEB": "WF"},
}
_TEXT = ("name", "nominal", "series", "common")


@dataclass(frozen=True, eq=False)
class CatalogRow:
    """One line of a shipped table. A column is headed by its figure and its unit, as in `ix_cm4`."""

    family: str
    cells: Mapping[str, str]

    @property
    def name(self) -> str:
        return self.cells["name"]

    @property
    def common(self) -> bool:
        return self.cells.get("common") == "yes"

    @cached_property
    def figures(self) -> dict[str, float]:
        figures = {}
        for header, cell in self.cells.items():
            if cell and header not in _TEXT:
                key, factor = _column(header)
                figures[key] = round(float(cell) * factor, 6)
        return figures

    @cached_property
    def size(self) -> tuple[float, ...]:
        """The numbers of its designation."""
        return tuple(self.figures[key] for key in FAMILIES[self.family].dimensions)

    @property
    def trade_size(self) -> tuple[float, ...]:
        """The same, with the depth and width by which it is sold."""
        nominal = tuple(float(number) for number in self.cells.get("nominal", "").split("x") if number)
        return nominal + self.size[len(nominal) :]

    @cached_property
    def computed(self) -> Section:
        """From its dimensions alone."""
        family = FAMILIES[self.family]
        keys = family.dimensions + family.options
        return family.build(self.name, **{key: self.figures[key] for key in keys if key in self.figures})

    @cached_property
    def section(self) -> Section:
        """With the table's figures."""
        printed = {key: value for key, value in self.figures.items() if key in PROPERTIES}
        section = with_properties(self.computed, self.name, **printed)
        if "t_nominal" in self.figures:
            return replace(section, dims={"t_nominal": self.figures["t_nominal"]})
        if "eo" in self.figures:
            return replace(section, x0=-section.cx - self.figures["eo"])
        return section


@cache
def _column(header: str) -> tuple[str, float]:
    key, _, unit = header.rpartition("_")
    return key, 1.0 if unit == "pct" else LENGTHS[unit[:2]] ** int(unit[2:] or 1)


@cache
def table(catalog: str, name: str) -> tuple[CatalogRow, ...]:
    path = data_folder("catalogs") / catalog / f"{name.lower()}.csv"
    with path.open(encoding="utf-8", newline="") as stream:
        return tuple(CatalogRow(CATALOGS[catalog][name], cells) for cells in csv.DictReader(stream))


def metric_rows(family: str) -> tuple[CatalogRow, ...]:
    """The rows that a designation in millimetres may mean."""
    return table("jis", family) if family in CATALOGS["jis"] else ()


@cache
def rows_by_size(family: str) -> Mapping[tuple[float, ...], CatalogRow]:
    return {row.size: row for row in metric_rows(family)}
