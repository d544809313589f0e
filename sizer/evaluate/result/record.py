"""Result format 1: an assessment as plain values in the problem's units."""

from collections.abc import Mapping
from dataclasses import asdict
from math import isfinite
from typing import Any

import numpy as np

from sizer.arrays import Array
from sizer.connections.report import JointReport
from sizer.evaluate.assessment import Assessment
from sizer.evaluate.limits.camber import node_camber
from sizer.evaluate.members.candidates import Rejection
from sizer.evaluate.result import notes, omissions
from sizer.evaluate.result.braces import braces
from sizer.evaluate.result.wholes import add_wholes
from sizer.evaluate.structure.response import Reactions
from sizer.model import Check, Term
from sizer.model.check import finite
from sizer.units import POWERS, Quantity

FORMAT = 1


class Record:
    def __init__(self, found: Assessment) -> None:
        self.found, self.problem = found, found.structure.problem
        self._factors = {quantity: self.problem.units.factor(quantity) for quantity in POWERS}

    def summary(self, status: str, has_design: bool) -> dict[str, Any]:
        found = self.found
        return {
            "format": FORMAT,
            "title": self.problem.title,
            "units": asdict(self.problem.units),
            "status": status,
            "mass": self._out(found.mass, "mass") if has_design else None,
            "member_mass": self._out(found.member_mass, "mass") if has_design else None,
            "max_ratio": finite(found.max_ratio),
        }

    def bound(self, lower_bound: float, has_design: bool) -> dict[str, Any]:
        if not has_design:
            return {"lower_bound": self._out(lower_bound, "mass"), "gap": None}
        mass = self.found.mass
        # The bound and the mass sum the same figures in different orders.
        bound = mass if lower_bound >= mass * (1 - 1e-12) else max(lower_bound, 0.0)
        return {"lower_bound": self._out(bound, "mass"), "gap": (mass - bound) / mass if mass else 0.0}

    def details(self, first_warnings: tuple[str, ...]) -> dict[str, Any]:
        found, problem = self.found, self.problem
        structure = found.structure
        members = {
            row: found.checks(row)
            for row, member in enumerate(structure.members)
            if structure.real[row] and member.group in found.design.groups
        }
        record: dict[str, Any] = {
            "code": structure.code.title,
            "groups": self._groups(found, members),
            "members": {
                structure.members[row].name: self._member(found, row, checks)
                for row, checks in members.items()
            },
            "connections": {name: self._joint(joint) for name, joint in found.connections.items()},
            "limits": [self._check(check) for check in found.limits],
            "load_cases": self._load_cases(found),
        }
        if found.response.reactions:
            record["reactions"] = self._reactions(found, found.response.reactions())
        if held := braces(found):
            record["braces"] = {
                node: {
                    "force": self._out(brace.force, "force"),
                    "stiffness": self._out(brace.stiffness * self._factors["length"], "force"),
                    "combination": brace.combination,
                }
                for node, brace in held.items()
            }
        if found.response.extras:
            from sizer.evaluate.frame import frame_record

            record |= frame_record(found.response.extras, problem.units)
        elif camber := node_camber(problem, found.response.cases, self._factors["length"]):
            record["camber"] = camber
        checks = [check for each in members.values() for check in each]
        checks += [check for joint in found.connections.values() for check in joint.all_checks]
        add_wholes(record, problem)
        record["warnings"] = list(
            dict.fromkeys([*first_warnings, *problem.warnings, *notes.warnings(found, checks)])
        )
        record["not_checked"] = list(
            dict.fromkeys([*problem.not_checked, *omissions.not_checked(found, held)])
        )
        return record

    def add_sizing(
        self, record: dict[str, Any], today: Assessment | None, lighter: Mapping[str, Rejection]
    ) -> None:
        """Today's design beside the chosen one, and why the next lighter section does not do."""
        for name, group in record["groups"].items():
            if (section := self.problem.groups[name].section) is not None:
                group["today"] = section.name
            if rejection := lighter.get(name):
                group["next_lighter"] = {
                    "section": rejection.section,
                    "place": rejection.place,
                    "check": self._check(rejection.check),
                }
        found = self.found
        if today is None or not today.is_whole:
            return
        record["today"] = {
            "status": "pass" if today.passes else "fail",
            "mass": self._out(today.mass, "mass"),
            "member_mass": self._out(today.member_mass, "mass"),
            "max_ratio": finite(today.max_ratio),
        }
        # Like with like: where today's joints are not given, members are set against members.
        whole = today.connections.keys() == found.connections.keys()
        before, after = (each.mass if whole else each.member_mass for each in (today, found))
        if record["mass"] is not None and before:
            record["saving"] = {
                "of": "mass" if whole else "member_mass",
                "mass": self._out(before - after, "mass"),
                "share": 1 - after / before,
            }

    def _out(self, value: float, quantity: Quantity) -> float | None:
        return float(value) / self._factors[quantity] + 0.0 if isfinite(value) else None  # never -0.0

    def _check(self, check: Check) -> dict[str, Any]:
        record = {
            "name": check.name,
            "clause": check.clause,
            "combination": check.combination,
            "demand": self._out(check.demand, check.quantity),
            "capacity": self._out(check.capacity, check.quantity),
            "ratio": finite(check.ratio),
        }
        return record | {"position": check.position} if check.position else record

    def _groups(self, found: Assessment, members: Mapping[int, tuple[Check, ...]]) -> dict[str, Any]:
        groups = {}
        for row, group in enumerate(found.structure.groups):
            if (choice := found.design.groups.get(group.name)) is None:
                continue
            member = found.governing_member(row)
            check = max(members[member], key=lambda check: check.ratio, default=None)
            groups[group.name] = {
                "section": choice.section.name,
                "area": self._out(choice.section.area, "area"),
                "mass": self._out(found.group_mass[row], "mass"),
                "ratio": finite(found.group_ratio[row]),
                "governing_check": check.name if check else None,
                "governing_member": found.structure.members[member].name,
            }
            if choice.end_plate is not None:
                groups[group.name]["end_plate"] = self._out(choice.end_plate, "section")
        return groups

    def _member(self, found: Assessment, row: int, checks: tuple[Check, ...]) -> dict[str, Any]:
        structure, response = found.structure, found.response
        member = structure.members[row]
        section = found.design.groups[member.group].section
        strength = structure.strength & structure.applies[row]
        record = {
            "group": member.group,
            "section": section.name,
            "length": self._out(member.length, "length"),
            "ratio": finite(found.member_ratio[row]),
            "tension": self._out(response.axial_high[row, strength].max(initial=0.0), "force"),
            "compression": self._out((-response.axial_low[row, strength]).max(initial=0.0), "force"),
            "checks": [self._check(check) for check in checks],
        }
        return record | {"stitches": int(found.sized.stitches[row])} if section.is_pair else record

    def _joint(self, joint: JointReport) -> dict[str, Any]:
        thickness = joint.plate_thickness
        return {
            "description": joint.description,
            "count": joint.count,
            "bolts": int(joint.bolts),
            "plate_thickness": None if thickness is None else self._out(thickness, "section"),
            "mass": self._out(joint.mass, "mass"),
            "ratio": finite(joint.ratio),
            **self._figures(joint.figures),
            "checks": [self._check(check) for check in joint.checks],
            "ends": {
                name: {
                    "description": end.description,
                    **self._figures(end.figures),
                    "ratio": finite(max((check.ratio for check in end.checks), default=0.0)),
                    "checks": [self._check(check) for check in end.checks],
                }
                for name, end in joint.ends.items()
            },
        }

    def _figures(self, figures: Mapping[str, Any]) -> dict[str, Any]:
        def shown(value: Any) -> Any:
            if isinstance(value, Term):
                return self._out(float(value.value), value.quantity)
            return self._out(value, "section") if isinstance(value, float) else value

        return {
            name: shown(value.item() if isinstance(value, np.generic) else value)
            for name, value in figures.items()
        }

    def _reactions(self, found: Assessment, reactions: Reactions) -> dict[str, Any]:
        def extremes(table: Array) -> dict[str, Any]:
            high, low = self._at_supports(table).tolist()
            return {
                node: {"high": high[row], "low": low[row]} for row, node in enumerate(self.problem.supports)
            }

        return {
            "cases": {name: extremes(table) for name, table in reactions.cases.items()},
            "combinations": {
                each.name: extremes(reactions.combinations[..., column])
                for column, each in enumerate(found.structure.combinations)
            },
        }

    def _at_supports(self, reactions: Array) -> Array:
        moments = np.arange(reactions.shape[-1]) >= self.problem.dimension
        return reactions / np.where(moments, self._factors["moment"], self._factors["force"]) + 0.0

    def _load_cases(self, found: Assessment) -> dict[str, Any]:
        structure, factors = found.structure, self._factors
        cases = {}
        for name, case in found.response.cases.items():
            reactions = self._at_supports(case.reactions[structure.supported])
            cases[name] = {
                "forces": dict(
                    zip(self.problem.members, (case.forces / factors["force"]).tolist(), strict=True)
                ),
                "displacements": dict(
                    zip(structure.nodes, (case.displacements / factors["length"]).tolist(), strict=True)
                ),
                "reactions": dict(zip(self.problem.supports, reactions.tolist(), strict=True)),
            }
        return cases
