"""Loads, limits and factors that would otherwise have no effect. Expected values are hand calculations."""

import pytest
from pytest import approx

import sizer
from sizer.report.languages import Language
from tests.inputs.examples import document, refusal, warned, write

STOCK = '[groups."*"]\nmaterial = "BJ37"\ncandidates = "jis:2L gap 10"\n'
BY_CASE = "member,length,DL (kN),LL (kN)\ntop,2.5,-120,-90\nbottom,2.4,110,85\n"


def checked(problem):
    """Every sentence of the reader's must be translated too."""
    result = sizer.check({"format": 1, **problem})
    said = (*result.problem.warnings, *result.problem.not_checked)
    assert [each for each in said if Language("id").say(each) == each] == []
    return result


def check_of(result, member, name):
    return next(each for each in result["members"][member]["checks"] if each["name"] == name)


class TestNoForce:
    @pytest.mark.parametrize("key", ["forces", "members"])
    @pytest.mark.parametrize("more", ["", "[members]\npost = { length = 2, tension = 5 }\n"])
    def test_a_table_by_load_case_is_refused(self, tmp_path, key, more):
        message = refusal(write(tmp_path, f'{STOCK}[tables]\n{key} = "f.csv"\n{more}', f=BY_CASE))
        assert "f.csv" in message
        assert "'DL (kN)', 'LL (kN)'" in message

    def test_another_table_may_give_the_forces(self, tmp_path):
        text = f'{STOCK}[tables]\nmembers = "m.csv"\nforces = "f.csv"\n'
        problem = sizer.load(write(tmp_path, text, m=BY_CASE, f="member,axial\ntop,-288\nbottom,268\n"))
        assert problem.members["top"].forces[0].compression == 288e3

    def test_zeros_alone_are_refused(self):
        assert "every force on a is zero" in refusal(
            document(STOCK, members={"a": {"length": 2, "tension": 0}})
        )
        assert "every load of D is zero" in refusal(document(loads={"D": {"nodal": {"C": [0, 0]}}}))

    def test_one_idle_member_is_usual(self):
        members = {"tie": {"length": 2.4, "tension": 268}, "post": {"length": 1.5, "tension": 0}}
        result = checked(
            {"groups": {"*": {"material": "BJ37", "section": "2L 75x75x9 gap 10"}}, "members": members}
        )
        assert check_of(result, "tie", "tension-yield")["ratio"] == approx(
            268e3 / (0.9 * 240 * 2538), rel=0.01
        )


def girder(moving=None, **tables):
    """12 m, under two axles of 100 kN that are 4 m apart: 200 × 5² / 12 = 416.7 kNm."""
    return {
        "nodes": {"A": [0, 0], "B": [12, 0]},
        "supports": {"A": "pin", "B": "roller"},
        "groups": {
            "*": {"material": "BJ37", "section": "WF 588x300x12x20", "beam": True, "unbraced_length": 0}
        },
        "members": {"girder": {"nodes": ["A", "B"]}},
        "vehicles": {"truck": {"axles": [100, 100], "spacings": [4]}},
        "loads": {"L": {"moving": {"vehicle": "truck", "path": ["A", "B"], "impact": 0, **(moving or {})}}},
    } | tables


class TestVehicles:
    @pytest.mark.parametrize(
        "problem",
        [
            girder(),
            girder({"on_members": True}),
            girder(members={"girder": {"nodes": ["B", "A"], "beam": False}}),
            girder(
                nodes={"A": [0, 0], "M": [3, 0], "B": [12, 0]},
                members={"end": {"nodes": ["A", "M"]}, "girder": {"nodes": ["M", "B"]}},
            ),
            girder(
                nodes={"A": [0, 0], "B": [12, 0], "C": [12, -3]},
                supports={"A, C": "pin"},
                members={"girder": {"nodes": ["A", "B"]}, "post": {"nodes": ["C", "B"], "beam": False}},
            ),
        ],
        ids=["plain", "as told", "a bar", "in two members", "on a column"],
    )
    def test_the_wheels_bear_on_a_girder_that_they_would_miss(self, problem):
        assert check_of(checked(problem), "girder", "flexure-x")["demand"] == approx(416.7, rel=0.005)

    def test_sizing_carries_them(self):
        problem = girder(combinations={"U": {"factors": {"L": 1.6}}})
        problem["groups"]["*"]["candidates"] = "jis:WF"
        assert sizer.size(problem).member_mass > 1100

    def test_a_vehicle_that_still_loads_nothing_is_warned_of(self):
        assert warned(checked(girder({"on_members": False})), "loads no member")
        members = {pair: {"nodes": list(pair)} for pair in ("AC", "CB")}
        arch = girder(
            nodes={"A": [0, 0], "B": [12, 0], "C": [6, 3]}, supports={"A, B": "pin"}, members=members
        )
        assert warned(checked(arch), "loads no member")

    def test_floor_beams_at_inner_nodes_keep_the_lever_rule(self):
        nodes, members = (
            {"A": [0, 0], "M": [6, 0], "B": [12, 0]},
            {p: {"nodes": list(p)} for p in ("AM", "MB")},
        )
        result = checked(girder({"path": ["A", "M", "B"]}, nodes=nodes, members=members))
        assert check_of(result, "AM", "flexure-x")["demand"] == approx(400)

    @pytest.mark.parametrize(("supports", "said"), [("B", False), ("M, B", True)])
    def test_the_second_line_load_is_missed_only_over_a_pier(self, supports, said):
        problem = girder({"vehicle": "sni1725", "width": 7}, supports={"A": "pin", supports: "roller"})
        problem["nodes"] = problem["nodes"] | {"M": [6, 0]}
        assert (
            any(line.startswith("From A to B: Lane load D") for line in checked(problem).not_checked) == said
        )


def roof(rafter, load=None):
    """Rafters of 5 m, under 12 kN/m on plan."""
    line = {"nodes": ["A", "C", "B"], "load": [0, -12], "projected": True}
    return {
        "nodes": {"A": [0, 0], "B": [8, 0], "C": [4, 3]},
        "supports": {"A": "pin", "B": "roller"},
        "groups": {"*": {"material": "BJ37", "section": "2L 90x90x7 gap 10"}, "rafter": rafter},
        "members": {"tie": {"nodes": ["A", "B"]}}
        | {p: {"nodes": list(p), "group": "rafter"} for p in ("AC", "CB")},
        "loads": {"U": load or {"line": line}},
    }


PURLINS = {"buckling_length": {"y": 1.25, "z": 1.25}, "unbraced_length": 1.25}


class TestLineLoads:
    @pytest.mark.parametrize("rafter", [PURLINS, {"unbraced_length": 0}, {"buckling_length": {"y": 2.5}}])
    def test_purlins_bend_a_rafter(self, rafter):
        result = checked(roof(rafter))
        assert check_of(result, "AC", "flexure-x")["demand"] == approx(12 * 4**2 / 8)
        assert result["load_cases"]["U"]["forces"]["tie"] == approx(32)
        assert result.status == "fail"

    @pytest.mark.parametrize("rafter", [{}, {"buckling_length": 2.5}, {"buckling_length": {"y": 4.25}}])
    def test_without_a_sign_of_them_the_rafters_are_named(self, rafter):
        assert warned(checked(roof(rafter)), "do not bend AC, CB")

    def test_loads_at_the_nodes_bend_nothing(self):
        result = checked(roof(PURLINS, {"nodal": {"C": [0, -48]}}))
        assert (result.status, check_of(result, "AC", "compression")["ratio"]) == (
            "pass",
            approx(0.345, rel=0.03),
        )
        assert not any("ine loads" in each for each in (*result.warnings, *result.not_checked))

    def test_a_templates_roof_bends_too(self):
        load = {"on": "roof", "per_length": 12, "projected": True}
        template = {"type": "howe-roof", "span": 16, "depth": 3, "panels": 4, "loads": {"U": load}}
        groups = {"*": {"material": "BJ37", "section": "2L 90x90x7 gap 10"}, "top": PURLINS}
        result = checked({"template": template, "groups": groups})
        assert check_of(result, "T1-T2", "flexure-x")["demand"] == approx(12 * 4**2 / 8)

    def test_a_girder_carries_the_line_between_its_supports(self):
        problem = girder(loads={"D": {"line": {"nodes": ["A", "B"], "load": [0, -10]}}}, vehicles={})
        del problem["groups"]["*"]["unbraced_length"]
        assert check_of(checked(problem), "girder", "flexure-x")["demand"] == approx(180)


def portal(wind=34, limit=None, **tables):
    """On pins it sways H h² (2h + L) / 12EI: 122.5 mm under 34 kN."""
    section = {"material": "BJ37", "section": "WF 350x175x7x11", "beam": True, "unbraced_length": 1.75}
    return {
        "design": {"combinations": "asce7"},
        "nodes": {"A": [0, 0], "B": [0, 7], "C": [10, 7], "D": [10, 0]},
        "supports": {"A, D": "pin"},
        "groups": {"*": section | {"buckling_length": {"y": 1.75, "z": 1.75}}},
        "members": {pair: {"nodes": list(pair)} for pair in ("AB", "BC", "DC")},
        "loads": {"D": {"span": {"members": "BC", "load": [0, -2]}}, "W": {"nodal": {"B": [wind, 0]}}},
        "deflection_limits": [limit or {"nodes": ["B", "C"], "directions": "x", "max": "7 / 150"}],
    } | tables


class TestLimits:
    @pytest.mark.parametrize(
        ("design", "factor"),
        [
            ({"combinations": "asce7"}, 0.6),
            ({"combinations": "asce7", "method": "asd"}, 0.6),
            ({"combinations": "sni1729-2002"}, 1.0),
        ],
    )
    def test_a_limit_on_sway_takes_the_wind(self, design, factor):
        result = checked(portal(design=design))
        assert result["limits"][0]["demand"] == approx(factor * 0.1225, rel=0.04)
        assert warned(result, "Service wind is added", f"{factor:g} W")

    def test_so_does_a_limit_on_a_column(self):
        (limit,) = sizer.load(portal(limit={"members": "AB", "length_over": 200})).deflection_limits
        assert any(name.startswith("Service wind") for name in limit.combinations)

    def test_the_files_own_service_wind_stands_alone(self):
        result = checked(
            portal(18, combinations={"Sway": {"factors": {"D": 1, "W": 0.42}, "limit_state": "service"}})
        )
        assert result["limits"][0]["demand"] == approx(0.42 * 0.1225 * 18 / 34, rel=0.04)
        assert not warned(result, "deflection_limits")

    def test_a_limit_on_sag_takes_none(self):
        problem = sizer.load(portal(limit={"members": "BC", "length_over": 360}))
        assert not warned(problem, "deflection_limits")
        assert not any(each.name.startswith("Service wind") for each in problem.combinations)

    @pytest.mark.parametrize(
        "problem",
        [
            portal(limit={"max": 0.05}),
            portal(limit={"max": 0.05, "directions": "x", "combinations": "Service"}),
            portal(
                design={},
                combinations={
                    "U": {"factors": {"D": 1.2, "W": 1}},
                    "S": {"factors": {"D": 1}, "limit_state": "service"},
                },
            ),
        ],
    )
    def test_otherwise_the_missing_load_is_named(self, problem):
        assert warned(checked(problem), "not checked under the sideways load of W")

    def test_a_limit_on_supports_alone(self):
        assert warned(checked(portal(limit={"nodes": ["A"], "max": 0.05})), "limits nothing")


class TestK:
    @pytest.mark.parametrize(
        ("section", "keys", "said"),
        [
            ("WF 200x200x8x12", {"k": 2, "buckling_length": {"x": 4, "y": 4}}, "only for twist"),
            ("WF 200x200x8x12", {"k": 2, "buckling_length": 4}, "k has no effect"),
            ("WF 200x200x8x12", {"k": 2, "buckling_length": {"y": 4}}, None),
            ("WF 200x200x8x12", {"k": 0.5}, None),
            ("L 75x75x6", {"k": 0.5}, "k below 1 has no effect"),
            ("L 75x75x6", {"k": 1.2}, None),
            ("L 75x75x6", {"k": 0.5, "connected_leg": "both"}, None),
        ],
    )
    def test_one_without_effect_is_warned_of(self, section, keys, said):
        groups = {"post": {"material": "BJ37", "section": section, **keys}}
        warnings = checked(
            {"groups": groups, "members": {"post": {"length": 4, "compression": 10}}}
        ).problem.warnings
        assert [said in each and each.endswith("post.") for each in warnings] == [True] * bool(said)

    @pytest.mark.parametrize(("keys", "strength"), [({"k": 0.5}, 39.4), ({"buckling_length": 1.414}, 92.6)])
    def test_only_a_buckling_length_halves_a_towers_crosses(self, keys, strength):
        """E5(a) with ra = 23.0 mm: Lc/r is 186 over 2828 mm, and 118 over half of it."""
        template = {"type": "tower", "height": 6, "width": 2, "top_width": 2, "panels": 3}
        template["loads"] = {"W": {"on": "face", "per_length": 17}}
        groups = {
            "*": {"material": "BJ37", "section": "L 100x100x10"},
            "diagonal": {"section": "L 75x75x6", **keys},
        }
        result = checked({"template": template, "groups": groups})
        assert check_of(result, "B0-A1", "compression")["capacity"] == approx(strength, rel=0.02)
        assert warned(result, "k below 1") == ("k" in keys)


class TestBridgeLoads:
    def missing(self, named, **more):
        problem = girder(design={"combinations": named})
        problem["loads"] |= {"D": {"self_weight": True}, **more}
        untyped = [name for name, case in more.items() if "type" not in case]
        problem["combinations"] = {name: {"factors": {"D": 1, name: 1}} for name in untyped}
        return [line for line in sizer.load(problem).not_checked if line.startswith("Loads of")]

    @pytest.mark.parametrize("named", ["sni1725", "aashto-1994", "aashto-2020"])
    def test_a_set_names_what_no_case_gives(self, named):
        (line,) = self.missing(named, W={"type": "wind", "nodal": {"B": [5, 0]}})
        assert line.endswith(": upward wind on the deck, wind on traffic, braking, earthquake, temperature.")
        assert Language("id").say(line).endswith("gempa, temperatur.")

    def test_what_is_given_is_not_named(self):
        lift = {"type": "wind", "span": {"members": "girder", "load": [0, 7.7]}}
        (line,) = self.missing("sni1725", up=lift, suhu={"nodal": {"B": [20, 0]}})
        assert line.endswith(": wind on traffic, braking, earthquake.")

    def test_a_building_has_no_such_line(self):
        assert self.missing("asce7") == []

    def test_a_wind_rule_alone_tells_the_standard(self):
        wind = {"rule": "sni1725", "nodes": ["A", "B"], "exposed": 1, "height": 10}
        part = {key: girder()[key] for key in ("nodes", "supports", "members")}
        parts = {"deck": part | {"flat": True, "loads": {"W": {"wind": wind}}}}
        problem = sizer.load({"groups": girder()["groups"], "parts": parts})
        assert problem.not_checked[-1].endswith(": upward wind on the deck, temperature.")
