"""Which members share a section. A group is named by its role, and by a number if the role has several."""

from collections import defaultdict

from sizer.inputs.templates.layout import Bar, Point, Skeleton

_Pair = tuple[Point, list[Bar]]  # mirror images, and the position that they share


def group_names(layout: Skeleton, grouping: str, zones: int) -> dict[Bar, str]:
    if grouping == "role":
        return {bar: bar.role for bar in layout.bars}
    roles: dict[str, list[Bar]] = defaultdict(list)
    for bar in layout.bars:
        roles[bar.role].append(bar)
    if grouping == "member":
        return {bar: f"{role}-{number}" for role in roles for number, bar in enumerate(roles[role], start=1)}
    pairs = {role: _pairs(layout, bars) for role, bars in roles.items()}
    counts = {role: len(pairs[role]) for role in roles}
    counts = _shares(counts, zones) if grouping == "zone" else counts
    return {
        bar: f"{role}-{number}"
        for role in roles
        for number, bars in enumerate(_zones(pairs[role], counts[role]), start=1)
        for bar in bars
    }


def _pairs(layout: Skeleton, bars: list[Bar]) -> list[_Pair]:
    size = max(abs(value) for point in layout.nodes.values() for value in point)
    found: dict[Point, list[Bar]] = defaultdict(list)
    for bar in bars:
        ends = zip(layout.nodes[bar.start], layout.nodes[bar.end], strict=True)
        middle = layout.fold(tuple((a + b) / 2 for a, b in ends))
        # The offset keeps round-off from parting two images whose position is a round number and a half.
        found[tuple(round(value / size + 1.234e-9, 7) for value in middle)].append(bar)
    return sorted(found.items(), key=lambda pair: pair[0])


def _shares(most: dict[str, int], zones: int) -> dict[str, int]:
    """As many zones for each role, as far as it has pairs."""
    shares = dict.fromkeys(most, 1)
    for _ in range(min(zones, sum(most.values())) - len(most)):
        shares[min((role for role in most if shares[role] < most[role]), key=shares.__getitem__)] += 1
    return shares


def _zones(pairs: list[_Pair], count: int) -> list[list[Bar]]:
    """Cut the pairs across their longest extent, again and again, into compact zones."""
    if count >= len(pairs):
        return [bars for _, bars in pairs]
    if count == 1:
        return [[bar for _, bars in pairs for bar in bars]]
    extents = [max(values) - min(values) for values in zip(*(at for at, _ in pairs), strict=True)]
    ordered = sorted(pairs, key=lambda pair: pair[0][extents.index(max(extents))])
    first = count // 2
    cut = len(pairs) * first // count
    return _zones(ordered[:cut], first) + _zones(ordered[cut:], count - first)
