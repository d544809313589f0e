"""What one analysis foretells of other sections, against an analysis of each."""

from dataclasses import replace

import numpy as np
import pytest

import sizer
from sizer.evaluate import Judge
from sizer.evaluate.structure.sensitivities import STIFFNESSES, Target
from sizer.model import Choice, Design
from sizer.optimise.core.budget import Budget
from sizer.optimise.core.candidates import changed
from sizer.optimise.forecast.changes import Watch
from sizer.optimise.forecast.checked import FullCheck
from sizer.optimise.forecast.modes import SidewaysRows
from tests.optimise.frames import kind_of, small_frame
from tests.optimise.trusses import TUBES, by_kind, girder


def stiffer(design, group, factor):
    """Its strengths and its weight stay."""
    section = design.groups[group].section
    scaled = replace(section, **{name: factor * getattr(section, name) for name in ("ix", "iu")})
    return Design({**design.groups, group: Choice(scaled)})


def middling(source):
    space = FullCheck(Judge(sizer.load(source)))
    return space, np.array([2 * len(own) // 3 for own in space.choices])


def foretold(found, rows, group, factor):
    growth = np.where(np.array(STIFFNESSES) == "ix", factor, 1.0)[None]
    return rows.value + rows.change(np.array([found.structure.group_index[group]]), growth)[:, 0]


@pytest.mark.parametrize("seed", range(7))
def test_drift_and_buckling_follow_one_groups_stiffness(seed):
    space, picks = middling(small_frame(seed))
    design, judge = space.design(picks), space.judge

    def actual(found):
        drift = np.maximum(found.response.displacement_high, -found.response.displacement_low)[1, 0, -1]
        return [drift, *(check.ratio for check in found.response.checks)]

    found = judge.assess(design)
    rows = found.response.sensitivities([Target(len(judge.structure.combinations) - 1, 1, 0)], None)
    assert rows.value == pytest.approx(actual(found))
    for group in set(design.groups) - {"rods"}:
        for factor, error in ((1.02, 2e-3), (0.7, 0.04), (1.5, 0.08)):
            after = actual(judge.assess(stiffer(design, group, factor)))
            assert foretold(found, rows, group, factor)[: len(after)] == pytest.approx(
                after[: len(rows.value)], rel=error
            )


def test_the_moment_that_a_stiffer_beam_sheds_is_exact_with_one_redundant_force():
    """A portal on pins under a uniform load has wL² / (12 + 8k) at its knees, with k = Ib h / Ic L."""
    source = small_frame(0)
    source["nodes"] = {"A": [0, 0], "B": [0, 4], "C": [8, 4], "D": [8, 0]}
    source["supports"] = {"A": "pin", "D": "pin"}
    source["loads"] = {"D": {"span": [{"members": "BC", "load": [0, -10]}]}}
    source["combinations"], source["deflection_limits"] = {"U": {"factors": {"D": 1}}}, []
    for group in source["groups"].values():
        group["candidates"] = ["WF 300x150x6.5x9"]
    space, picks = middling(source)
    found = space.judge.assess(space.design(picks))
    rows = found.response.sensitivities([], np.append(found.member_ratio, [0, 0, 0]))
    knee = np.flatnonzero((rows.part == 0) & (rows.value == 1))[0]
    one, two, four = (foretold(found, rows, "beam", factor)[knee] for factor in (1, 2, 4))
    moments = [1 / (12 + 8 * 0.5 * factor) for factor in (1, 2, 4)]
    assert (one - four) / (one - two) == pytest.approx(
        (moments[0] - moments[2]) / (moments[0] - moments[1]), rel=2e-3
    )


def test_a_modes_row_follows_the_forces_that_a_stiffer_bar_draws():
    """Against the row of the same shape under the forces of a fresh analysis."""
    source = girder(4, by_kind, TUBES[2:], crossed=True, load=20) | {"braced": ["L0..L4", "U0", "U4"]}
    source["supports"]["L4"] = "pin"
    space = FullCheck(Judge(sizer.load(source)))
    picks, groups, sideways = np.ones(4, dtype=int), np.arange(4), SidewaysRows(space)
    found, watch = space.judge.assess(space.design(picks)), Watch(space)
    watch.about(found, forces=True)
    foretold, frozen = [], []
    for other in (changed(picks, group, 2) for group in groups):
        axial = space.judge.assess(space.design(other)).response.axial_low[:, found.sway.column]
        row = sideways.row(replace(found.sway, axial=axial))
        # Each row is in units of the work that its own struts do.
        leaning = space.structure.lengths * found.sway.model.grillage.strains(found.sway.shape)[:, 3] ** 2
        actual = (
            (row[groups, other].sum() - 1)
            * (axial.clip(max=0) @ leaning)
            / (found.sway.axial.clip(max=0) @ leaning)
        )
        foretold.append(abs(watch.modes[0][groups, other].sum() - 1 - actual))
        frozen.append(abs(sideways.row(found.sway)[groups, other].sum() - 1 - actual))
    assert sum(foretold) < 0.3 * sum(frozen)


def with_a_crane(source):
    source["vehicles"] = {"crane": {"axles": [40, 40], "spacings": [1.5]}}
    source["loads"]["L"] = {
        "moving": {"vehicle": "crane", "path": ["B", "C"], "on_members": True, "impact": 0}
    }
    source["combinations"]["U"]["factors"]["L"] = 1.6
    source["combinations"]["S"]["factors"]["L"] = 1
    source["deflection_limits"].append({"members": "BC", "length_over": 600})
    return source


def heavy(source):
    source["loads"]["D"]["self_weight"] = 40
    source["combinations"]["S"]["factors"]["D"] = 1
    return source


CASES = {
    **{" ".join(kind_of(seed)): small_frame(seed) for seed in range(7)},
    **{f"crane {seed}": with_a_crane(small_frame(seed)) for seed in (0, 7)},
    **{f"heavy {seed}": heavy(small_frame(seed)) for seed in (2, 3)},
}


@pytest.mark.parametrize("case", CASES)
def test_the_rows_foretell_each_groups_ratio_better_than_frozen_forces(case):
    space, picks = middling(CASES[case])
    trial = space.analyse(picks, Budget())
    changes = Watch(space).about(space.assessment(trial), forces=True)
    rows, part = changes.rows(space.offered)[-len(changes.found.part) :], changes.found.part
    binary, groups = np.cumsum(space.offered).reshape(space.offered.shape) - 1, np.arange(len(picks))
    modelled, frozen = [], []
    for group, step in np.ndindex(len(picks), 2):
        other = changed(picks, group, picks[group] + 2 * step - 1)
        found, sums = space.judge.assess(space.design(other)), rows[:, binary[groups, other]].sum(axis=1)
        ratios, actual, unmoved = np.zeros((3, len(picks)))
        np.maximum.at(ratios, space.group_of[part[part >= 0]], np.exp(sums[part >= 0]))
        # Without the limits on proportions, which no row stands for.
        np.maximum.at(actual, space.group_of, space.frozen(found).own[: space.members])
        np.maximum.at(
            unmoved, space.group_of, changes.frozen.by_part[np.arange(space.members), other[space.group_of]]
        )
        modelled += list(np.abs(np.log(ratios / actual)))
        frozen += list(np.abs(np.log(unmoved / actual)))
    assert np.mean(modelled) < min(0.03, 0.4 * np.mean(frozen))
