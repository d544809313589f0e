"""How a plate is laid on a member: on which face, and where by its holes."""

from collections import deque
from typing import NamedTuple

import numpy as np

from tests.assembly.solids import GUSSETS, TOLERANCE, Hole, Part, Space

SNUG = 2.0  # the widest gap that bolts draw up


class Seat(NamedTuple):
    """A face of a member, on which a plate lies towards `out`."""

    flats: tuple
    face: float
    out: int

    @property
    def normal(self):
        return self.flats[0].normal

    @property
    def span(self):
        return min(each.across[0] for each in self.flats), max(each.across[1] for each in self.flats)

    def holes(self, tip):
        return sorted({hole for each in self.flats for hole in tip.holes.get(each, ())})

    def layer(self, under, thickness):
        return self.face + self.out * under, self.face + self.out * (under + thickness)


def seat(out, *flats):
    return Seat(flats, flats[0].through[out > 0], out)


def name_of(item):
    return item.description.rsplit(" ", 1)[0]


def size_of(item):
    return tuple(np.ptp(item.pattern.outline, axis=0))


class Fitter:
    """Takes one joint's items in their order."""

    def __init__(self, model, joint, tips):
        self.model, self.joint, self.tips = model, joint, tips
        self.report = model.reports[joint]
        self.items = deque(self.report.items)

    def take(self, *names):
        """The next item, if it has one of these names or kinds."""
        if self.items and (self.items[0].kind in names or name_of(self.items[0]) in names):
            return self.items.popleft()
        return None

    def add(self, name, stage, prisms, holes=()):
        self.model.parts.append(part := Part(f"{name} at {self.joint}", stage, prisms))
        self.model.holes += [Hole(part, self.joint, each) for each in holes]
        return part

    def lay_in_plane(self, item, frame, z):
        holes = [frame.line("z", x, y, z) for x, y, _ in item.pattern.holes]
        return self.add(name_of(item), GUSSETS, [frame.prism(item.pattern.outline, z)], holes)

    def laid(self, tip, on, layer, s, width, holes, place):
        """A rectangle's prism and holes. `place` is that of its middle line, and 1 or -1 for its face."""
        middle, face = place
        lines = [tip.frame.line(on.normal, x, middle + face * y, layer) for x, y in holes]
        return [tip.frame.slab(on.normal, s, (middle - width / 2, middle + width / 2), layer)], lines

    def fit(self, tip, on, layer, width, holes, free, beyond=None):
        """Where these holes match some of the member's that are still `free`, with the better face up.

        `beyond` has the plate's and the member's holes on the other side of a splice.
        """
        if not holes or not free:
            return sum(on.span) / 2, 1
        own, space = Part("", 0), Space()
        own.prisms = [tip.frame.slab(each.normal, (0, 100), each.across, each.through) for each in tip.flats]
        space.add(own)

        def matched(place, holes=holes, free=free):
            spots = np.array([(x, place[0] + place[1] * y) for x, y in holes])
            return np.abs(np.array(free)[:, None] - spots).max(axis=2).min(axis=1) <= TOLERANCE

        def faults(place):
            prisms, _ = self.laid(tip, on, layer, (0, 100), width, [], place)
            proud = max(on.span[0] - place[0], place[0] - on.span[1]) + width / 2
            found = matched(place).sum() + (matched(place, *beyond).sum() if beyond else 0)
            return -found, bool(space.met_by(prisms)), max(proud, 0.0), -proud

        first = min(across for _, across in free)
        best = min(((first - min(face * y for _, y in holes), face) for face in (1, -1)), key=faults)
        free[:] = [hole for hole, used in zip(free, matched(best), strict=True) if not used]
        return best

    def pack(self, item, tip, seats, start, stage):
        """Fillers on these seats, from `start` on."""
        (length, width), x0 = size_of(item), item.pattern.outline[0][0]
        holes = [(start + x - x0, y) for x, y, _ in item.pattern.holes]
        for on in seats:
            free, layer = on.holes(tip), on.layer(0.0, item.size)
            for _ in range(round(item.count / len(seats))):
                place = self.fit(tip, on, layer, width, holes, free)
                self.add(
                    f"filler of {tip.member}",
                    stage,
                    *self.laid(tip, on, layer, (start, start + length), width, holes, place),
                )


def cover_seats(tip, count, is_clasped=False):
    """In the order of the manual: webs before flanges, and a box's underside last. `count` is of the first plates."""
    flats, section = tip.flats, tip.section
    if tip.is_closed:
        pairs = (
            sorted(pair, key=lambda each: each.normal == "u" and each.out == tip.lower)
            for pair in (flats[:2], flats[2:])
        )
        flats = [each for pair in pairs for each in pair]
    if any(text.startswith("flange cut back") for text in tip.cut.work):
        face = tip.on_gussets[0].through[1]
        halves = [each._replace(across=(face, each.across[1])) for each in flats[1:]]
        tip.holes |= {
            half: tip.holes[each] for half, each in zip(halves, flats[1:], strict=True) if each in tip.holes
        }
        flats = halves
    seats = [seat(out, each) for each in flats for out in ([each.out] if each.out else [1, -1])]
    if not section.is_pair:
        return seats
    webs, rest = seats[:2], seats[2:]
    if is_clasped:
        webs = [seat(-each.out, *each.flats) for each in webs]
    elif count == 1 or (webs[0].normal == "z" and "connected" in tip.figures):
        webs = webs[:1]
    if section.family == "2L" and not ("connected" in tip.figures and count == 2):
        rest = [seat(rest[0].out, *flats[2:])]
    return webs + rest
