"""What a file may ask for beside its geometry, put at random into a seeded structure."""

from copy import deepcopy

_LRFD = "aashto-2020", "aashto-1994", "sni1729-2002"
# AASHTO allows no thin plates, and no slender struts.
_THICK = "WF 200x200x8x12", "WF 400x200x8x13", "WF 400x400x13x21"
_THICK_PAIRS = "2L 100x100x10 gap 10", "2L 130x130x9 gap 10"


def varied(source, draw):
    source = deepcopy(source)
    parts = [source, *source.get("parts", {}).values()]
    _vary_settings(source, draw)
    _vary_combinations(source, draw)
    for part in parts:
        if "joints" in part:
            part["joints"]["plates"] = [10, 16]
        for group in part.get("groups", {}).values():
            jointed = "joints" in part or "cleats" in part
            if "aashto" in source["design"]["code"]:
                group["candidates"] = list(_THICK_PAIRS if "joints" in part else _THICK)
            _vary_group(group, draw, jointed)
        for member in part.get("members", {}).values():
            _vary_member(member, draw)
        for case in part.get("loads", {}).values():
            if "moving" in case:
                sloping = [0.3, -1] if len(part["nodes"]["A"]) == 2 else [0.3, 0.1, -1]
                case["moving"] |= draw.one({}, {"reversible": True}, {"direction": sloping})
    for vehicle in source.get("vehicles", {}).values():
        vehicle |= draw.one({}, {"lane": draw.load(0.5, 2)}, {"drop_relieving": True})
    if "catalogs" not in source:  # an area has no depth
        _add_shop_rules(source, draw)
    return source


def _vary_settings(source, draw):
    if "code" in (design := source["design"]):
        return
    design["code"] = draw.one("aisc360-16", "aisc360-10", draw.one(*_LRFD))
    if design["code"] in _LRFD:
        design["method"] = "lrfd"
    design |= draw.one({}, {}, {"slenderness": False}, {"own_weight_bending": draw.one(True, False)})
    if design["stability"] == "effective-length":
        design["k_from_buckling"] = draw.one(False, True)
    if "braced" in source and draw.seldom():
        design["lift"] = True


def _vary_combinations(source, draw):
    combinations, groups = source["combinations"], list(source.get("groups", ()))
    if draw.seldom():
        combinations["U"]["factors"]["L"] = [1.6, -0.5]
    if groups and draw.seldom():
        combinations[draw.one("U", "UW")]["groups"] = draw.one(*groups)
    if draw.seldom():
        combinations["S"] |= {"limit_state": "all", "multiplier": draw.one(1, 0.6)}
    if draw.one(False, True):
        factors = draw.one({"W": 1}, {"L": 1}, {"D": 0.1, "L": 0.7, "W": -0.5})
        combinations["F"] = {"factors": factors, "limit_state": "fatigue"}
    if draw.seldom() and draw.seldom():
        del combinations["U"], combinations["UW"]


def _vary_group(group, draw, jointed):
    group["fatigue_category"] = draw.one("B", "D", "E")
    if draw.seldom():
        group |= draw.one({"k": 0.8}, {"k": 1.4}, {"secondary": True}, {"effective_net_ratio": 1})
    if not jointed and draw.seldom():
        group["rotation"] = draw.one(90, 180, 15)
    if group.get("beam") and draw.seldom():
        group |= draw.one({"cb": draw.between(1, 5)}, {"braced_flange": draw.one("top", "bottom", "both")})
    if draw.seldom() and draw.seldom() and len(group["candidates"]) > 1:
        group["section"] = group.pop("candidates")[-1]


def _vary_member(member, draw):
    if draw.seldom():
        member |= draw.one({"unbraced_length": 0}, {"unbraced_length": 1}, {"buckling_length": {"y": 1}})
    if "same_as" not in member and draw.seldom() and draw.seldom():
        member["count"] = 2


def _add_shop_rules(source, draw):
    if len(groups := list(source.get("groups", ()))) > 1 and draw.seldom():
        fit = {"inner": groups[1], "inner_dimension": "depth", "outer": groups[0], "outer_dimension": "depth"}
        source |= draw.one({"fits": [fit]}, {"variety": [{"max": max(len(groups) - 1, 2)}]})
