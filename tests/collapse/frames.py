"""Random plane frames, by each method of stability."""

from math import dist

from tests.collapse.sketch import FAMILIES


def _begin(s):
    s.problem["design"]["stability"] = s.pick("first-order", "direct", "effective-length")
    s.problem["groups"]["*"]["candidates"] = [FAMILIES[s.pick("WF", "WF", "WF", "SHS")]]


def _beam(s, start, end, role, bays, **keys):
    """With `bays` equal lengths between its sideways braces."""
    if bays > 1:
        bay = dist(s.problem["nodes"][start], s.problem["nodes"][end]) / bays
        keys |= {"buckling_length": {"y": bay, "z": bay}, "unbraced_length": bay}
    return s.member(start, end, role, beam=True, **keys)


def _line_load(s, members, factored):
    cases = {"D": -0.3, "L": -0.4} | ({"U": s.figure(0.5, 0.9)} if s.chance(0.25, "uplift") else {})
    for case, share in cases.items():
        span = {"members": members, "load": [0, round(share * factored, 3)]}
        s.problem["loads"].setdefault(case, {})["span"] = [span]


def _leaning_column(s, floors, load):
    """It stands 4 m beside these nodes, and they alone keep it upright."""
    keys = {"beam": True, "releases": "both"} if s.chance(0.5, "as hinged beams") else {}
    x = s.problem["nodes"][floors[0]][0] + 4
    below = s.node("P0", x, 0)
    s.problem["supports"][below] = "pin"
    for level, floor in enumerate(floors, 1):
        node = s.node(f"P{level}", x, s.problem["nodes"][floor][1])
        s.member(below, node, "prop", **keys)
        s.member(floor, node, "link", **keys)
        s.gravity([node], load)
        below = node


def _storeys(s, storeys, rise=0.0, crossed=False):
    _begin(s)
    span, height = s.figure(8, 18) if rise else s.figure(4, 9), s.figure(3, 6.5 if storeys == 1 else 4.5)
    left = [s.node(f"A{i}", 0, i * height) for i in range(storeys + 1)]
    right = [s.node(f"B{i}", span, i * height) for i in range(storeys + 1)]
    s.problem["supports"] = dict.fromkeys(
        (left[0], right[0]), "pin" if crossed else s.pick("pin", "pin", "fixed")
    )
    girts, purlins, beams = s.choice([1, 2]), s.choice([2, 3, 4]), []
    hinges = {"releases": "both"} if crossed else {}
    for i in range(1, storeys + 1):
        for side in (left, right):
            _beam(s, side[i - 1], side[i], f"column{i}", girts)
        if rise:
            ridge = s.node("R", span / 2, i * height + rise * span)
            beams += [_beam(s, eaves, ridge, "rafter", purlins) for eaves in (left[i], right[i])]
        else:
            beams.append(_beam(s, left[i], right[i], f"beam{i}", purlins, **hinges))
        if crossed:
            s.member(left[i - 1], right[i], "rod", tension_only=True)
            s.member(right[i - 1], left[i], "rod", tension_only=True)
            s.problem["groups"]["rod"] = {"candidates": ["jis:ROD"]}
    load = 8 * s.figure(40, 250) / span**2
    _line_load(s, beams, load)
    weight = load * span
    if s.chance(0.3 if rise else 0.6, "heavy columns"):
        s.gravity([left[-1], right[-1]], heavy := s.figure(100, 700))
        weight += 2 * heavy
    if s.chance(0.5, "leaning column"):
        _leaning_column(s, right[1:], weight * s.figure(0.4, 2) / storeys)
    if s.chance(0.7, "wind"):
        s.load("W", left[1:], weight * s.figure(0.01, 0.15) / storeys, 0)


def portal(s):
    _storeys(s, 1)


def gable(s):
    _storeys(s, 1, rise=s.figure(0.05, 0.2))


def two_storeys(s):
    _storeys(s, 2)


def crossed_frame(s):
    _storeys(s, s.choice([1, 2]), crossed=True)
