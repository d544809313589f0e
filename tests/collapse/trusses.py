"""Random trusses. Each load is set from the force wanted in a chord, so that strength governs."""

from math import cos, pi, sin

from tests.collapse.sketch import CHORDS, IN_SPACE

GIRDERS = ("warren", "warren-verticals", "pratt", "howe", "k")


def _template(s, keys, roles, surface, load, spread="per_length"):
    s.problem["template"] = {**keys, "loads": {}}
    for role in CHORDS:
        if role in roles:
            s.problem["groups"][role] = {"candidates": s.chord_candidates}
    shares = {"D": (surface, 0.3), "L": (surface, 0.4)}
    if keys["type"] != "tower" and s.chance(0.4, "uplift"):
        shares["U"] = surface, -s.figure(0.5, 1.0)
    if keys["type"] == "tied-arch" or (keys["type"] not in ("grid", "tower") and s.chance(0.25, "half load")):
        shares["H"] = "left", 0.4
    for case, (on, share) in shares.items():
        s.problem["template"]["loads"][case] = {"on": on, spread: round(share * load, 3)}


def _braced_every(s, panels):
    top, bottom = s.choice([(1, 1), (1, 2), (1, panels), (2, 2), (2, panels), (3, 3)])
    s.notes.append(f"braced every {top} and {bottom}")
    if (top, bottom) != (1, 1):
        s.problem["template"]["braced_every"] = {"top": top, "bottom": bottom}


def _template_girder(s, kind, panels, grouping):
    span = panels * s.figure(1.5, 3.5)
    depth = round(span / panels * s.figure(0.6, 1.2), 2)
    keys = {"type": kind, "span": span, "depth": depth, "panels": panels, "grouping": grouping}
    keys["deck"] = s.pick("top", "bottom")
    _template(s, keys, ("top", "bottom", "end"), "deck", 8 * s.figure(120, 900) * depth / span**2)


def girder(s):
    s.families()
    kind = s.pick(*GIRDERS)
    panels = s.randint(4, 6 if kind == "k" else 8)
    _template_girder(s, kind, panels, s.pick("role", "pair", "pair", "member"))
    _braced_every(s, panels)


def roof(s):
    s.families()
    panels = s.choice([4, 6, 8])
    span = panels * s.figure(1.4, 2.6)
    keys = {"type": s.pick("fink", "howe-roof"), "span": span, "depth": round(span * s.figure(0.1, 0.3), 2)}
    keys |= {"panels": panels, "grouping": s.pick("role", "pair", "pair", "member")}
    _template(s, keys, ("top", "bottom"), "roof", 4 * s.figure(80, 500) * keys["depth"] / span**2)
    _braced_every(s, panels)


def tied_arch(s):
    s.families()
    panels = s.choice([4, 5, 6])
    span = panels * s.figure(2.5, 4)
    keys = {
        "type": "tied-arch",
        "span": span,
        "depth": round(span * s.figure(0.17, 0.28), 2),
        "panels": panels,
    }
    keys["grouping"] = s.pick("role", "pair")
    _template(s, keys, ("top", "bottom", "arch"), "deck", 8 * s.figure(200, 900) * keys["depth"] / span**2)
    _braced_every(s, panels)


def grid(s):
    s.families(IN_SPACE)
    module, panels = s.figure(2, 3.5), s.choice([2, 3])
    keys = {
        "type": "grid",
        "span": panels * module,
        "width": 2 * module,
        "panels": panels,
        "panels_across": 2,
    }
    keys |= {"depth": round(module * s.figure(0.25, 0.6), 2), "grouping": s.pick("role", "pair")}
    if s.chance(0.4, "on columns"):
        keys["columns"] = [2, 2]
    _template(s, keys, ("top", "bottom"), "roof", s.figure(300, 1200) * keys["depth"] / module**3, "per_area")


def tower(s):
    s.families(IN_SPACE)
    width, panels = s.figure(0.6, 2.2), s.choice([2, 3, 4])
    height, top = round(panels * width * s.figure(1.2, 3), 2), round(width * s.figure(0.5, 1), 2)
    keys = {"type": "tower", "height": height, "width": width, "top_width": top, "panels": panels}
    keys["grouping"] = s.pick("role", "pair")
    leg = s.figure(80, 400)
    _template(s, keys, ("leg",), "top", 4 * leg / top**2, "per_area")
    wind = round(4 * leg * s.figure(0.2, 1) * width / height**2, 3)
    s.problem["template"]["loads"]["W"] = {"on": "face", "per_length": wind, "direction": "x"}


def with_joints(s):
    s.families([("2L", "2L"), ("SHS", "SHS"), ("T", "2L")])
    _template_girder(s, s.pick("warren", "pratt", "howe"), 4, s.pick("role", "pair"))
    _braced_every(s, 4)
    s.problem["joints"] = {
        "fastener": s.pick("bolted", "welded"),
        "plates": [10, 16],
        "bolt_diameters": [16, 20],
    }


def under_a_vehicle(s):
    s.families([("SHS", "SHS"), ("WF", "WF"), ("WF", "SHS"), ("2L", "2L")])
    panels = s.randint(4, 6)
    _template_girder(s, s.pick("warren", "pratt", "howe"), panels, s.pick("role", "pair"))
    _braced_every(s, panels)
    template = s.problem["template"]
    whole = template["loads"].pop("L")["per_length"] * template["span"] / 2
    template["loads"].pop("H", None)
    axles = [round(share * whole, 1) for share in (0.2, 0.45, 0.45)]
    s.problem["vehicles"] = {"lorry": {"axles": axles, "spacings": [s.figure(2.5, 4), 1.3]}}
    s.problem["loads"]["L"] = {"moving": {"vehicle": "lorry", "path": "deck", "impact": 0.3}}


def _ladder(s, panels, part, web):
    """Chords B and T, with a post at every node."""
    bottom, top = ([f"{chord}{i}" for i in range(panels + 1)] for chord in "BT")
    s.run(bottom, "bottom", part)
    s.run(top, "top", part)
    for i in range(panels + 1):
        s.member(bottom[i], top[i], "post", part(i) if 2 * i <= panels else part(i - 1))
    for i in range(panels):
        left = 2 * i < panels
        rising = {"pratt": not left, "howe": left, "zigzag": i % 2 == 0}.get(web)
        for start, end, rises in ((bottom[i], top[i + 1], True), (top[i], bottom[i + 1], False)):
            if web == "crosses":
                s.member(start, end, "rod", tension_only=True)
            elif rises == rising:
                s.member(start, end, "diagonal", part(i))
    if web == "crosses":
        s.problem["groups"]["rod"] = {"candidates": ["jis:ROD"]}
    return bottom, top


def _drawn_girder(s, bracing, web, grouping=("role", "pair", "pair", "member")):
    s.families()
    panels, bay = s.choice([4, 4, 6]), s.figure(1.5, 3)
    depth = bay * s.figure(0.45, 1)
    for i in range(panels + 1):
        s.node(f"B{i}", i * bay, 0)
        s.node(f"T{i}", i * bay, depth)
    bottom, top = _ladder(s, panels, s.grouping(panels, *grouping), web)
    s.problem["supports"] = {bottom[0]: "pin", bottom[-1]: "roller"}
    braced = {"top only": top, "every second": top[::2] + bottom[::2], "every second top": top[::2]}
    braced |= {"ends only": [], "bottom only": bottom, "all": top + bottom}
    s.problem["braced"] = sorted({*braced[bracing], top[0], top[-1], bottom[0], bottom[-1]})
    loaded, load = (
        bottom if bracing == "bottom only" else top,
        8 * s.figure(100, 700) * depth / (bay * panels**2),
    )
    s.gravity(loaded[1:-1], load)
    if s.chance(0.35, "uplift"):
        s.load("U", loaded[1:-1], 0, load * s.figure(0.5, 1))


def sparse_girder(s):
    bracing = s.pick("top only", "every second", "every second top", "every second top", "ends only")
    _drawn_girder(s, bracing, s.pick("pratt", "howe", "zigzag"), ("pair", "member"))


def half_through(s):
    _drawn_girder(s, "bottom only", s.pick("pratt", "howe", "zigzag"))


def crossed_girder(s):
    _drawn_girder(s, s.pick("all", "top only", "every second"), "crosses", ("role", "pair"))


def underslung(s):
    """A braced deck, propped on a tie that nothing holds sideways."""
    s.families()
    panels, bay = s.choice([2, 3, 4, 6]), s.figure(1.8, 3.2)
    depth, part = panels * bay * s.figure(0.08, 0.2), s.grouping(panels, "role", "pair", "member")
    camber, bellied = depth * s.choice([0, 0.1, 0.3]), s.chance(0.5, "fish belly")
    arc = [4 * i * (panels - i) / panels**2 for i in range(panels + 1)]
    top = [s.node(f"T{i}", i * bay, camber * arc[i]) for i in range(panels + 1)]
    hung = [s.node(f"B{i}", i * bay, -depth * (arc[i] if bellied else 1)) for i in range(1, panels)]
    bottom = [top[0], *hung, top[-1]]
    s.run(top, "top", part)
    s.run(bottom, "bottom", part)
    for i in range(1, panels):
        s.member(bottom[i], top[i], "post", part(i) if 2 * i <= panels else part(i - 1))
    for i in range(1, panels - 1):
        s.member(
            *((top[i], bottom[i + 1]) if 2 * i < panels else (bottom[i], top[i + 1])), "diagonal", part(i)
        )
    s.problem |= {"supports": {top[0]: "pin", top[-1]: "roller"}, "braced": top}
    s.gravity(top[1:-1], 8 * s.figure(100, 600) * depth / (bay * panels**2))


def lattice_column(s):
    s.families()
    panels, width = s.randint(6, 10), s.figure(0.3, 1.1)
    bay, leg = width * s.figure(2, 4.5), s.figure(80, 600)
    for i in range(panels + 1):
        s.node(f"B{i}", width, i * bay)
        s.node(f"T{i}", 0, i * bay)
    right, left = _ladder(s, panels, s.grouping(panels, "role", "thirds"), "zigzag")
    s.problem["supports"] = {left[0]: "pin", right[0]: "pin"}
    if s.chance(0.3, "propped"):
        s.problem["supports"][left[-1]] = ["x"]
    if s.chance(0.3, "braced at every second"):
        s.problem["braced"] = sorted({*left[::2], *right[::2], left[-1], right[-1]})
    s.gravity([left[-1], right[-1]], leg)
    if s.chance(0.6, "wind"):
        s.load("W", left[1:], leg * s.figure(0.2, 1.5) * 2 * width / (bay * panels**2), 0)


def arch(s):
    """A slender lattice rib on two pins."""
    s.families()
    panels, span = s.choice([8, 10]), s.figure(14, 30)
    rise, depth = span * s.figure(0.1, 0.3), span * s.figure(0.008, 0.025)

    def at(name, along, above):
        return s.node(name, along * span, 4 * rise * along * (1 - along) + above)

    bottom = [at(f"B{i}", i / panels, 0) for i in range(panels + 1)]
    top = [at(f"T{i}", (i + 0.5) / panels, depth) for i in range(panels)]
    part = s.grouping(panels, "role", "role", "pair")
    s.run(bottom, "bottom", part)
    s.run(top, "top")
    s.run([node for pair in zip(bottom, top, strict=False) for node in pair] + bottom[-1:], "diagonal")
    s.problem["supports"] = {bottom[0]: "pin", bottom[-1]: "pin"}
    if s.chance(0.3, "top braced only"):
        s.problem["braced"] = top
    load = 8 * s.figure(200, 900) * rise / (span * panels)
    s.gravity(top, load)
    if s.chance(0.5, "half load"):
        s.load("H", top[: panels // 2], 0, -load * s.figure(0.05, 0.4))


def _prism(s, rings, part):
    """Legs through like rings of nodes, with a diagonal in each face."""
    for leg in zip(*rings, strict=True):
        s.run(leg, "leg", part)
    for level, ring in enumerate(rings):
        for i, node in enumerate(ring):
            s.member(ring[i - 1], node, "batten")
            if level:
                below, above = (i - 1, i) if level % 2 else (i, i - 1)
                s.member(rings[level - 1][below], ring[above], "diagonal")


def mast(s):
    s.families(IN_SPACE)
    panels, width, leg = s.randint(5, 7), s.figure(0.3, 0.9), s.figure(70, 400)
    bay = width * s.figure(2.5, 5)
    corners = {name: (cos(i * 2 * pi / 3), sin(i * 2 * pi / 3)) for i, name in enumerate("ABC")}
    rings = [
        [
            s.node(f"{name}{level}", x * width / 3**0.5, y * width / 3**0.5, level * bay)
            for name, (x, y) in corners.items()
        ]
        for level in range(panels + 1)
    ]
    _prism(s, rings, s.grouping(panels, "role", "thirds"))
    s.problem["supports"] = dict.fromkeys(rings[0], "pin")
    s.gravity(rings[-1], leg)
    if s.chance(0.6, "wind"):
        s.load("W", rings[-1], leg * s.figure(0.1, 1) * width / (3 * bay * panels), 0, 0)


def space_girder(s):
    """Of three chords, two of them below, and held at its ends only."""
    s.families(IN_SPACE)
    panels, bay = s.choice([4, 6]), s.figure(1.5, 2.8)
    depth = bay * s.figure(0.5, 0.9)
    width = depth * s.figure(0.2, 1)
    corners = {"A": (-width / 2, 0), "B": (width / 2, 0), "C": (0, depth)}
    rings = [[s.node(f"{name}{i}", i * bay, *at) for name, at in corners.items()] for i in range(panels + 1)]
    _prism(s, rings, s.grouping(panels, "role", "pair"))
    for name, member in s.problem["members"].items():
        if name.startswith("C") and member["group"].startswith("leg"):
            member["group"] = member["group"].replace("leg", "top")
            s.problem["groups"][member["group"]] = {"candidates": s.chord_candidates}
    s.problem["supports"] = {"A0": "pin", "B0": "roller", f"A{panels}": ["y", "z"], f"B{panels}": "roller"}
    s.gravity([ring[2] for ring in rings[1:-1]], 8 * s.figure(100, 600) * depth / (bay * panels**2))
