"""The stages together: what one meets, or how long it takes, must not spoil the result."""

from dataclasses import replace
from math import inf

import numpy as np
import pytest

import sizer
from sizer.errors import MechanismError
from sizer.evaluate import Judge
from sizer.optimise import driver, plan
from sizer.optimise.bound import equilibrium
from sizer.optimise.forecast.checked import FullCheck
from tests.extending.test_stage import case
from tests.joints.models import king_post
from tests.optimise.test_proof import Hurried
from tests.optimise.trusses import Uncapped

TUBES = ["SHS 40x40x2.3", "SHS 60x60x2.3", "SHS 100x100x3.2", "SHS 100x100x6"]


def swing(lift, kind):
    """A strut of 2 m hangs from two rods of 2 m, and wind lifts one of its ends by this many kN."""
    source = {
        "format": 1,
        "braced": ["*"],
        "design": {"code": "aisc360-16", "stability": "direct" if kind == "second order" else "first-order"},
        "materials": {"steel": {"fy": 250, "fu": 400}},
        "groups": {"rods": {"candidates": TUBES[:2]}, "strut": {"candidates": TUBES}},
        "nodes": {"A": [0, 2], "B": [2, 2], "C": [0, 0], "D": [2, 0]},
        "supports": {"A": "pin", "B": "pin", "C": ["x"]} | ({"D": ["x"]} if kind == "redundant" else {}),
        "members": {
            "AC": {"nodes": ["A", "C"], "group": "rods", "tension_only": True},
            "BD": {"nodes": ["B", "D"], "group": "rods", "tension_only": True},
            "CD": {"nodes": ["C", "D"], "group": "strut"},
        },
        "loads": {"D": {"self_weight": True}, "W": {"nodal": {"D": [0, lift]}}},
        "combinations": {"U": {"factors": {"D": 1, "W": 1}}},
    }
    if kind == "in service":
        source["combinations"]["U"]["limit_state"] = "service"
        source["combinations"]["G"] = {"factors": {"D": 1.4}}
    return source


@pytest.mark.parametrize("kind", ["determinate", "redundant", "second order", "in service"])
def test_a_design_too_light_to_keep_its_rods_taut_is_passed_over(kind):
    """A metre of rod and one of strut must outweigh 0.1 kN, or 10.2 kg. The tubes weigh 2.6, 4.1, 9.5 and 17 kg/m."""
    result = sizer.size(swing(0.1, kind))
    sections = [choice.section.name for choice in result.design.groups.values()]
    assert (result.status, sections) == ("optimal", [TUBES[0], TUBES[2]])
    with pytest.raises(MechanismError, match="BD would have to push"):
        sizer.size(swing(5, kind))


def test_a_proof_that_takes_all_the_time_keeps_the_joints_floors(monkeypatch):
    source, ran = king_post(["L 50x50x5", "L 90x90x7"], supports={"A": "pin", "B": "pin"}), []

    def endless(search):
        ran.append(True)
        search.budget.clock.time_limit = 0

    for stage in ("rule_out_by_ranges", "bound_by_equilibrium", "enumerate_on_tables"):
        monkeypatch.setattr(plan, stage, lambda *_, **__: None)
    monkeypatch.setattr(plan, "prove_by_cuts", endless)
    usual, proven = sizer.size(source), sizer.size(source, prove=True)
    assert ran and proven.mass <= usual.mass
    assert usual.lower_bound <= proven.lower_bound < proven.mass


def test_the_bound_by_virtual_work_counts_the_joints_certain_weight(monkeypatch):
    """The joints hold down nearly all the uplift, so the lightest sections pass."""
    source = king_post(["L 65x65x6", "L 90x90x7", "L 130x130x9"], -200, weight=True)
    del source["joints"]
    bare = FullCheck(Judge(sizer.load(source))).tables
    search = Uncapped(replace(bare, joint_mass=np.array([0, 1e4, 0, 1e4])))
    lightest, search.nearest = search.nearest, Uncapped(bare).nearest
    monkeypatch.setattr(equilibrium, "_FORCES", 1)
    equilibrium.bound_by_equilibrium(search)
    assert lightest.passes and 0 < search.bound <= lightest.price * (1 + 1e-9)


@pytest.mark.parametrize("kind", ["redundant", "crossed ties", "second order", "trussed beam"])
def test_a_run_cut_short_at_any_moment_claims_nothing_false(kind, monkeypatch):
    problem, least = case(kind, 1)
    # This clock leaps a minute within one attempt, which would use up the grace.
    monkeypatch.setattr("sizer.optimise.core.budget.GRACE", inf)
    for looks in (1, 3, 8, 20, 50):
        monkeypatch.setattr(driver, "Clock", lambda _, looks=looks: Hurried(looks))
        result = sizer.size(problem)
        assert result.sizing.price_bound <= least * (1 + 1e-9) < inf
        assert result.status == "feasible" or result.mass == pytest.approx(least, rel=1e-4)
