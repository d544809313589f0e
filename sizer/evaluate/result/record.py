"""Result format 1: an assessment as plain values in the problem's units."""

from collections import defaultdict
from collections.abc import Iterable, Mapping
from dataclasses import asdict
from functools import cached_property
from math import isfinite
from operator import itemgetter
from typing import Any

import numpy as np

from sizer.arrays import Array
from sizer.connections.report import JointReport
from sizer.evaluate.assessment import Assessment
from sizer.evaluate.limits.camber import node_camber
from sizer.evaluate.members.candidates import Rejection
from sizer.evaluate.result import notes, omissions
from sizer.evaluate.result.braces import braces
from sizer.evaluate.result.costs import priced_lines
from sizer.evaluate.result.measures import measure
from sizer.evaluate.result.plates import add_plates
from sizer.evaluate.structure.response import Reactions
from sizer.model import Check, Problem, Term
from sizer.model.check import finite
from sizer.units import Quantity

FORMAT = 1


class Record:
    def __init__(self, found: Assessment) -> None:
        self.found, self.problem = found, found.structure.problem
        self._factor = self.problem.units.factor

    def summary(self, status: str, has_design: bool, lower_bound: float | None) -> dict[str, Any]:
        record = {"format": FORMAT, "title": self.problem.title, "units": asdict(self.problem.units)}
        record |= self._verdict(self.found, status)
        if not has_design:
            record |= {"mass": None, "member_mass": None}
        if lower_bound is None:
            return record
        return record | _bounded(self.found.mass if has_design else None, lower_bound, self._factor("mass"))

    def prices(self, has_design: bool, bound: float | None) -> dict[str, Any]:
        """`cost` and `carbon`. The bound is on the objective."""
        record = {}
        for key, tariff in self.problem.tariffs.items():
            shown, items = measure(self.problem, key), defaultdict[str, float](float)
            for line in priced_lines(self.found, tariff) if has_design else ():
                items[line.item] += line.amount / shown.factor
            total = self.found.price_by(tariff) if has_design else None
            record[key] = {
                "unit": shown.unit,
                "total": None if total is None else total / shown.factor,
                "items": dict(items),
                "illustrative": shown.illustrative,
            }
            if bound is not None and key == self.problem.settings.objective:
                record[key] |= _bounded(total, bound, shown.factor)
        return record

    def details(self, first_warnings: tuple[str, ...]) -> dict[str, Any]:
        found, problem = self.found, self.problem
        structure = found.structure
        members, recalled = {}, []
        for row, member in enumerate(structure.members):
            if structure.real[row] and member.group in found.design.groups:
                # A large structure's checks, with their working, are too many to keep.
                checks = found.checks(row)
                members[member.name] = self._member(row, checks)
                recalled += [check.clause for check in checks if check.recalled]
        record: dict[str, Any] = {
            "code": structure.code.title,
            "groups": self._groups(members),
            "members": members,
            "connections": {name: self._joint(joint) for name, joint in found.connections.items()},
            "limits": [self._check(check) for check in found.limits],
            "load_cases": self._load_cases(),
        }
        if found.response.reactions:
            record["reactions"] = self._reactions(found.response.reactions())
        if held := braces(found):
            record["braces"] = {
                node: {
                    "force": self._out(brace.force, "force"),
                    "stiffness": self._out(brace.stiffness * self._factor("length"), "force"),
                    "combination": brace.combination,
                }
                for node, brace in held.items()
            }
        if found.response.extras:
            from sizer.evaluate.frame import frame_record

            record |= frame_record(found.response.extras, problem.units)
        elif camber := node_camber(problem, found.response.cases, self._factor("length")):
            record["camber"] = camber
        of_joints = (check for joint in found.connections.values() for check in joint.all_checks)
        recalled += [check.clause for check in of_joints if check.recalled]
        add_plates(record, found, problem.units)
        _add_wholes(record, problem)
        warnings = dict.fromkeys([*first_warnings, *problem.warnings, *notes.warnings(found, recalled)])
        not_checked = dict.fromkeys([*problem.not_checked, *omissions.not_checked(found, held)])
        return record | {"warnings": list(warnings), "not_checked": list(not_checked)}

    def add_sizing(
        self, record: dict[str, Any], today: Assessment | None, lighter: Mapping[str, Rejection]
    ) -> None:
        """Today's design beside the chosen one, and why the next lighter section does not do."""
        for name, group in record["groups"].items():
            if (section := self.problem.groups[name].section) is not None:
                group["today"] = section.name
            if refused := lighter.get(name):
                check = self._check(refused.check)
                group["next_lighter"] = {"section": refused.section, "place": refused.place, "check": check}
        found = self.found
        if today is None or not today.is_whole:
            return
        record["today"] = self._verdict(today, "pass" if today.passes else "fail")
        # Like with like: where today's joints are not given, members are set against members.
        of = "mass" if today.connections.keys() == found.connections.keys() else "member_mass"
        before, after = getattr(today, of), getattr(found, of)
        if record["mass"] is not None and before:
            saved = self._out(before - after, "mass")
            record["saving"] = {"of": of, "mass": saved, "share": 1 - after / before}
            for key, tariff in self.problem.tariffs.items():
                price = Assessment.price_by if of == "mass" else Assessment.price_of_members
                was, now = (
                    price(each, tariff) / measure(self.problem, key).factor for each in (today, found)
                )
                record[key] |= {"today": was, "saving": was - now}

    def _verdict(self, found: Assessment, status: str) -> dict[str, Any]:
        mass, members = self._out(found.mass, "mass"), self._out(found.member_mass, "mass")
        return {"status": status, "mass": mass, "member_mass": members, "max_ratio": finite(found.max_ratio)}

    def _out(self, value: float, quantity: Quantity) -> float | None:
        return float(value) / self._factor(quantity) + 0.0 if isfinite(value) else None  # never -0.0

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

    def _groups(self, members: Mapping[str, Any]) -> dict[str, Any]:
        found, groups = self.found, {}
        for row, group in enumerate(found.structure.groups):
            if (choice := found.design.groups.get(group.name)) is None:
                continue
            member = found.structure.members[found.governing_member(row)].name
            check = max(members[member]["checks"], key=itemgetter("ratio"), default=None)
            groups[group.name] = {
                "section": choice.section.name,
                "area": self._out(choice.section.area, "area"),
                "mass": self._out(found.group_mass[row], "mass"),
                "ratio": finite(found.group_ratio[row]),
                "governing_check": check["name"] if check else None,
                "governing_member": member,
            }
            if choice.end_plate is not None:
                groups[group.name]["end_plate"] = self._out(choice.end_plate, "section")
        return groups

    def _member(self, row: int, checks: tuple[Check, ...]) -> dict[str, Any]:
        found, member = self.found, self.found.structure.members[row]
        section = found.design.groups[member.group].section
        tension, compression = self._largest_forces[row]
        record = {
            "group": member.group,
            "section": section.name,
            "length": self._out(member.length, "length"),
            "ratio": finite(found.member_ratio[row]),
            "tension": self._out(tension, "force"),
            "compression": self._out(compression, "force"),
            "checks": [self._check(check) for check in checks],
        }
        return record | {"stitches": int(found.sized.stitches[row])} if section.is_pair else record

    @cached_property
    def _largest_forces(self) -> list[list[float]]:
        """[member, (tension, compression)], in the strength combinations."""
        structure, response = self.found.structure, self.found.response
        forces = np.array([response.axial_high, -response.axial_low])
        return forces.max(axis=2, where=structure.strength & structure.applies, initial=0.0).T.tolist()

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
            value = value.item() if isinstance(value, np.generic) else value
            return self._out(value, "section") if isinstance(value, float) else value

        return {name: shown(value) for name, value in figures.items()}

    def _reactions(self, reactions: Reactions) -> dict[str, Any]:
        def extremes(table: Array) -> dict[str, Any]:
            high, low = map(self._at_supports, table)
            return {node: {"high": high[node], "low": low[node]} for node in high}

        return {
            "cases": {name: extremes(table) for name, table in reactions.cases.items()},
            "combinations": {
                each.name: extremes(reactions.combinations[..., column])
                for column, each in enumerate(self.found.structure.combinations)
            },
        }

    def _at_supports(self, reactions: Array) -> dict[str, Any]:
        moments = np.arange(reactions.shape[-1]) >= self.problem.dimension
        factors = np.where(moments, self._factor("moment"), self._factor("force"))
        return _by_name(self.problem.supports, reactions / factors + 0.0)

    def _load_cases(self) -> dict[str, Any]:
        structure = self.found.structure
        return {
            name: {
                "forces": _by_name(self.problem.members, case.forces / self._factor("force")),
                "displacements": _by_name(structure.nodes, case.displacements / self._factor("length")),
                "reactions": self._at_supports(case.reactions[structure.supported]),
            }
            for name, case in self.found.response.cases.items()
        }


def _bounded(total: float | None, bound: float, factor: float) -> dict[str, float | None]:
    gap = None
    if total is not None:
        # The bound and the total sum the same figures in different orders.
        bound = total if bound >= total * (1 - 1e-12) else max(bound, 0.0)
        gap = (total - bound) / total if total else 0.0
    return {"lower_bound": float(bound) / factor + 0.0 if isfinite(bound) else None, "gap": gap}


def _by_name(names: Iterable[str], rows: Array) -> dict[str, Any]:
    return dict(zip(names, rows.tolist(), strict=True))


def _add_wholes(record: dict[str, Any], problem: Problem) -> None:
    """A member that nodes divide keeps its name, with the worst of its `pieces`' figures and checks."""
    pieces: dict[str, list[str]] = {}
    for name, member in problem.members.items():
        if member.piece_of and name in record["members"]:
            pieces.setdefault(member.piece_of, []).append(name)
    for whole, names in pieces.items():
        found = [record["members"][name] for name in names]
        checks = sorted((check for each in found for check in each["checks"]), key=itemgetter("ratio"))
        record["members"][whole] = {
            **found[0],
            "length": sum(each["length"] for each in found),
            **{key: max(each[key] for each in found) for key in ("ratio", "tension", "compression")},
            "checks": list({check["name"]: check for check in checks}.values()),
            "pieces": names,
        }
        for case in record["load_cases"].values():
            case["forces"][whole] = max((case["forces"][name] for name in names), key=abs)
