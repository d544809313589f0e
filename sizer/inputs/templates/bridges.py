"""Parallel-chord trusses and the tied arch."""

from sizer.errors import InputError
from sizer.inputs.templates.keys import TemplateTable
from sizer.inputs.templates.layout import Skeleton, simple_span


class _Chords:
    """The `long` chord carries the deck from support to support, and the `short` one is the other."""

    def __init__(self, keys: TemplateTable, long_at: dict[int, float], short_at: dict[int, float]) -> None:
        """The nodes' numbers, and their positions in panels."""
        span, self.depth = keys.length("span"), keys.length("depth")
        self.panel = span / keys.panels
        through = keys.deck == "bottom"
        roles, letters = (("bottom", "top"), "BT") if through else (("top", "bottom"), "TB")
        heights = (0.0, self.depth) if through else (self.depth, 0.0)
        self.layout = layout = simple_span(span, f"{letters[0]}0", f"{letters[0]}{max(long_at)}")
        rows = [
            layout.row(letter, {number: (at * self.panel, y) for number, at in positions.items()})
            for letter, positions, y in zip(letters, (long_at, short_at), heights, strict=True)
        ]
        self.long = dict(zip(long_at, rows[0], strict=True))
        self.short = dict(zip(short_at, rows[1], strict=True))
        for role, row in zip(roles, rows, strict=True):
            layout.chain(role, *row)
            layout.strip(role, row)
        layout.chain("end", rows[0][0], rows[1][0])
        layout.chain("end", rows[1][-1], rows[0][-1])
        layout.strip("deck", rows[0])
        layout.halves("deck")
        layout.strip("roof", [rows[0][0], *rows[1], rows[0][-1]] if through else rows[0])


def _aligned(keys: TemplateTable) -> _Chords:
    return _Chords(keys, {i: i for i in range(keys.panels + 1)}, {i: i for i in range(1, keys.panels)})


def _outer_and_inner(panel: int, panels: int) -> tuple[int, int]:
    """A panel's two ends, the one nearer a support first."""
    return (panel, panel + 1) if 2 * panel < panels else (panel + 1, panel)


def warren(keys: TemplateTable) -> Skeleton:
    keys.need_panels(2)
    n = keys.panels
    chords = _Chords(keys, {i: i for i in range(n + 1)}, {i: i - 0.5 for i in range(1, n + 1)})
    for i in range(1, n):
        chords.layout.chain("diagonal", chords.short[i], chords.long[i], chords.short[i + 1])
    return chords.layout


def single_diagonals(keys: TemplateTable) -> Skeleton:
    """Pratt's diagonals are ties under a uniform load, Howe's are struts, and Warren's alternate."""
    keys.need_panels(3)
    chords, n = _aligned(keys), keys.panels
    for i in range(1, n):
        chords.layout.chain("vertical", chords.long[i], chords.short[i])
    for panel in range(1, n - 1):
        outer, inner = _outer_and_inner(panel, n)
        if keys.type == "warren-verticals":
            from_short = min(outer, n - outer) % 2 == 1
        else:
            from_short = (keys.type == "pratt") == (keys.deck == "bottom")
        first, second = (chords.short, chords.long) if from_short else (chords.long, chords.short)
        chords.layout.chain("diagonal", first[outer], second[inner])
    return chords.layout


def k_truss(keys: TemplateTable) -> Skeleton:
    """Each K points to its support. A middle panel has one diagonal."""
    keys.need_panels(4)
    chords, n = _aligned(keys), keys.panels
    layout, split = chords.layout, set()
    for panel in range(1, n - 1):
        outer, inner = _outer_and_inner(panel, n)
        if 2 * panel + 1 == n:
            layout.chain("diagonal", chords.short[outer], chords.long[inner])
            continue
        (middle,) = layout.row("M", {outer: (outer * chords.panel, chords.depth / 2)})
        layout.chain("diagonal", chords.long[inner], middle, chords.short[inner])
        split.add(outer)
    for i in range(1, n):
        layout.chain("vertical", chords.long[i], *([f"M{i}"] if i in split else []), chords.short[i])
    return layout


def tied_arch(keys: TemplateTable) -> Skeleton:
    """A parabolic rib of two chords, trussed so that it stands with every joint pinned."""
    keys.need_panels(4)
    span, depth, n = keys.length("span"), keys.length("depth"), keys.panels
    rib = keys.rib_depth or depth / 4
    if rib > 0.9 * depth:
        raise InputError("template.rib_depth: must be under 0.9 of `depth`, which includes it.")
    layout = simple_span(span, "B0", f"B{n}")
    curve = {i: (span * i / n, (depth - rib) * 4 * i * (n - i) / n**2) for i in range(n + 1)}
    tie = layout.row("B", {i: (x, 0.0) for i, (x, _) in curve.items()})
    top = layout.row("T", {i: (x, y + rib) for i, (x, y) in curve.items()})
    arch = [tie[0], *layout.row("A", {i: curve[i] for i in range(1, n)}), tie[-1]]
    for role, row in (("bottom", tie), ("top", top), ("arch", arch)):
        layout.chain(role, *row)
    for i in range(n + 1):
        layout.chain("vertical", arch[i], top[i])
    for panel in range(n):
        outer, inner = _outer_and_inner(panel, n)
        layout.chain("diagonal", top[outer], arch[inner])
    for i in range(1, n):
        layout.chain("hanger", tie[i], arch[i])
    for name, row in (("deck", tie), ("bottom", tie), ("top", top), ("roof", top)):
        layout.strip(name, row)
    layout.halves("deck")
    return layout
