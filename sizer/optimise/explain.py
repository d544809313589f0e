"""Why a group takes no lighter section, and why no design was found."""

from dataclasses import replace

import numpy as np

from sizer.arrays import Array
from sizer.errors import InputError
from sizer.evaluate import Assessment, Judge, Rejection
from sizer.evaluate.limits.shop import fabrication_breaches
from sizer.evaluate.members.candidates import candidate_batches, worst_checks
from sizer.evaluate.structure.batches import all_choices, batches, group_choices
from sizer.model import PASS_LIMIT, Check, Choice, Design
from sizer.optimise.core.budget import Run
from sizer.optimise.forecast.sensitivity import virtual_work
from sizer.optimise.forecast.tables import Trial

_REANALYSED = 30_000  # groups times members, up to which each lighter section gets its own analysis
_DEFLECTIONS = 100
_NAMED = 8  # groups in the reasons


def next_lighter(judge: Judge, found: Assessment, run: Run) -> dict[str, Rejection]:
    """By group, the check that its next lighter section fails while the other groups stay as they are.

    On a large structure the forces are frozen, and a group is left out where that shows no failure.
    """
    structure = judge.structure
    lighter = _lighter_choices(judge, found.design)
    frozen = worst_checks(found.member_checks, lighter)
    plain = structure.is_plain_truss
    affordable = len(lighter) * len(structure.members) * (1 if plain else 20) <= _REANALYSED
    rejections = {}
    for group, choice in lighter.items():
        name, rejection = structure.groups[group].name, frozen.get(group)
        if rejection and rejection.check.ratio <= PASS_LIMIT:
            rejection = None
        forces_stay = plain and not judge.truss.truss.redundancy
        if (
            affordable
            and not run.over
            and not (rejection and (forces_stay or rejection.check.quantity == "number"))
        ):
            changed = replace(found.design, groups={**found.design.groups, name: choice})
            rejection = _reanalysed(judge, changed, choice)
        if rejection:
            rejections[name] = rejection
    return rejections


def estimated_deflections(judge: Judge, trial: Trial) -> dict[str, Rejection]:
    """On a large truss: the groups whose next lighter section would break a deflection limit, by virtual work."""
    space, structure = trial.space, judge.structure
    lighter = _lighter_choices(judge, space.design(trial.picks))
    rows = trial.rows_above(0.95, _DEFLECTIONS, space.members)
    if len(lighter) * space.members <= _REANALYSED or not len(rows.line):
        return {}
    groups = np.array(list(lighter))
    present = [space.choices[group][trial.picks[group]].section for group in lighter]
    share = np.array(
        [choice.section.area / now.area for choice, now in zip(lighter.values(), present, strict=True)]
    )[:, None]
    work, sag = virtual_work(trial, rows)
    ratios = trial.ratios[rows.line, rows.demand] + work[groups] * (1 / share - 1) + sag[groups] * (share - 1)
    rejections = {}
    for (group, choice), row, ratio in zip(
        lighter.items(), ratios.argmax(axis=1), ratios.max(axis=1), strict=True
    ):
        if ratio > PASS_LIMIT:
            line, demand = rows.line[row], rows.demand[row]
            node, axis = divmod(
                space.linear.truss.free[space.watched[line - space.members]], structure.dimension
            )
            place, limit = f"node {structure.nodes[node]}, {'xyz'[axis]}", float(trial.limits[line, demand])
            combination = structure.combinations[demand % len(structure.combinations)].name
            check = Check(
                "deflection",
                "set in the problem",
                combination,
                float(ratio) * limit,
                limit,
                "length",
                position=f"{place}; estimated by virtual work",
            )
            rejections[structure.groups[group].name] = Rejection(choice.section.name, check, place)
    return rejections


def _lighter_choices(judge: Judge, design: Design) -> dict[int, Choice]:
    """By group number. Of a pair's counts of stitch plates, the most: that is its best chance."""
    structure, lighter = judge.structure, {}
    areas: dict[int, np.ndarray] = {}
    for group, choices in enumerate(all_choices(structure)):
        if id(choices) not in areas:
            areas[id(choices)] = np.array([choice.section.weighed_area for choice in choices])
        chosen = design.groups.get(structure.groups[group].name)
        if chosen and (
            below := np.searchsorted(areas[id(choices)], chosen.section.weighed_area * (1 - 1e-9))
        ):
            lighter[group] = choices[below - 1]
    return lighter


def _reanalysed(judge: Judge, design: Design, choice: Choice) -> Rejection | None:
    if breach := next(fabrication_breaches(judge.structure, design), None):
        return Rejection(choice.section.name, breach, breach.position)
    try:
        found = judge.assess(design, details=False)
    except InputError:  # the joints that were chosen do not fit this section
        return None
    governing = _apart_from_joints(found) if design.joints or design.lone_joints else found.governing
    if governing is None or governing[1].ratio <= PASS_LIMIT:
        return None
    return Rejection(choice.section.name, governing[1], governing[0])


def _apart_from_joints(found: Assessment) -> tuple[str, Check] | None:
    """The bolts are still those of the heavier section, so nothing that other bolts could mend is a reason."""
    checks = [(check.position, check) for check in found.limits]
    for row in np.flatnonzero(found.member_ratio > PASS_LIMIT).tolist():
        name = found.structure.members[row].name
        holed = any(name in joint.ends for joint in found.connections.values())
        own = (check for check in found.checks(row) if not (holed and check.name == "tension-rupture"))
        checks += [(f"member {name}", check) for check in own]
    return max(checks, key=lambda each: each[1].ratio, default=None)


def nearest_sections(judge: Judge) -> Design:
    """Where some group has no usable section: each group's choice that fails by least."""
    structure, choices = judge.structure, all_choices(judge.structure)
    heaviest = Design({group.name: own[-1] for group, own in zip(structure.groups, choices, strict=True)})
    checks = judge.assess(heaviest, details=False).member_checks
    ratios = np.zeros((len(choices), max(map(len, choices))))
    for batch, picks in candidate_batches(structure, choices):
        for verdict in checks.verdicts(batch):
            at = structure.group_of[batch.members[verdict.pairs]], picks[verdict.pairs]
            np.maximum.at(ratios, at, verdict.ratio)
    groups = zip(structure.groups, choices, np.maximum(ratios, 1.0), strict=True)
    return Design({group.name: own[_least(ratio[: len(own)])] for group, own, ratio in groups})


def _least(ratios: Array) -> int:
    """The lightest choice that passes, or the heaviest of those that fail by least."""
    return int(np.flatnonzero(ratios == ratios.min())[0 if ratios.min() <= PASS_LIMIT else -1])


def failures(nearest: Assessment, proven: bool) -> list[str]:
    """A sentence for each group and limit that the nearest design fails, the worst first."""
    structure, ratios = nearest.structure, nearest.group_ratio
    failing = [int(group) for group in np.argsort(-ratios, kind="stable") if ratios[group] > PASS_LIMIT]
    sentences = []
    for group in failing[:_NAMED]:
        member, own = nearest.governing_member(group), structure.groups[group]
        check = nearest.governing_check(member)
        assert check is not None
        section = nearest.design.groups[own.name].section.name
        fails = f"fails {_describe(check)} in member {structure.members[member].name}"
        if not own.candidates:
            sentences.append(f"Group {own.name} is fixed at {section}, which {fails}. Give it candidates.")
        elif _any_would_pass(nearest, group):
            sentences.append(f"In the nearest design, {section} of group {own.name} {fails}.")
        else:
            lead = "Nothing fits" if proven else "At the nearest design's forces, nothing fits"
            sentences.append(f"{lead} group {own.name}: the nearest candidate, {section}, {fails}.")
    if len(failing) > _NAMED:
        sentences.append(f"{len(failing) - _NAMED} more groups fail.")
    if failing and structure.problem.fabrication:
        sentences.append("The limits on size, fit or variety narrow the candidates: easing them may help.")
    for check in nearest.limits:
        if check.ratio > PASS_LIMIT:
            place = f" at {check.position}" if check.position else ""
            sentences.append(f"The nearest design fails {_describe(check)}{place}.")
            if check.name == "deflection":
                sentences += _most_strained(nearest, check.combination)
    return sentences


def _any_would_pass(nearest: Assessment, group: int) -> bool:
    """Whether any of the group's choices passes its members' checks at frozen forces."""
    structure, checks = nearest.structure, nearest.member_checks
    choices, members = group_choices(structure.groups[group]), structure.members_of[group]
    members = members[structure.real[members]]
    picks, ratios = np.tile(np.arange(len(choices)), len(members)), np.zeros(len(choices))
    for batch in batches(
        structure, np.repeat(members, len(choices)), choices, picks, checks.response.buckling_lengths
    ):
        for verdict in checks.verdicts(batch):
            np.maximum.at(ratios, picks[batch.rows[verdict.pairs]], verdict.ratio)
    return bool(ratios.min() <= PASS_LIMIT)


def _most_strained(nearest: Assessment, combination: str) -> list[str]:
    """The group that holds the most strain energy, where that is known from axial forces."""
    structure, response = nearest.structure, nearest.response
    if not structure.is_plain_truss:
        return []
    column = [each.name for each in structure.combinations].index(combination)
    force = np.maximum(response.axial_high, -response.axial_low)[:, column]
    energy = force**2 * structure.lengths / (structure.modulus * nearest.sized.area)
    name = structure.groups[np.bincount(structure.group_of, energy).argmax()].name
    section = nearest.design.groups[name].section.name
    return [f"Group {name} adds most to it, with {section}: offer larger candidates, or ease the limit."]


def _describe(check: Check) -> str:
    figures = [f"ratio {check.ratio:.3f}" if np.isfinite(check.ratio) else "no capacity", check.combination]
    return f"{check.name} ({', '.join(filter(None, figures))})"
