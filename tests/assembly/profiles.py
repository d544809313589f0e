"""A section as it lies in the truss: its flats, the fillets between them, and the faces that take covers.

It is drawn from the dimensions of its designation. A pipe counts as the square tube around it, and a channel's flanges
as parallel.
"""

from typing import NamedTuple

SEAM = 10.0  # the root fillet that takes as much room as a weld of 6 mm
TUBES = ("SHS", "RHS", "PIPE")


class Flat(NamedTuple):
    """Its thickness lies along `normal`. Holes are set out from `origin`, in the direction `way`."""

    name: str
    normal: str
    through: tuple
    across: tuple
    origin: float
    way: int
    out: int  # the side that takes a single cover; 0 where both take one


def flat(name, normal, through, across, out, way=1, origin=None):
    origin = sum(across) / 2 if origin is None else origin
    return Flat(name, normal, tuple(sorted(through)), tuple(sorted(across)), origin, way, out)


def _upright(s):
    """Webs before flanges. x is from the middle, in an angle or a channel from its back, and y from the bottom.

    With them come the inside corners, each with the directions of its two faces.
    """
    h, b, tw, tf, half, both = s.depth, s.b, s.tw, s.tf, s.gap / 2, (1, -1)
    match s.family:
        case "L":
            legs = flat("leg", "x", (0, tw), (0, h), -1, 1, 0), flat("leg", "y", (0, tf), (0, b), -1, 1, 0)
            return legs, [(tw, tf, 1, 1)]
        case "2L":
            legs = [flat("leg", "x", (n * half, n * (half + tw)), (0, h), -n, -1, h) for n in both]
            legs += [flat("leg", "y", (h - tf, h), (n * half, n * (half + b)), 1, n, n * half) for n in both]
            return legs, [(n * (half + tw), h - tf, n, -1) for n in both]
        case "C" | "2C":
            backs = [(0, 1)] if s.family == "C" else [(n * half, n) for n in both]
            backs = [(n * (half + b), -n) for n in both] if s.dims.get("toes_in") else backs
            webs = [flat("web", "x", (x, x + n * tw), (0, h), -n) for x, n in backs]
            levels = ((h - tf, h), 1), ((0, tf), -1)
            flanges = [flat("flange", "y", y, (x, x + n * b), out, n) for y, out in levels for x, n in backs]
            return webs + flanges, [(x + n * tw, *y) for x, n in backs for y in ((tf, n, 1), (h - tf, n, -1))]
        case "WF" | "I" | "T":
            top, under = flat("flange", "y", (h - tf, h), (-b / 2, b / 2), 1), [(h - tf, -1)]
            flats = [flat("stem", "x", (-tw / 2, tw / 2), (0, h), 0, -1, h), top]
            if s.family != "T":
                flats = [
                    flat("web", "x", (-tw / 2, tw / 2), (0, h), 0),
                    top,
                    top._replace(through=(0, tf), out=-1),
                ]
                under.append((tf, 1))
            return flats, [(n * tw / 2, y, n, up) for n in both for y, up in under]
        case "PI":
            webs = [flat("web", "x", (n * half, n * (half + tw)), (0, h), n) for n in both]
            feet = [flat("foot", "y", (0, tf), (n * half, n * (half + s.dims["c"])), -1, n) for n in both]
            corners = [(n * (half + tw), y, n, up) for n in both for y, up in ((tf, 1), (h - tf, -1))]
            return [*webs, flat("cover", "y", (h - tf, h), (-b / 2, b / 2), 1), *feet], corners
        case "FLAT":
            wide, thick = max(h, s.width), min(h, s.width)
            return [flat("bar", "x", (-thick / 2, thick / 2), (-wide / 2, wide / 2), 0)], []
    half, inset = s.width / 2, s.dims.get("inset", 0.0)
    walls = [flat("wall", "x", (n * half, n * (half - tw)), (0, h), n) for n in both]
    levels = ((h - inset - tf, h - inset), 1), ((inset, inset + tf), -1)
    return walls + [flat("cover", "y", y, (-half, half), out) for y, out in levels], []


def lying(s, turned):
    """The flats and the fillets, in u and z about the centroid. An angle has its heel towards +u and -z."""
    flats, corners = _upright(s)
    centre = {"x": s.cx * (s.family in ("L", "C")), "y": s.cy * (s.family != "FLAT")}
    axes = {"x": ("u", 1), "y": ("z", -1)} if turned else {"x": ("z", 1), "y": ("u", 1)}
    if s.family == "L":
        axes = {key: (axis, 1 if axis == "z" else -1) for key, (axis, _) in axes.items()}

    def moved(key, places):
        return tuple(sorted(axes[key][1] * (each - centre[key]) for each in places))

    laid = []
    for name, normal, through, across, origin, way, out in flats:
        other = "y" if normal == "x" else "x"
        spans = moved(normal, through), moved(other, across), *moved(other, [origin])
        laid.append(Flat(name, axes[normal][0], *spans, way * axes[other][1], out * axes[normal][1]))
    side = 0.29 * (s.root or SEAM * s.welded)  # of the square within a fillet
    fillets = [
        {axes["x"][0]: moved("x", (x, x + dx * side)), axes["y"][0]: moved("y", (y, y + dy * side))}
        for x, y, dx, dy in corners
    ]
    return laid, [(each["u"], each["z"]) for each in fillets if side]


def is_turned(s, group, gussets):
    """Whether its x axis lies in the truss's plane, as the manual's table of how sections are joined has it."""
    on_side = 45 < group.rotation % 180 < 135
    if s.family == "L":
        return (s.h > s.b) == (group.connected_leg == "short")
    if s.family in ("WF", "I"):
        return gussets == 2
    return on_side and s.family in ("T", "2L", "BOX", *TUBES) and not s.dims.get("inset")


def extent(flats, axis):
    places = [place for each in flats for place in (each.through if each.normal == axis else each.across)]
    return min(places), max(places)
