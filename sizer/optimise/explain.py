"""Why a group takes no lighter section, and why no design was found."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from sizer.errors import InputError
from sizer.evaluate import Assessment, Judge, Rejection
from sizer.evaluate.limits.deflection import along
from sizer.evaluate.limits.shop import SET_IN_THE_PROBLEM, shop_breaches
from sizer.evaluate.members.candidates import candidate_batches, worst_checks
from sizer.evaluate.structure.batches import all_choices
from sizer.messages import Message, joined
from sizer.model import PASS_LIMIT, ByMass, Check, Choice, Design
from sizer.optimise.core.budget import Budget
from sizer.optimise.core.candidates import changed
from sizer.optimise.forecast.checked import CheckedSearch, FullCheck
from sizer.optimise.forecast.sensitivity import virtual_work
from sizer.optimise.forecast.tables import TableTrial
from sizer.optimise.selection.model import cheapest

_REANALYSED = 30_000  # groups times members, up to which each lighter section gets its own analysis
_DEFLECTIONS = 100
_NAMED = 8  # groups in the reasons


def next_lighter(judge: Judge, found: Assessment, space: FullCheck, budget: Budget) -> dict[str, Rejection]:
    """By group, the check that its next lighter section fails while the other groups stay as they are.

    Under another objective than mass, that may be the objective itself.

    On a large structure the forces are frozen, and a group is left out where that shows no failure.
    """
    facts, picks, numbers = space.facts, space.picks(found.design), space.lighter_than(found.design)
    lighter = {group: space.choices[group][choice] for group, choice in numbers.items()}
    frozen = worst_checks(found.member_checks, lighter)
    affordable = len(lighter) * facts.members * (1 if facts.linear else 20) <= _REANALYSED
    determinate, rejections = facts.linear and not facts.redundancy, {}
    estimates = not (affordable or budget.over) and facts.equilibrium and not facts.joints_at_nodes
    if estimates and picks is not None:
        rejections = _estimated_deflections(TableTrial(space.tables, picks), numbers)
    for group, choice in lighter.items():
        name, rejection = space.structure.groups[group].name, frozen.get(group)
        if rejection and rejection.check.ratio <= PASS_LIMIT:
            rejection = None
        certain = rejection and (determinate or rejection.check.quantity == "number")
        if not (certain or budget.over):
            tried = None
            if picks is not None and space.joints.count:
                tried = space.tried.get(changed(picks, group, numbers[group]).tobytes())
            if tried and tried.fitting:
                rejection = _with_own_joints(space.assessment(tried), found, choice) or rejection
            elif affordable:
                rejection = _reanalysed(judge, found, name, choice)
                if rejection and rejection.passes:
                    rejection = _least_dear(judge, found, space, group, rejection)
        if rejection:
            rejections[name] = rejection
    return rejections


def _with_own_joints(lighter: Assessment, best: Assessment, choice: Choice) -> Rejection | None:
    if not lighter.passes and (governing := lighter.governing):
        return Rejection(choice.section.name, governing[1], governing[0])
    if best.structure.problem.prices != ByMass():
        return _dearer(lighter, best, choice)
    why = Message("its joints weigh more than it saves")
    heavier = Check(Message("mass"), why, "", lighter.mass, best.mass, "mass")
    return Rejection(choice.section.name, heavier, Message("the whole")) if heavier.ratio >= 1 else None


def _dearer(lighter: Assessment, best: Assessment, choice: Choice) -> Rejection | None:
    """Of a design that passes, under another objective than mass."""
    if best.structure.problem.settings.objective == "carbon":
        why = Message("it passes, but the whole has more carbon")
        dearer = Check(Message("carbon"), why, "", lighter.price, best.price, "mass")
    else:
        why = Message("it passes, but the whole costs more")
        dearer = Check(Message("cost"), why, "", lighter.price, best.price, "number")
    rejection = Rejection(choice.section.name, dearer, Message("the whole"), passes=True)
    return rejection if PASS_LIMIT < dearer.ratio < np.inf else None


def _estimated_deflections(trial: TableTrial, lighter: dict[int, int]) -> dict[str, Rejection]:
    """The groups whose next lighter section would break a deflection limit, by virtual work."""
    space, structure = trial.space, trial.space.structure
    rows = trial.rows_above(0.95, _DEFLECTIONS, space.members)
    if not len(rows.line):
        return {}
    (work, sag), rejections = virtual_work(trial, rows), {}
    for group, choice in lighter.items():
        share, present = trial.growth[group, choice], trial.ratios[rows.line, rows.demand]
        ratios = present + work[group] * (1 / share - 1) + sag[group] * (share - 1)
        if (ratio := float(ratios.max())) > PASS_LIMIT:
            line, demand = rows.line[ratios.argmax()], rows.demand[ratios.argmax()]
            direction = space.linear.truss.free[space.watched[line - space.members]]
            node, axis = divmod(direction, structure.dimension)
            place, limit = along(structure.nodes[node], axis), float(trial.limits[line, demand])
            combination = structure.combinations[demand % len(structure.combinations)].name
            heading = Message("deflection"), SET_IN_THE_PROBLEM, combination
            where = Message("{place}; estimated by virtual work", place=place)
            check = Check(*heading, ratio * limit, limit, "length", position=where)
            section = space.choices[group][choice].section.name
            rejections[structure.groups[group].name] = Rejection(section, check, place)
    return rejections


def _least_dear(
    judge: Judge, best: Assessment, space: FullCheck, group: int, dearer: Rejection
) -> Rejection | None:
    """The same section may pass with fewer stitch plates than gave it its best chance."""
    choices, name = space.choices[group], space.structure.groups[group].name
    alike = [row for row, choice in enumerate(choices) if choice.section.name == dearer.section]
    for row in sorted(alike, key=lambda row: space.price[group, row])[:-1]:
        rejection = _reanalysed(judge, best, name, choices[row])
        if not rejection or rejection.passes:
            return rejection
    return dearer


def _reanalysed(judge: Judge, best: Assessment, group: str, choice: Choice) -> Rejection | None:
    design = replace(best.design, groups={**best.design.groups, group: choice})
    if breach := next(shop_breaches(judge.structure, design), None):
        return Rejection(choice.section.name, breach, breach.position)
    try:
        found = judge.assess(design, details=False)
    except InputError:  # the joints that were chosen do not fit this section
        return None
    governing = _apart_from_joints(found) if design.joints else found.governing
    if governing is None or governing[1].ratio <= PASS_LIMIT:
        # With joints of its own it might be the cheaper after all.
        return None if design.joints else _dearer(found, best, choice)
    return Rejection(choice.section.name, governing[1], governing[0])


def _apart_from_joints(found: Assessment) -> tuple[str, Check] | None:
    """The bolts are still those of the heavier section, so nothing that other bolts could mend is a reason."""
    checks = [(check.position, check) for check in found.limits]
    for row in np.flatnonzero(found.member_ratio > PASS_LIMIT).tolist():
        name = found.structure.members[row].name
        holed = any(name in joint.ends for joint in found.connections.values())
        own = (check for check in found.checks(row) if not (holed and check.name == "tension-rupture"))
        checks += [(Message("member {name}", name=name), check) for check in own]
    return max(checks, key=lambda each: each[1].ratio, default=None)


def nearest_sections(space: FullCheck, budget: Budget) -> Design:
    """Where no design was tried: each group's lightest choice that passes, or the heaviest that fails by least."""
    heaviest = space.design(np.array([len(own) - 1 for own in space.choices]))
    if budget.grace().over:
        return heaviest
    by_member = space.member_ratios(space.judge.assess(heaviest, details=False).member_checks)
    picks = []
    for members, own in zip(space.structure.members_of, space.choices, strict=True):
        ratios = by_member[members, : len(own)].max(axis=0, initial=1.0)
        picks.append(np.flatnonzero(ratios == ratios.min())[0 if ratios.min() <= PASS_LIMIT else -1])
    return space.design(np.array(picks))


def obstacles(search: CheckedSearch) -> tuple[str, ...]:
    """What stops the joints of the nearest design, or stops every design before any analysis."""
    if search.best:
        return ()
    if search.nearest:
        return search.nearest.fitting.reasons if search.nearest.fitting else ()
    barred = cheapest(search.space, search.space.offered, search.patient)[1] == np.inf
    return (Message("No sections on offer keep all the limits on size, fit and variety."),) * barred


def failures(nearest: Assessment, proven: bool) -> Iterator[Message]:
    """A sentence for each group and limit that the nearest design fails, the worst first."""
    structure, ratios = nearest.structure, nearest.group_ratio
    failing = [int(group) for group in np.argsort(-ratios, kind="stable") if ratios[group] > PASS_LIMIT]
    yield from (_failure(nearest, group, proven) for group in failing[:_NAMED])
    if len(failing) > _NAMED:
        yield Message("{count} more groups fail.", count=len(failing) - _NAMED)
    if failing and structure.problem.fabrication:
        yield Message("The limits on size, fit or variety narrow the candidates: easing them may help.")
    for check in (check for check in nearest.limits if check.ratio > PASS_LIMIT):
        what = _describe(check)
        if check.position:
            yield Message("The nearest design fails {check} at {place}.", check=what, place=check.position)
        else:
            yield Message("The nearest design fails {check}.", check=what)
        if check.name == "deflection" and structure.is_pin_jointed:
            yield _most_strained(nearest, check.combination)


def _failure(nearest: Assessment, group: int, proven: bool) -> Message:
    member, own = nearest.governing_member(group), nearest.structure.groups[group]
    check = nearest.governing_check(member)
    assert check is not None
    words = {
        "group": own.name,
        "section": nearest.design.groups[own.name].section.name,
        "check": _describe(check),
        "member": nearest.structure.members[member].name,
    }
    if not own.candidates:
        return Message(
            "Group {group} is fixed at {section}, which fails {check} in member {member}. Give it candidates.",
            **words,
        )
    if _any_would_pass(nearest, group):
        return Message(
            "In the nearest design, {section} of group {group} fails {check} in member {member}.", **words
        )
    if proven:
        return Message(
            "Nothing fits group {group}: the nearest candidate, {section}, fails {check} in member {member}.",
            **words,
        )
    return Message(
        "At the nearest design's forces, nothing fits group {group}: the nearest candidate, {section}, fails "
        "{check} in member {member}.",
        **words,
    )


def _any_would_pass(nearest: Assessment, group: int) -> bool:
    """Whether any of the group's choices passes its members' checks at frozen forces."""
    structure, checks = nearest.structure, nearest.member_checks
    choices, members = all_choices(structure), structure.members_of[group]
    members, ratios = members[structure.real[members]], np.zeros(len(choices[group]))
    for batch, picks in candidate_batches(structure, choices, checks.response.buckling_lengths, members):
        for verdict in checks.verdicts(batch):
            np.maximum.at(ratios, picks[verdict.pairs], verdict.ratio)
    return bool(ratios.min() <= PASS_LIMIT)


def _most_strained(nearest: Assessment, combination: str) -> Message:
    """The group of a truss that holds the most strain energy."""
    structure, response = nearest.structure, nearest.response
    column = [each.name for each in structure.combinations].index(combination)
    force = np.maximum(response.axial_high, -response.axial_low)[:, column]
    energy = force**2 * structure.lengths / (structure.modulus * nearest.sized.area)
    name = structure.groups[np.bincount(structure.group_of, energy).argmax()].name
    section = nearest.design.groups[name].section.name
    return Message(
        "Group {group} adds most to it, with {section}: offer larger candidates, or ease the limit.",
        group=name,
        section=section,
    )


def _describe(check: Check) -> Message:
    finite = np.isfinite(check.ratio)
    ratio = Message("ratio {ratio:.3f}", ratio=check.aimed(1.0).ratio) if finite else Message("no capacity")
    figures = joined(filter(None, [ratio, check.combination]))
    return Message("{check} ({figures})", check=check.name, figures=figures)
