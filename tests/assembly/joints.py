"""The joints at nodes and between them, put together from their lists of parts."""

from collections import deque

import numpy as np

from tests.assembly.plates import SNUG, Fitter, cover_seats, seat, size_of
from tests.assembly.profiles import extent
from tests.assembly.solids import CHORDS, GUSSETS, Frame, cylinder


class NodeFitter(Fitter):
    def fit_all(self):
        self.origin, self.thickness = self.model.problem.nodes[self.joint], self.report.plate_thickness
        half = self.report.figures.get("gusset_spacing", -self.thickness) / 2
        sides = (1, -1)[: self.report.figures["gussets"]]
        self.layers = [sorted((n * half, n * (half + self.thickness))) for n in sides]
        self.gussets = []
        while item := self.take("gusset"):
            self.gussets += [self.lay_in_plane(item, Frame(self.origin), z) for z in self.layers]
        under = [self._end(tip) for tip in self.tips if "shared_with" not in tip.figures]
        while item := self.take("splice plate"):
            self._splice_plates(item, [each for each in under if each])
        self._covers([tip for tip in self.tips if "covers" in tip.figures])
        if "bearing_plate" in self.report.figures:
            self._heel()
        assert not self.items, f"the model cannot place {self.items[0].description} at {self.joint}"

    def _end(self, tip):
        """Hands back the layers that its splice plates must take."""
        bolts, weld = self.take("bolt") if "diameter" in tip.figures else None, None
        weld = self.take("weld") if "welds" in tip.figures else None
        if item := self.take("slotted plate"):
            start = min(x for x, _, _ in item.pattern.holes)
            first = min(self._bolts_drawn(tip)) - start
            self.lay_in_plane(
                item, Frame(tip.frame.at(first, 0.0), *tip.frame[1:]), np.array([0.5, 1.5]) * self.thickness
            )
            self.model.parts[-1].stage = tip.stage
            return None
        if tip.figures["connected"] == "wall" and len(self.layers) == 1:
            return None
        plies = sorted(tip.on_gussets, key=lambda each: -each.through[0])
        if len(self.layers) == 1:
            near = [seat(-1, *(each for each in plies if each.through == plies[0].through))]
            gap = near[0].face - self.thickness / 2
        else:
            inside = plies[0].through[0] > self.layers[0][0]
            near = [seat(-n if inside else n, each) for n, each in zip((1, -1), plies, strict=True)]
            gap = near[0].out * (self.layers[0][inside] - near[0].face)
        start, stage = tip.toe, max(tip.stage, GUSSETS)
        far, packed = [seat(-each.out, *each.flats) for each in near], 0.0
        fillers = list(iter(lambda: self.take("filler"), None))
        if fillers and gap > SNUG:
            item = fillers.pop(0)
            self.pack(item, tip, near, -size_of(item)[0] / 2 if tip.cut.through else start, stage)
            gap -= item.size
        for item in fillers:
            self.pack(item, tip, far, start, stage)
            packed = item.size
        if weld and not bolts and gap > SNUG and tip.section.family not in ("WF", "I"):
            self.model.fault("gap", self.joint, f"member {tip.member} stands off its gusset", gap)
        if item := self.take("diaphragm"):
            self.take("weld")
            upright = tip.flats[0].normal == "z"
            u, z = ((-each / 2, each / 2) for each in size_of(item)[:: 1 if upright else -1])
            for s in tip.diaphragms:
                box = tip.frame.box((s - item.size / 2, s + item.size / 2), u, z)
                self.add(f"diaphragm of {tip.member}", CHORDS, [box])
        return (
            (tip, [on.layer(packed, self.thickness) for on in far])
            if "splice_plates" in tip.figures
            else None
        )

    def _bolts_drawn(self, tip):
        """Along a member, those on its axis or in its slotted plate."""
        frame, half = Frame((0.0, 0.0), *tip.frame[1:]), tip.figures["gauge"] / 2 + 0.01
        seen = [frame.seen(*each.points[0]) for each in self.report.views[0].shapes if each.kind == "bolt"]
        pitch, rows = tip.figures["pitch"], range(tip.figures["rows"])
        own = [s for s, u in seen if abs(abs(u) - half) < 0.1 and 0 < s < tip.cut.setback]
        return [s for s in own if all(any(abs(s + n * pitch - each) < 0.1 for each in own) for n in rows)]

    def _splice_plates(self, item, sides):
        """On the side that stands higher."""
        (first, ours), (_, theirs) = sides
        for layers in zip(ours, theirs, strict=True):
            z = max(layers, key=lambda each: each[0] * (each[1] - each[0]))
            self.lay_in_plane(item, Frame(self.origin, first.frame.angle), z)

    def _covers(self, tips):
        """Each is set on the first member by its holes, and must then suit the second as it lies."""
        seats, free = None, None
        while item := self.take("cover plate"):
            sides = [(self.take("bolt", "weld"), self.take("filler")) for _ in tips]
            if seats is None:
                seats = [deque(on for on in cover_seats(tip, item.count) if on.normal == "u") for tip in tips]
            (length, width), first, packed = size_of(item), tips[0], [[], []]
            for _ in range(round(item.count)):
                if not all(seats):
                    self.model.fault("hole", self.joint, "a cover finds no holes in its member")
                    break
                ons, fastener = [each[0] for each in seats], sides[0][0]
                free = free or ons[0].holes(first)
                layers = [
                    on.layer(pack.size if pack else 0.0, item.size)
                    for on, (_, pack) in zip(ons, sides, strict=True)
                ]
                outer = max(layers, key=lambda each: ons[0].out * each[0])
                if fastener.kind == "weld":
                    middle = first.cut.setback + fastener.length / fastener.count
                    if (step := abs(layers[0][0] - layers[1][0])) > SNUG:
                        self.model.fault("gap", self.joint, "a cover stands off its member", step)
                else:
                    middle = max(s for s, _ in free) + min(x for x, _, _ in item.pattern.holes)
                halves = [
                    [(way * (x - middle), y) for x, y, _ in item.pattern.holes if way * (x - middle) > 0]
                    for way in (-1, 1)
                ]
                place, prisms, holes = (
                    self.fit(
                        first, ons[0], outer, width, halves[0], free, (halves[1], ons[1].holes(tips[1]))
                    ),
                    [],
                    [],
                )
                for tip, on, half, reach in zip(tips, ons, halves, (middle, length - middle), strict=True):
                    own, drilled = self.laid(tip, on, outer, (0.0, reach), width, half, place)
                    prisms, holes = prisms + own, holes + drilled
                self.add("cover", CHORDS, prisms, holes)
                for own, on, left in zip(packed, ons, seats, strict=True):
                    own += [on] * (on not in own)
                    if not free:
                        left.popleft()
            for tip, own, (_, pack) in zip(tips, packed, sides, strict=True):
                if pack:
                    self.pack(pack, tip, own, tip.cut.setback, CHORDS)

    def _heel(self):
        """The drawing shows the bearing plate and the stiffeners on edge. A rib runs behind the rafter's back."""
        frame, half = Frame(self.origin), self.thickness / 2
        under, upright = [each.points for each in self.report.views[0].shapes if each.kind == "plate"][
            len(self.gussets) :
        ][:2]
        bearing, stiffener = self.take("bearing plate"), self.take("stiffener")
        side = size_of(bearing)[1] / 2
        self.add("bearing plate", GUSSETS, [frame.prism(under, (-side, side))])
        for n in (1, -1):
            self.add(
                "stiffener", GUSSETS, [frame.prism(upright, (n * half, n * (half + size_of(stiffener)[1])))]
            )
        (outer, _), (inner, top) = under[0], under[2]
        for x, z, size in bearing.pattern.holes:
            ends = frame.line("u", outer + np.sign(inner - outer) * x, z, (top, top + 1.5 * size))
            self.add("anchor's nut", GUSSETS, cylinder(*ends, 0.85 * size))
        if rib := self.take("rib"):
            rafter, (length, width) = next(tip for tip in self.tips if tip.cut.angle != 90), size_of(rib)
            start, back = rafter.cut.setback, extent(rafter.flats, "u")[1]
            back -= rafter.section.tf * (rafter.figures["connected"] in ("stem", "web"))
            box = rafter.frame.box((start, start + length), (back - rib.size, back), (-half - width, -half))
            self.add("rib", GUSSETS, [box])
        while self.take("weld"):
            pass


class SpliceFitter(Fitter):
    def fit_all(self):
        first, seats, free = self.tips[0], None, None
        if self.take("weld"):
            return
        while item := self.take("cover"):
            pack, _ = self.take("filler"), self.take("bolt")
            is_clasped = first.section.is_pair and pack is not None and item.count == 2
            seats = seats or deque(cover_seats(first, item.count, is_clasped))
            (length, width), holes = size_of(item), [(x, y) for x, y, _ in item.pattern.holes]
            for _ in range(round(item.count)):
                on = seats[0]
                free, layer = free or on.holes(first), on.layer(0.0, item.size)
                place = self.fit(first, on, layer, width, [each for each in holes if each[0] > 0], free)
                self.add(
                    "cover",
                    CHORDS,
                    *self.laid(first, on, layer, (-length / 2, length / 2), width, holes, place),
                )
                if not free:
                    seats.popleft()
            for tip in self.tips if pack else ():
                start, gap = pack.pattern.outline[0][0], seat(tip.flats[1].out, tip.flats[1])
                layer, own = gap.layer(0.0, pack.size), [(x, y) for x, y, _ in pack.pattern.holes]
                s = start, start + size_of(pack)[0]
                self.add("filler", CHORDS, *self.laid(tip, gap, layer, s, size_of(pack)[1], own, place))
        assert not self.items, f"the model cannot place {self.items[0].description} at {self.joint}"
