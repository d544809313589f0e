"""Sizing joints on their own, and the cleats that go with a choice of beams."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import lru_cache
from math import ceil, copysign, inf, log
from typing import Any

import numpy as np

from sizer.arrays import Array, Mask
from sizer.codes import DesignCode
from sizer.codes.working import quiet
from sizer.connections.lone import DETAILS
from sizer.errors import InputError
from sizer.evaluate.lone.check import checks_of
from sizer.evaluate.lone.linked import linked
from sizer.evaluate.lone.notes import shown
from sizer.evaluate.structure.compiled import Structure
from sizer.evaluate.structure.response import Response
from sizer.model import PASS_LIMIT, Choice, Design
from sizer.model.lone_joints import LoneJoint
from sizer.optimise.joints.grid import Found, lightest

_PRICED = 8  # of a group's lightest choices that can be given cleats
_FORCE_STEP = 1.03


def design_cleats(
    structure: Structure, design: Design, response: Response
) -> tuple[dict[str, Any], dict[str, str]]:
    """The lightest cleats for these members and forces; or the nearest, and what stops them."""
    designs, reasons = {}, dict[str, str]()
    for name, given in structure.problem.lone_joints.items():
        section = design.groups[structure.problem.members[given.members[0]].group].section
        joint = replace(linked(given, structure, response), section=section)
        found = _design(structure, name, joint)
        designs[name] = found.design
        reasons |= {} if found.passes else {name: _obstacle(structure, name, joint, found)}
    return designs, reasons


def cleat_masses(
    structure: Structure, response: Response, choices: Sequence[Sequence[Choice]], passing: Mask | None = None
) -> Array:
    """[group, choice]: the cleats' part in the total mass, infinite where none fit. A guide, and no bound.

    Only the lightest `passing` choices are priced, and the others cost as much as the dearest of those.
    """
    masses = np.zeros((len(choices), max(map(len, choices))))
    for given in structure.problem.lone_joints.values():
        group = structure.group_index[structure.problem.members[given.members[0]].group]
        joint = linked(given, structure, response)
        forces = (
            replace(load, axial=_stepped(load.axial), shear=_stepped(load.shear)) for load in joint.forces
        )
        joint = replace(joint, forces=tuple(forces))
        prices: dict[int, float] = {}
        for place, choice in enumerate(choices[group]):
            if (passing is None or passing[group, place]) and np.isfinite(
                list(prices.values())
            ).sum() < _PRICED:
                found = _lightest(replace(joint, section=choice.section), structure.code)
                prices[place] = joint.count * found.mass if found.passes else inf
        row = np.full(masses.shape[1], max((price for price in prices.values() if price < inf), default=0.0))
        row[list(prices)] = list(prices.values())
        masses[group] += row
    return masses


def _stepped(force: float) -> float:
    """Up to the next of a few levels, so that prices are found again while the forces hardly change."""
    return copysign(_FORCE_STEP ** ceil(log(abs(force), _FORCE_STEP)), force) if force else 0.0


_remembered: Callable[..., Found] = lru_cache(maxsize=4096)(lightest)


def _lightest(joint: LoneJoint, code: DesignCode, today: Any = None) -> Found:
    try:
        hash(code)
    except TypeError:  # a user's own code
        return lightest(joint, code, today)
    return _remembered(joint, code, today)


def _design(structure: Structure, name: str, joint: LoneJoint) -> Found:
    try:
        return _lightest(joint, structure.code, structure.problem.given.lone_joints.get(name))
    except InputError as error:
        raise error.at(name) from None


@quiet
def _obstacle(structure: Structure, name: str, joint: LoneJoint, nearest: Found) -> str:
    """The rule that stops the nearest design. Geometry comes first, as nothing else matters without it."""
    detail, units = DETAILS[type(joint)](joint, structure.code, nearest.design), structure.problem.units
    geometry = [rule.check() for rule in (*detail.fit(), *detail.practice())]
    misfits = [check for check in geometry if check.ratio > PASS_LIMIT]
    check = max(misfits or checks_of(detail), key=lambda check: check.ratio)
    demand, capacity = (shown(each, check.quantity, units) for each in (check.demand, check.capacity))
    return (
        f"No layout on offer {'fits' if misfits else 'is strong enough for'} {name} on {joint.section.name}: "
        f"the nearest fails {check.name} ({check.clause}), with {demand} against {capacity}."
    )
