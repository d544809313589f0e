"""Steel grades, and the file's materials."""

import re
from collections.abc import Mapping
from dataclasses import replace
from math import inf, isclose, pi
from typing import Any, NamedTuple

import numpy as np

from sizer.errors import InputError, placed, some, suggest
from sizer.expressions import Scope, StressFormula, names_in
from sizer.inputs.schema.steel import MaterialTable
from sizer.messages import Message
from sizer.model import Material
from sizer.units import STRESSES

_KSI = STRESSES["ksi"]
_PLAIN = Material("")
# By whether the code is allowable-stress: the strengths that it uses.
STRENGTH_KEYS = {True: ("allowable_tension", "allowable_compression"), False: ("fy", "fu")}
_MENDS = {True: "allowable-stress needs it.", False: 'Give it, or a grade such as "BJ37".'}


class Grade(NamedTuple):
    """Specified minimum strengths in MPa, which hold for plates up to `thickest`."""

    fy: float
    fu: float
    E: float = _PLAIN.E
    thickest: float = inf
    round_fy: float | None = None  # of round tubes, where it is lower


def _astm(fy: float, fu: float, thickest: float = inf) -> Grade:
    return Grade(fy * _KSI, fu * _KSI, 29_000 * _KSI, thickest)


GRADES = {
    # SNI 03-1729-2002, Table 5.3.
    "BJ34": Grade(210, 340),
    "BJ37": Grade(240, 370),
    "BJ41": Grade(250, 410),
    "BJ50": Grade(290, 500),
    "BJ55": Grade(410, 550),
    # ASTM. A500 is weaker in round tubes than in rectangular ones, and its bare name is the weakest.
    "A36": _astm(36, 58, 200),
    "A572-42": _astm(42, 60, 150),
    "A572-50": _astm(50, 65, 100),
    "A572-60": _astm(60, 75, 32),
    "A588": _astm(50, 70, 100),
    "A709-36": _astm(36, 58, 100),
    "A709-50": _astm(50, 65, 100),
    "A992": _astm(50, 65),
    "A53": _astm(35, 60),
    "A53-B": _astm(35, 60),
    "A500": _astm(42, 58),
    "A500-B": _astm(46, 58)._replace(round_fy=42 * _KSI),
    "A500-B-round": _astm(42, 58),
    "A500-C": _astm(50, 62)._replace(round_fy=46 * _KSI),
    "A500-C-round": _astm(46, 62),
    "A1085": _astm(50, 65),
    # JIS, with the yield of plates from 16 to 40 mm, which is the lower.
    "SS400": Grade(235, 400, thickest=40),
    "SM400": Grade(235, 400, thickest=40),
    "SM490": Grade(315, 490, thickest=40),
    "SM490Y": Grade(355, 490, thickest=40),
    "SM520": Grade(355, 520, thickest=40),
    "SM570": Grade(450, 570, thickest=40),
    "STK400": Grade(235, 400),
    "STK490": Grade(315, 490),
    "STKR400": Grade(245, 400),
    "STKR490": Grade(325, 490),
    # EN 1993-1-1, Table 3.1.
    "S235": Grade(235, 360, 210_000, 40),
    "S275": Grade(275, 430, 210_000, 40),
    "S355": Grade(355, 490, 210_000, 40),
}


def _folded(name: str) -> str:
    return re.sub(r"^(ASTM|JIS|EN)|GRADE|GR|[\s._-]", "", name.upper())


_GRADES = {_folded(name): grade for name, grade in GRADES.items()}


def find_grade(name: str) -> Grade | None:
    """Whatever its spaces and letter case, and with any suffix for toughness, as in S355J2 and SM490YB."""
    word = _folded(name)
    return _GRADES.get(word) or _GRADES.get(re.sub(r"^(SM\d+Y?)[ABC]$|^(S\d+)(?:J[R02]|K2)$", r"\1\2", word))


def _shear_modulus(elastic: float) -> float:
    """In the ratio of AISC 360, which rounds it apart in MPa and in ksi."""
    return 11_200 * _KSI if isclose(elastic, 29_000 * _KSI) else elastic * _PLAIN.G / _PLAIN.E


def _require_converted(formula: StressFormula, scope: Scope) -> None:
    """A formula that sets L against r in another unit takes a very slender tube for a stocky one."""
    radius, slenderness, units = np.array([20.0]), 400.0, scope.units
    stress = formula.evaluate(scope, radius**2, radius, slenderness * radius)
    if np.any(stress > 3 * pi**2 * formula.E / slenderness**2):
        raise InputError(
            f"L is in {units.length}, but r is in {units.section} and A in {units.label('area')}, so as it stands "
            f"this allows a slender strut far more than its Euler stress. Write "
            f"({units.factor('length') / units.factor('section'):g} * L) for L."
        )


class Materials:
    """Every material is read at once, and asked for its strengths only where it is used."""

    def __init__(self, tables: Mapping[str, MaterialTable], scope: Scope, by_stress: bool) -> None:
        self.scope, self.by_stress = scope, by_stress
        self.tables = dict(tables)
        self.declared = tuple(tables)
        self.used: dict[str, Material] = {}
        self._all = {name: self._read(name, table) for name, table in tables.items()}

    def find(self, name: str | None, place: str) -> Material:
        """One of the file's, or a grade. None: the file's only one."""
        if name is None:
            if len(self.declared) != 1:
                choice = f"one of {some(self.declared)}" if self.declared else 'a grade such as "BJ37"'
                raise InputError(f"{place}: `material` is missing. Name {choice}.")
            name = self.declared[0]
        if name not in self._all:
            if not find_grade(name):
                raise InputError(
                    f"{place}: there is no material '{name}'. {suggest(name, [*self.declared, *GRADES])}"
                )
            self.tables[name] = MaterialTable.model_construct(grade=name)
            self._all[name] = self._read(name, self.tables[name])
        if name not in self.used:
            for key in STRENGTH_KEYS[self.by_stress]:
                if not callable(value := getattr(self._all[name], key)) and np.isnan(value):
                    raise InputError(f"materials.{name}: `{key}` is missing. {_MENDS[self.by_stress]}")
            self.used[name] = self._all[name]
        return self.used[name]

    def grade(self, name: str) -> Grade | None:
        """The grade that gives this material its yield, unless the file gives its own."""
        table = self.tables[name]
        return find_grade(table.grade) if table.grade and table.fy is None else None

    def _read(self, name: str, table: MaterialTable) -> Material:
        figures: dict[str, Any] = {}
        if table.grade is not None:
            if (grade := find_grade(table.grade)) is None:
                raise InputError(
                    f"materials.{name}.grade: '{table.grade}' is not known. {suggest(table.grade, GRADES)}"
                )
            figures = {"fy": float(grade.fy), "fu": float(grade.fu), "E": float(grade.E)}
        figures |= {key: value for key, value in table if value is not None and key != "grade"}
        figures.setdefault("G", _shear_modulus(figures.get("E", _PLAIN.E)))
        material = Material(name, **figures)
        if material.fu < material.fy:
            raise InputError(f"materials.{name}: fu is less than fy. Check both, and their unit.")
        if table.allowable_compression is None:
            return material
        with placed(place := f"materials.{name}.allowable_compression"):
            stress = self._compression(table.allowable_compression, material, place)
        return replace(material, allowable_compression=stress)

    def _compression(self, given: Any, material: Material, place: str) -> float | StressFormula:
        scope, units = self.scope, self.scope.units
        variables = names_in(given) & {"A", "r", "L", "E"} if isinstance(given, str) else set()
        if not variables:
            if (stress := scope.number(given, "stress")) <= 0:
                raise InputError("must be more than 0: it is a magnitude.")
            return stress
        formula = StressFormula(given, units, material.E, tuple(scope.parameters.items()))
        areas, radii, lengths = np.meshgrid([1e2, 1e3, 1e5], [5.0, 30.0, 300.0], [100.0, 1e3, 1e4])
        stresses = formula.evaluate(scope, areas, radii, lengths)
        if not np.any(np.isfinite(stresses) & (stresses > 0)):
            raise InputError(f"'{given}' allows no stress at all. It must give a positive magnitude.")
        if "L" in variables and variables & {"A", "r"} and units.length != units.section:
            _require_converted(formula, scope)
            scope.notes.append(
                Message(
                    "{place}: L is in {length}, but r is in {section} and A in {area}. "
                    "The expression must convert them.",
                    place=place,
                    length=units.length,
                    section=units.section,
                    area=units.label("area"),
                )
            )
        if hidden := sorted(variables & scope.parameters.keys()):
            scope.notes.append(
                Message(
                    "{place}: here {names} is the member's own, not the parameter of that name.",
                    place=place,
                    names=some(hidden),
                )
            )
        return formula
