"""Choices that fail in every design, because statics alone fixes a member's force.

A member is taken as statically determinate when two analyses, with every group's stiffnesses scaled at
random, give it the same forces to nine digits. Of the others only the limits that need no force are known.
"""

from dataclasses import replace

import numpy as np

from sizer.arrays import Array, Mask
from sizer.evaluate import NIL, Assessment, Judge
from sizer.evaluate.members.checks import MemberChecks
from sizer.evaluate.structure.response import Response
from sizer.model import PASS_LIMIT, Combination, Design, LoadCase, Problem
from sizer.optimise.forecast.checked import Trials
from sizer.optimise.forecast.frozen import by_group, member_ratios
from sizer.units import GRAVITY

_SAME = 1e-9
_ROUNDS = 3


def possible_choices(trials: Trials, found: Assessment) -> Mask:
    """[group, choice]: what a passing design that is no heavier than the best may contain."""
    structure = trials.structure
    problem = structure.problem
    if not structure.dimension:
        return _passing(trials, _ratios(trials, found, found.response))
    none = np.zeros(found.response.axial_high.shape)
    linear = problem.settings.stability == "first-order" and not any(
        m.tension_only for m in structure.members
    )
    if not linear or problem.settings.lift:
        return _passing(trials, _least_ratios(trials, found, none, none, np.zeros(len(none), dtype=bool)))
    weightless = {name: replace(case, self_weight=0.0) for name, case in problem.loads.items()}
    first, second = _scrambled(
        trials, replace(problem, loads=weightless), found.design, not structure.weight_factor.any()
    )
    fixed = _same(first.axial_high, second.axial_high) & _same(first.axial_low, second.axial_low)
    bars = found.member_checks.bars
    if not structure.weight_factor.any():
        ratios = _least_ratios(trials, found, first.axial_high * fixed, first.axial_low * fixed, bars)
        whole, again = (_ratios(trials, found, response) for response in (first, second))
        alone = np.bincount(structure.host, minlength=len(bars)) == 1
        settled = np.isclose(whole, again, rtol=_SAME, atol=0).all(axis=1) & fixed.all(axis=1) & alone
        return _passing(trials, np.where(settled[:, None], whole, ratios))
    influence, known = _weight_influence(trials, found.design)
    fixed &= (known & bars)[:, None]
    offered = np.isfinite(trials.mass)
    for _ in range(_ROUNDS):
        ends = np.multiply.outer(_weight_effects(trials, influence, offered), structure.weight_factor)
        high, low = (
            (first.axial_high + ends.min(axis=0)) * fixed,
            (first.axial_low + ends.max(axis=0)) * fixed,
        )
        offered &= _passing(trials, _least_ratios(trials, found, high, low, bars))
        if not offered.any(axis=1).all():
            break
    return offered


def _passing(trials: Trials, ratios: Array) -> Mask:
    return by_group(trials, ratios) <= PASS_LIMIT + 100 * _SAME * bool(trials.structure.dimension)


def _ratios(trials: Trials, found: Assessment, response: Response, bars: Mask | None = None) -> Array:
    checks = MemberChecks(trials.structure, response, found.sized.area, trials.joints.covered)
    if bars is not None:
        checks.bars = bars
    return member_ratios(trials, checks)


def _least_ratios(trials: Trials, found: Assessment, high: Array, low: Array, bars: Mask) -> Array:
    """Under axial forces that every design reaches. A member with none may turn out a tie or a strut."""
    high, low = np.maximum(high, 0), np.minimum(low, 0)
    counts = trials.structure.strength & trials.structure.applies
    idle = ~(((high > NIL) | (low < -NIL)) & counts).any(axis=1, keepdims=True)
    bare = replace(
        found.response, axial_high=high, bending=None, stress_range=None, buckling_lengths=None, rigid=None
    )
    as_ties, as_struts = (
        replace(bare, axial_low=each) for each in (low, np.where(idle & counts, -2 * NIL, low))
    )
    return np.minimum(_ratios(trials, found, as_ties, bars), _ratios(trials, found, as_struts, bars))


def _same(first: Array, second: Array) -> Mask:
    return np.abs(first - second) <= _SAME * np.abs(first).max(initial=0.0)


def _scrambled(trials: Trials, problem: Problem, design: Design, details: bool = False) -> list[Response]:
    """Two analyses, with each group's stiffnesses scaled at random. Moments are exact only with `details`."""
    judge, random = Judge(problem), np.random.default_rng(0)
    responses = []
    for _ in range(2):
        choices = {}
        for name, choice in design.groups.items():
            area, major, minor, twist = np.exp(random.uniform(-1.5, 1.5, 4))
            s = choice.section
            x, y = (major, minor) if s.ix >= s.iy else (minor, major)
            factors = {"area": area, "j": twist, "iu": major, "iv": minor, "ix": x, "iy": y}
            scaled = replace(s, **{figure: getattr(s, figure) * factor for figure, factor in factors.items()})
            choices[name] = replace(choice, section=scaled)
        responses.append(judge.respond(Design(choices), details=details, linear=True))
    trials.judge.analyses += judge.analyses
    return responses


def _weight_influence(trials: Trials, design: Design) -> tuple[Array, Mask]:
    """[member, node]: the axial force from one kg at the node; and the members where statics fixes it."""
    structure = trials.structure
    down = (0.0,) * (structure.dimension - 1) + (-GRAVITY,)
    loads = {node: LoadCase(node, {node: down}) for node in structure.nodes}
    alone = tuple(Combination(node, {node: 1.0}, "service") for node in structure.nodes)
    problem = replace(structure.problem, loads=loads, combinations=alone, deflection_limits=())
    first, second = (response.axial_high for response in _scrambled(trials, problem, design))
    return first, np.asarray(_same(first, second).all(axis=1))


def _weight_effects(trials: Trials, influence: Array, offered: Mask) -> Array:
    """[least or greatest, member]: the force from the weight of any design that could beat the best."""
    structure = trials.structure
    least = np.where(offered, trials.mass, np.inf).min(axis=1)
    room = min(trials.best_mass - least.sum(), 1e12)
    within = (offered & (trials.mass <= least[:, None] + max(room, 0.0)))[structure.group_of]
    carried = np.zeros(within.shape)
    for batch, picks in trials.batches:
        carried[batch.members, picks] = structure.carried(batch.mass, batch.fittings)
    lightest, heaviest = (
        np.where(within, carried, np.inf).min(axis=1),
        np.where(within, carried, 0).max(axis=1),
    )
    by_member = influence @ (structure.own_shares + structure.handed_shares)
    joints = room * bool(trials.joints.at_nodes)
    extremes = []
    for sign in (1, -1):
        relief = (
            np.minimum(sign * by_member, 0) @ (heaviest - lightest)
            + np.minimum(sign * influence, 0).min(axis=1) * joints
        )
        extremes.append(by_member @ lightest + sign * relief)
    return np.array(extremes)
