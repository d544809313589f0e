"""Choices that fail in every design, because statics alone fixes a member's force.

A member is taken as statically determinate when two analyses, with every group's stiffnesses scaled at
random, give it the same forces to nine digits. Of the others only the limits that need no force are known.
"""

from contextlib import suppress
from dataclasses import replace

import numpy as np

from sizer.arrays import Array, Mask
from sizer.evaluate import NIL, Assessment, Judge
from sizer.evaluate.members.checks import MemberChecks
from sizer.evaluate.structure.response import Response
from sizer.model import PASS_LIMIT, Combination, Design, LoadCase, Problem
from sizer.optimise.forecast.checked import CheckedSearch, FullCheck
from sizer.units import GRAVITY

_SAME = 1e-9
_ROUNDS = 3


def rule_out_by_statics(search: CheckedSearch) -> None:
    """Needs no facts, but knows forces only at first order and without slack bars."""
    with suppress(TimeoutError):
        search.keep_only(_possible(search, search.space.assessment(search.centre)))


def _possible(search: CheckedSearch, found: Assessment) -> Mask:
    """[group, choice]: what a passing design that is no dearer than the best may contain."""
    space, structure = search.space, search.space.structure
    problem = structure.problem
    if not structure.dimension:
        return _passing(space, _ratios(space, found, found.response))
    none = np.zeros(found.response.axial_high.shape)
    if space.facts.second_order or space.facts.slack_bars or problem.settings.lift:
        return _passing(space, _least_ratios(space, found, none, none, np.zeros(len(none), dtype=bool)))
    weightless = {name: replace(case, self_weight=0.0) for name, case in problem.loads.items()}
    first, second = _scrambled(search, replace(problem, loads=weightless), found.design, not space.has_weight)
    fixed = _same(first.axial_high, second.axial_high) & _same(first.axial_low, second.axial_low)
    bars = found.member_checks.bars
    if not space.has_weight:
        ratios = _least_ratios(space, found, first.axial_high * fixed, first.axial_low * fixed, bars)
        whole, again = (_ratios(space, found, response) for response in (first, second))
        alone = np.bincount(structure.host, minlength=len(bars)) == 1
        settled = np.isclose(whole, again, rtol=_SAME, atol=0).all(axis=1) & fixed.all(axis=1) & alone
        return _passing(space, np.where(settled[:, None], whole, ratios))
    influence, known = _weight_influence(search, found.design)
    fixed &= (known & bars)[:, None]
    offered = search.offered.copy()
    for _ in range(_ROUNDS):
        if search.budget.over:
            break
        ends = _weight_effects(space, influence, offered, search.price)[:, :, None] * structure.weight_factor
        high, low = first.axial_high + ends.min(axis=0), first.axial_low + ends.max(axis=0)
        offered &= _passing(space, _least_ratios(space, found, high * fixed, low * fixed, bars))
        if not offered.any(axis=1).all():
            break
    return offered


def _passing(space: FullCheck, ratios: Array) -> Mask:
    return space.by_group(ratios) <= PASS_LIMIT + 100 * _SAME * bool(space.structure.dimension)


def _ratios(space: FullCheck, found: Assessment, response: Response, bars: Mask | None = None) -> Array:
    checks = MemberChecks(space.structure, response, found.sized.area, space.joints.covered)
    if bars is not None:
        checks.bars = bars
    return space.member_ratios(checks)


def _least_ratios(space: FullCheck, found: Assessment, high: Array, low: Array, bars: Mask) -> Array:
    """Under axial forces that every design reaches. A member with none may turn out a tie or a strut."""
    high, low = np.maximum(high, 0), np.minimum(low, 0)
    counts = space.structure.strength & space.structure.applies
    idle = ~(((high > NIL) | (low < -NIL)) & counts).any(axis=1, keepdims=True)
    bare = replace(found.response, bending=None, stress_range=None, buckling_lengths=None, rigid=None)
    as_ties = replace(bare, axial_high=high, axial_low=low)
    as_struts = replace(as_ties, axial_low=np.where(idle & counts, -2 * NIL, low))
    return np.minimum(_ratios(space, found, as_ties, bars), _ratios(space, found, as_struts, bars))


def _same(first: Array, second: Array) -> Mask:
    return np.abs(first - second) <= _SAME * np.abs(first).max(initial=0.0)


def _scrambled(
    search: CheckedSearch, problem: Problem, design: Design, details: bool = False
) -> list[Response]:
    """Two analyses, with each group's stiffnesses scaled at random. Moments are exact only with `details`."""
    judge, random = Judge(problem), np.random.default_rng(0)
    responses = []
    for _ in range(2):
        if search.budget.over:
            raise TimeoutError
        choices = {}
        for name, choice in design.groups.items():
            area, major, minor, twist = np.exp(random.uniform(-1.5, 1.5, 4))
            s = choice.section
            x, y = (major, minor) if s.ix >= s.iy else (minor, major)
            factors = {"area": area, "j": twist, "iu": major, "iv": minor, "ix": x, "iy": y}
            scaled = replace(s, **{figure: getattr(s, figure) * factor for figure, factor in factors.items()})
            choices[name] = replace(choice, section=scaled)
        responses.append(judge.respond(Design(choices), details=details, linear=True))
    search.space.judge.analyses += judge.analyses
    return responses


def _weight_influence(search: CheckedSearch, design: Design) -> tuple[Array, Mask]:
    """[member, node]: the axial force from one kg at the node; and the members where statics fixes it."""
    structure = search.space.structure
    down = (0.0,) * (structure.dimension - 1) + (-GRAVITY,)
    loads = {node: LoadCase(node, {node: down}) for node in structure.nodes}
    alone = tuple(Combination(node, {node: 1.0}, "service") for node in structure.nodes)
    problem = replace(structure.problem, loads=loads, combinations=alone, deflection_limits=())
    first, second = (response.axial_high for response in _scrambled(search, problem, design))
    return first, np.asarray(_same(first, second).all(axis=1))


def _weight_effects(space: FullCheck, influence: Array, offered: Mask, ceiling: float) -> Array:
    """[least or greatest, member]: the force from the weight of any design of at most this price."""
    structure = space.structure
    least = np.where(offered, space.price, np.inf).min(axis=1)
    room = max(min(ceiling - least.sum(), 1e12), 0.0)
    within = (offered & (space.price <= least[:, None] + room))[structure.group_of]
    lightest = space.carried.min(axis=1, where=within, initial=np.inf)
    heaviest = space.carried.max(axis=1, where=within, initial=0.0)
    by_member = influence @ (structure.own_shares + structure.handed_shares)
    joints = room / structure.problem.prices.least_for_a_kg * space.facts.joints_at_nodes
    extremes = []
    for sign in (1, -1):
        relief = np.minimum(sign * by_member, 0) @ (heaviest - lightest)
        relief += np.minimum(sign * influence, 0).min(axis=1) * joints
        extremes.append(by_member @ lightest + sign * relief)
    return np.array(extremes)
