"""A node that nothing holds is no brace. The expected values are those of the member in one piece."""

from itertools import pairwise

import pytest

import sizer
from tests.evaluate.cases import checks_of, problem

SECTION = "WF 200x100x5.5x8"


def model(points, supports, loads, extra=(), group=(), **tables):
    """A chain of beams from A to Z, and `extra` members between other nodes."""
    chain = [name for name in points if name.isupper()]
    members = {a + b: {"nodes": [a, b], "group": "g", "beam": True} for a, b in pairwise(chain)}
    members |= {name: {"nodes": list(name), "group": "g", **keys} for name, keys in dict(extra).items()}
    groups = {"g": {"section": SECTION, **dict(group)}}
    source = problem(nodes=points, supports=supports, groups=groups, members=members, loads={"P": loads})
    return sizer.check(source | tables)


@pytest.mark.parametrize("stability", ["first-order", "effective-length", "direct"])
@pytest.mark.parametrize("space", [False, True])
def test_a_column_in_pieces_is_no_stronger_than_in_one(space, stability):
    def column(heights):
        level = [0, 0] if space else [0]
        supports = {"A": ["x", "y", "z", "rz"], "Z": ["x", "y"]} if space else {"A": "pin", "Z": "x"}
        points = {name: [*level, height] for name, height in heights.items()}
        loads = {"nodal": {"Z": [*level, -100]}}
        return model(points, supports, loads, group={"rotation": 90}, design={"stability": stability})

    whole, cut = column({"A": 0, "Z": 4}), column({"A": 0, "B": 1, "C": 2.5, "Z": 4})
    strength = checks_of(whole, "AZ")["compression"]["capacity"]
    for piece in ("AB", "BC", "CZ"):
        assert checks_of(cut, piece)["compression"]["capacity"] == pytest.approx(strength)
    assert cut.max_ratio == pytest.approx(whole.max_ratio, rel=0.02)
    assert any("pieces of longer ones" in each for each in cut.warnings)


def girder(other=None, supported=True, **keys):
    """A 6 m span in space, loaded at a node in the middle, from which a member may lead to `other`."""
    points = {"A": [0, 0, 0], "M": [3, 0, 0], "Z": [6, 0, 0]} | ({"o": other} if other else {})
    supports = {"A": ["x", "y", "z", "rx"], "Z": ["y", "z", "rx"]}
    supports |= {"o": "pin"} if other and supported else {}
    extra = {"Mo": {"beam": not supported}} if other else {}
    result = model(points, supports, {"nodal": {"M": [0, 0, -5]}}, extra, {"cb": 1, **keys})
    return checks_of(result, "AM")["flexure-x"]["capacity"]


def test_only_a_member_across_the_web_braces_a_beam_in_space():
    long, short = girder(unbraced_length=6), girder(unbraced_length=3)
    assert long < 0.6 * short
    assert girder() == pytest.approx(long)
    assert girder([3, 2, 0]) == pytest.approx(short)
    assert girder([1, 0, 4]) == pytest.approx(long)  # a hanger in the plane of the web
    assert girder([3, 2, 0], supported=False) == pytest.approx(long)  # a bracket
