"""Pitched roof trusses. Their panels are those of the rafters, both slopes counted."""

from itertools import pairwise
from math import radians, tan

from sizer.errors import InputError
from sizer.inputs.templates.keys import TemplateTable
from sizer.inputs.templates.layout import Point, Skeleton, simple_span

_STEEPEST_FINK = 40  # degrees; at 45 the two halves' ties meet at midspan


def _rise(keys: TemplateTable) -> float:
    if (keys.depth is None) == (keys.pitch is None):
        raise InputError(f"template: type '{keys.type}' needs either `depth` or `pitch`.")
    return keys.length("span") / 2 * tan(radians(keys.pitch)) if keys.pitch else keys.length("depth")


def _outline(keys: TemplateTable, tie_at: list[float]) -> tuple[Skeleton, list[str], list[str]]:
    """The layout with its two chords, and their nodes from eave to eave."""
    span, rise, n = keys.length("span"), _rise(keys), keys.panels
    layout = simple_span(span, "B0", f"B{len(tie_at) - 1}")
    tie = layout.row("B", {i: (x, 0.0) for i, x in enumerate(tie_at)})
    above = layout.row("T", {i: (span * i / n, 2 * rise * min(i, n - i) / n) for i in range(1, n)})
    rafters = [tie[0], *above, tie[-1]]
    layout.chain("bottom", *tie)
    layout.chain("top", *rafters)
    for name, row in (("roof", rafters), ("top", rafters), ("bottom", tie), ("deck", tie)):
        layout.strip(name, row)
    layout.halves("roof")
    return layout, tie, rafters


def howe_roof(keys: TemplateTable) -> Skeleton:
    keys.need_panels(4, even=True)
    n = keys.panels
    layout, tie, rafters = _outline(keys, [keys.length("span") * i / n for i in range(n + 1)])
    for i in range(1, n):
        layout.chain("vertical", tie[i], rafters[i])
        if 2 * i != n:
            layout.chain("diagonal", rafters[i], tie[i + 1 if 2 * i < n else i - 1])
    return layout


def fink(keys: TemplateTable) -> Skeleton:
    """Each rafter is trussed by a strut square to its middle, and each half again; an odd part gets a fan."""
    keys.need_panels(4, even=True)
    span, rise, n = keys.length("span"), _rise(keys), keys.panels
    slope = 2 * rise / span
    if slope > tan(radians(_STEEPEST_FINK)) + 1e-9:
        raise InputError(f"template: a Fink truss takes a pitch up to {_STEEPEST_FINK}°. Use 'howe-roof'.")
    rafter: list[Point] = [(span * i / n, 2 * rise * i / n) for i in range(n // 2 + 1)]
    left = [bar for bar in _trussed(rafter, (span / 4 * (1 + slope**2), 0.0)) if bar[1][1] or bar[2][1]]
    bars = left + [(role, (span - a[0], a[1]), (span - b[0], b[1])) for role, a, b in left]
    points = sorted({point for _, *ends in bars for point in ends})
    layout, _, _ = _outline(keys, [0.0, *(x for x, y in points if y == 0), span])

    def place(point: Point) -> Point:
        return tuple(round(value / span, 9) for value in point)

    names = {place(point): name for name, point in layout.nodes.items()}
    inner = dict(enumerate((point for point in points if place(point) not in names), start=1))
    names |= {place(layout.nodes[name]): name for name in layout.row("M", inner)}
    for role, a, b in bars:
        layout.chain(role, names[place(a)], names[place(b)])
    return layout


def _trussed(rafter: list[Point], foot: Point) -> list[tuple[str, Point, Point]]:
    """The struts and ties that hold a length of rafter from a point below it."""
    panels, half = len(rafter) - 1, len(rafter) // 2
    if panels == 2 or panels % 2:
        ties = [("diagonal", a, b) for a, b in pairwise((rafter[0], foot, rafter[-1]))]
        return ties + [("strut", point, foot) for point in rafter[1:-1]]
    bars = [("strut", rafter[half], foot)]
    for part, end in ((rafter[: half + 1], rafter[0]), (rafter[half:], rafter[-1])):
        between = tuple((a + b) / 2 for a, b in zip(end, foot, strict=True))
        bars += [("diagonal", between, foot), *_trussed(part, between)]
    return bars
