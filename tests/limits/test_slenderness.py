"""Limits on slenderness of the user's own: against hand calculations, and against trying every design."""

import pickle

import pytest
from pytest import approx

import sizer
from sizer.errors import InputError
from tests.evaluate.cases import STEEL, checks_of, one_member, problem
from tests.limits.cases import assert_least, every_passing, under
from tests.lone.cases import says
from tests.optimise.structures import structure
from tests.optimise.trusses import TUBES, girder, random_truss

# 3 m long, it has L/r = 150.
BAR = {"name": "S", "area": 1000, "rx": 30, "ry": 20}
PULL, PUSH = {"tension": 10}, {"compression": 10}
MINE, BRACING = "set in the problem for", {"secondary": True}


@pytest.mark.parametrize(
    ("rule", "group", "forces", "most", "clause"),
    [
        (True, {}, PUSH, 200, "E2"),
        ("arema", {}, PUSH, 100, "AREMA chapter 15 for struts, about y"),
        ("AREMA", {}, PULL, 200, "AREMA chapter 15 for ties"),
        ("arema", {}, PULL | PUSH, 100, "for struts"),
        ("arema", BRACING, PUSH, 120, "for bracing in compression"),
        ("arema", BRACING, PULL, 200, "for ties"),
        ({"compression": 250}, {}, PUSH, 250, f"{MINE} struts"),
        ({"compression": 140}, BRACING, PUSH, 140, f"{MINE} struts"),
        ({"compression": 140}, {}, PULL, 300, "D1"),
        ({"tension": 400}, {}, PULL, 400, f"{MINE} ties"),
        ({"tension": 400}, {}, PULL | PUSH, 200, "E2"),
        ({"bracing": 160}, {}, PUSH, 200, "E2"),
        ("arema", {"slenderness": {"compression": 160}}, PUSH, 160, MINE),
        ("arema", {"slenderness": {"compression": 160}}, PULL, 200, "AREMA"),
        ("arema", {"slenderness": True}, PUSH, 200, "E2"),
        (False, {"slenderness": "arema"}, PUSH, 100, "AREMA"),
    ],
)
def test_the_limit_and_its_source(rule, group, forces, most, clause):
    result = one_member(BAR, group, {"slenderness": rule}, length=3, **forces)
    check = checks_of(result, "m")["slenderness"]
    assert (check["demand"], check["capacity"]) == approx((150, most))
    assert clause in check["clause"]
    assert result.status == ("pass" if most >= 150 else "fail")


@pytest.mark.parametrize(
    ("rule", "group"),
    [(False, {}), ("arema", {"slenderness": False}), (False, {"slenderness": {"tension": 99}})],
)
def test_no_limit(rule, group):
    assert "slenderness" not in checks_of(
        one_member(BAR, group, {"slenderness": rule}, length=3, **PUSH), "m"
    )


@pytest.mark.parametrize(("mine", "most", "clause"), [(250, 120, "6.9.3"), (110, 110, MINE)])
def test_a_binding_limit_of_the_code_stays(mine, most, clause):
    design = {"code": "aashto-2020", "slenderness": {"compression": mine}}
    check = checks_of(one_member(BAR, None, design, length=3, **PUSH), "m")["slenderness"]
    assert (check["capacity"], clause in check["clause"]) == (most, True)


@pytest.mark.parametrize(
    ("keys", "ratio"), [({"k": 0.75}, 150), ({"k": 2}, 300), ({"buckling_length": {"y": 1}}, 100)]
)
def test_the_length_is_that_between_braces(keys, ratio):
    result = one_member(BAR, None, {"slenderness": "arema"}, length=3, **PUSH, **keys)
    assert checks_of(result, "m")["slenderness"]["demand"] == approx(ratio)


def by_stress(section, rule):
    source = problem(
        groups={"g": {"section": section, **BRACING}}, members={"m": {"group": "g", "length": 3, **PUSH}}
    )
    source["materials"] = {"steel": STEEL | {"allowable_tension": 150, "allowable_compression": 80}}
    return under(source, code="allowable-stress", slenderness=rule)


def test_it_holds_without_a_design_code():
    result = sizer.check(pickle.loads(pickle.dumps(sizer.load(by_stress(BAR, "arema")))))
    assert result.max_ratio == approx(150 / 120)
    assert not says(result, "no effect")
    assert not says(result, "secondary")


@pytest.mark.parametrize(
    ("section", "rule", "words"),
    [
        (BAR, "aashto", 'design.slenderness: write true, false, "arema" or a table'),
        (BAR, 150, "not 150"),
        (BAR, {}, "give `compression`"),
        (BAR, {"compression": 0}, "design.slenderness.compression: must be at least 1"),
        (BAR, {"compresion": 100}, "unknown key 'compresion'"),
        (
            {"name": "S", "area": 1000},
            "arema",
            "groups.g: `slenderness` uses r, but the section 'S' has none",
        ),
    ],
)
def test_bad_input(section, rule, words):
    with pytest.raises(InputError, match=words):
        sizer.load(by_stress(section, rule))


def test_a_limit_for_bracing_without_any_is_not_ignored_in_silence():
    rule = {"slenderness": {"bracing": 160}}
    assert says(one_member(BAR, None, rule, length=3, **PUSH), "design.slenderness.bracing has no effect")
    assert says(
        one_member(BAR, rule, None, length=3, **PUSH), "slenderness.bracing has no effect in these groups"
    )
    assert not says(one_member(BAR, BRACING, rule, length=3, **PUSH), "no effect")


def keeps(found, compression, tension):
    """By hand, from the forces and the sections of a truss that is braced at every node."""
    structure = found.structure
    pulled = found.response.axial_high[:, structure.strength].max(axis=1) > 0.01
    pushed = found.response.axial_low[:, structure.strength].min(axis=1) < -0.01
    for member, pulls, pushes in zip(structure.members, pulled, pushed, strict=True):
        ratio = member.length / found.design.groups[member.group].section.r_min
        if (pushes and ratio > compression) or ((pulls or not pushes) and ratio > tension):
            return False
    return True


@pytest.mark.parametrize("redundant", [False, True])
@pytest.mark.parametrize("seed", range(4))
def test_trusses_against_every_design(seed, redundant):
    source = random_truss(seed, redundant, groups=3, candidates=4) | {"deflection_limits": []}
    passing = every_passing(under(source, slenderness=False))
    for most in ((60, 120), (90, 100), (150, 70)):
        rule = dict(zip(("compression", "tension"), most, strict=True))
        assert_least(under(source, slenderness=rule), [each for each in passing if keeps(each, *most)])


def test_an_idle_bar_keeps_a_tie_s_limit_that_is_tighter_than_a_strut_s():
    source = girder(2, lambda kind, _: "post" if kind == "post" else "rest", TUBES, load=5)
    source["loads"] = {"P": {"nodal": {"L1": [0, -10]}}}
    source["combinations"] = {"U": {"factors": {"P": 1}}}
    allowed = [each for each in every_passing(under(source, slenderness=False)) if keeps(each, 200, 70)]
    assert_least(under(source, slenderness={"compression": 200, "tension": 70}), allowed)


def test_a_frame_against_every_design():
    source = under(structure("braced_bay", 1) | {"deflection_limits": []}, slenderness={"compression": 150})
    assert_least(source, every_passing(source))
