"""Tension-only bars."""

import numpy as np
import pytest

import sizer
from sizer.errors import MechanismError
from tests.frames.build import limit, problem, respond
from tests.frames.test_vehicles import vehicle

BAR, TIE = {"beam": False}, {"beam": False, "tension_only": True}


def panel(combinations, ties=("AC", "BD"), **more):
    """3 wide and 4 high."""
    nodes = {"A": [0, 0], "B": [3000, 0], "C": [3000, 4000], "D": [0, 4000]}
    members = {"AD": BAR, "BC": BAR, "DC": BAR} | dict.fromkeys(ties, TIE)
    loads = {"G": {"nodal": {"C": [0, -1e5], "D": [0, -1e5]}}, "W": {"nodal": {"D": [3e4, 0]}}}
    named = {f"U{n}": {"factors": factors} for n, factors in enumerate(combinations)}
    return problem(nodes, {"A": "pin", "B": "pin"}, members, loads, combinations=named, **more)


def test_each_combination_has_its_own_slack_bars():
    response = respond(panel([{"G": 1, "W": 1}, {"G": 1, "W": -1}, {"G": 1}]))
    assert response.axial_low[3:] == pytest.approx(np.array([[5e4, 0, 0], [0, 5e4, 0]]), abs=0.01)
    assert response.axial_low[:2] == pytest.approx(np.array([[-1e5, -1.4e5, -1e5], [-1.4e5, -1e5, -1e5]]))


def test_a_lone_tie_that_would_have_to_push():
    assert respond(panel([{"W": 1}], ties=["AC"])).axial_high[3, 0] == pytest.approx(5e4)
    with pytest.raises(MechanismError, match="under U0: AC would have to push"):
        respond(panel([{"W": -1}], ties=["AC"]))


def test_under_gravity_alone_the_notional_load_picks_the_diagonal():
    result = sizer.check(panel([{"G": 1}], design={"stability": "direct"}))
    assert limit(result, "stability")["ratio"] < 0.01
    for tie in ("AC", "BD"):
        assert result["members"][tie]["tension"] >= 0.002 * 2e5 * 5 / 3
        assert result["members"][tie]["compression"] == 0


def test_counters_under_a_vehicle():
    """Three panels of 4 by 3. The middle one has no dead shear, and P/3 either way under an axle."""
    nodes = {name: [4000 * n, 0] for n, name in enumerate("ABCD")} | {"E": [4000, 3000], "F": [8000, 3000]}
    members = dict.fromkeys(("AB", "BC", "CD", "AE", "EF", "FD", "BE", "CF"), BAR) | {"BF": TIE, "CE": TIE}
    loads = {
        "L": {"nodal": {"B": [0, -2e4], "C": [0, -2e4]}, "moving": {"vehicle": "v", "path": list("ABCD")}}
    }
    response = respond(
        problem(nodes, {"A": "pin", "D": "roller"}, members, loads, vehicles=vehicle([9e4], []))
    )
    assert response.axial_high[8:, 0] == pytest.approx([5e4, 5e4])
    assert response.axial_low[8:, 0] == pytest.approx([0, 0], abs=0.01)
    assert response.axial_low[4, 0] == pytest.approx(-(2e4 + 6e4) * 4 / 3)
