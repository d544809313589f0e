"""Materials, sections and groups."""

from collections import Counter, defaultdict
from collections.abc import Collection
from typing import Any, NamedTuple

from sizer.errors import some
from sizer.inputs.import_sentences import Lost
from sizer.inputs.sap2000.job import Job
from sizer.inputs.sap2000.records import SapRecord
from sizer.inputs.sap2000.shapes import find_shape
from sizer.tables.text import quoted
from sizer.units import GRAVITY, Quantity

ASSUMED_GRADE = "BJ37"

_FIGURES: dict[str, tuple[str, Quantity]] = {
    "area": ("Area", "area"),
    "ix": ("I33", "inertia"),
    "iy": ("I22", "inertia"),
    "j": ("TorsConst", "inertia"),
}
_MODIFIERS = ("AMod", "JMod", "I2Mod", "I3Mod", "WMod")
_STRENGTH_TABLES = ("03A - STEEL DATA", "03D - COLD FORMED DATA", "03E - REBAR DATA")
_METRIC = {"I": "jis:WF", "BOX": "jis:RHS"}
_AMERICAN = {
    "WF": "W",
    "I": "W",
    "T": "WT",
    "C": "C",
    "L": "L",
    "2L": "2L",
    "SHS": "HSS-rect",
    "RHS": "HSS-rect",
    "PIPE": "Pipe",
}


class _Kind(NamedTuple):
    """What the frames of one group share."""

    group: str
    section: str
    material: str
    auto_select: str


class _Profile(NamedTuple):
    designation: str
    family: str | None  # None: known by its figures alone
    turned: bool


class SapGroups:
    def __init__(self, job: Job, frames: Collection[str]) -> None:
        self.job = job
        self.sections = job.export.by("FRAME SECTION PROPERTIES 01 - GENERAL", "SectionName")
        self.own_sections: list[dict[str, Any]] = []
        self.materials: dict[str, dict[str, float]] = {}
        self.not_steel: list[str] = []  # groups
        self._profiles: dict[str, _Profile] = {}
        assigned = job.export.by("FRAME SECTION ASSIGNMENTS", "Frame")
        named = self._named_groups()
        self._kinds = {
            label: self._kind(label, named.get(label, ""), assigned.get(label)) for label in frames
        }
        self._names = self._group_names(list(dict.fromkeys(self._kinds.values())))
        self.tables = {name: self._table(name, kind) for kind, name in self._names.items()}

    def of(self, frame: str) -> str:
        return self._names[self._kinds[frame]]

    def is_turned(self, frame: str) -> bool:
        """Whether our x axis is SAP2000's local 2, as for a tube that lies on its wide side."""
        section = self._kinds[frame].section
        return bool(section) and self._profile(section).turned

    def _named_groups(self) -> dict[str, str]:
        """SAP2000's groups may overlap. A frame takes the smallest that it is in."""
        groups: dict[str, list[str]] = defaultdict(list)
        for row in self.job.export.rows("GROUPS 2 - ASSIGNMENTS"):
            if row.word("ObjectType", "") == "frame" and row.word("GroupName") != "all":
                groups[row.name("GroupName")].append(row.name("ObjectLabel"))
        by_size = sorted(groups, key=lambda name: -len(groups[name]))
        return {label: name for name in by_size for label in groups[name]}

    def _kind(self, label: str, group: str, row: SapRecord | None) -> _Kind:
        if row is None or not self.sections:
            return _Kind(group or (row.name("AnalSect") if row else label), "", "", "")
        section = row.name("AnalSect")
        if section not in self.sections:
            raise row.error(
                "AnalSect", f"there is no section {quoted(section)}. Export the frame sections too."
            )
        properties = self.sections[section]
        material = row.name("MatProp") if row.word("MatProp", "default") != "default" else None
        material = material or (properties.name("Material") if properties.has("Material") else "")
        auto_select = row.name("AutoSelect") if row.word("AutoSelect", "na") != "na" else ""
        return _Kind(group, section, material, auto_select)

    def _group_names(self, kinds: list[_Kind]) -> dict[_Kind, str]:
        """By SAP2000's group or else the section, and by as much more as tells two apart."""
        words = {kind: [word for word in kind if word] for kind in kinds}
        counts = Counter(tuple(each[:size]) for each in words.values() for size in range(1, len(each) + 1))
        names: dict[_Kind, str] = {}
        for index, (kind, each) in enumerate(words.items()):
            size = next((size for size in range(1, len(each)) if counts[tuple(each[:size])] == 1), len(each))
            name = self.job.name("group", " ".join(each[:size]))
            names[kind] = self.job.name("group", f"{name} {index}") if name in names.values() else name
        return names

    def _table(self, name: str, kind: _Kind) -> dict[str, Any]:
        material, is_steel = self._material(kind.material)
        if not kind.section:
            self.job.leave_out(Lost.SECTION, name)
            return {"material": material, "candidates": ["jis:WF"]}
        profile = self._profile(kind.section)
        table: dict[str, Any] = {"material": material, "section": profile.designation}
        if not is_steel:
            self.not_steel.append(name)
        elif kind.auto_select:
            table["candidates"] = self._auto_select(kind.auto_select)
        elif profile.family:
            table["candidates"] = [self._catalog(profile.family), profile.designation]
        return table

    def _catalog(self, family: str) -> str:
        if self.job.units.section == "in" and family in _AMERICAN:
            return f"aisc:{_AMERICAN[family]}"
        return _METRIC.get(family, f"jis:{family}")

    def _auto_select(self, name: str) -> list[str]:
        rows = self.job.export.rows("FRAME SECTION PROPERTIES 04 - AUTO SELECT")
        listed = [row.name("SectionName") for row in rows if row.name("ListName") == name]
        if missing := [section for section in listed if section not in self.sections] if listed else ["all"]:
            self.job.notes.append(
                f"The export lacks these sections of auto-select list {name}: {some(missing)}."
            )
        known = (section for section in listed if section in self.sections)
        return list(dict.fromkeys(self._profile(section).designation for section in known))

    def _profile(self, name: str) -> _Profile:
        if name not in self._profiles:
            row = self.sections[name]
            changed = [f"{key} {row.text(key)}" for key in _MODIFIERS if row.number(key, default=1.0) != 1]
            if changed:
                self.job.leave_out(Lost.MODIFIERS, f"{name} ({', '.join(changed)})")
            self._profiles[name] = self._shaped(name, row) or self._by_figures(name, row)
        return self._profiles[name]

    def _shaped(self, name: str, row: SapRecord) -> _Profile | None:
        if not (found := find_shape(row)):
            return None
        section, turned = found
        change = section.area / (row.number("Area", "area", 0.0) or section.area) - 1
        if abs(change) > 0.005:
            self.job.notes.append(
                f"Section {name} is taken as {section.name}, whose area differs by {change:+.1%}."
            )
        return _Profile(section.name, section.family, turned)

    def _by_figures(self, name: str, row: SapRecord) -> _Profile:
        figures = {key: row.number(field, quantity, 0.0) for key, (field, quantity) in _FIGURES.items()}
        if figures["area"] <= 0:
            shape = quoted(row.text("Shape", "General"))
            raise row.error(
                "Area", f"section {quoted(name)} of shape {shape} has no area. Assign a prismatic section."
            )
        own = self.job.name("section", name)
        shown = {key: self.job.shown(value, _FIGURES[key][1]) for key, value in figures.items() if value > 0}
        self.own_sections.append({"name": own} | shown)
        self.job.notes.append(
            f"Section {name} ({row.text('Shape', 'General')}) is known by its area and inertias alone. "
            "Give its groups a designation or `candidates`, for all checks and for sizing."
        )
        return _Profile(own, None, False)

    def _material(self, label: str) -> tuple[str, bool]:
        """Its name in the new file, and whether it is a steel."""
        job = self.job

        def row(table: str) -> SapRecord | None:
            return job.export.by(f"MATERIAL PROPERTIES {table}", "Material").get(label)

        general, elastic = row("01 - GENERAL"), row("02 - BASIC MECHANICAL PROPERTIES")
        strengths = next(filter(None, map(row, _STRENGTH_TABLES)), None)
        if not (general or elastic or strengths):
            job.leave_out(Lost.MATERIAL.format(name=ASSUMED_GRADE), label or "all")
            return ASSUMED_GRADE, True
        name = job.name("material", label)
        figures = self._elastic(label, elastic) if elastic else {}
        if strengths:
            for key in ("Fy", "Fu"):
                figures[key.lower()] = job.shown(strengths.number(key, "stress"), "stress")
        self.materials[name] = figures
        return name, bool(strengths) or general is None or general.word("Type", "steel") == "steel"

    def _elastic(self, label: str, row: SapRecord) -> dict[str, float]:
        figures = {
            "E": self.job.shown(row.number("E1", "stress"), "stress"),
            "G": self.job.shown(row.number("G12", "stress", 0.0), "stress"),
            "density": self.job.shown(row.number("UnitWeight", "density", 0.0) / GRAVITY, "density"),
        }
        if figures["density"] <= 0:
            self.job.leave_out(Lost.WEIGHTLESS, label)
        return {key: value for key, value in figures.items() if value > 0}
