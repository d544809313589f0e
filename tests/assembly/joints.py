"""The joints at nodes and between them, put together from their lists of parts."""

from collections import deque

import numpy as np
import shapely

from tests.assembly.plates import SNUG, Fitter, cover_seats, name_of, seat, size_of
from tests.assembly.solids import CHORDS, GUSSETS, TOLERANCE, Frame, cylinder


class NodeFitter(Fitter):
    def fit_all(self):
        self.origin, self.thickness = self.model.problem.nodes[self.joint], self.report.plate_thickness
        half = self.report.figures.get("gusset_spacing", -self.thickness) / 2
        sides = (1, -1)[: self.report.figures["gussets"]]
        self.layers = [sorted((n * half, n * (half + self.thickness))) for n in sides]
        self.gussets = []
        while item := self.take("gusset"):
            whole = shapely.make_valid(shapely.Polygon(item.pattern.outline))
            stout = whole.buffer(-TOLERANCE, join_style="mitre").buffer(TOLERANCE, join_style="mitre")
            if (spike := shapely.distance(stout, shapely.points(item.pattern.outline)).max()) > 5:
                self.model.fault("edge", self.joint, "the gusset has a spike", spike)
            self.gussets += [self.lay_in_plane(item, Frame(self.origin), z) for z in self.layers]
        under = [self._end(tip) for tip in self.tips if "shared_with" not in tip.figures]
        while item := self.take("splice plate"):
            self._splice_plates(item, [each for each in under if each])
        self._covers([tip for tip in self.tips if "covers" in tip.figures])
        self._welds()
        if "bearing_plate" in self.report.figures:
            self._heel()
        assert not self.items, f"the model cannot place {self.items[0].description} at {self.joint}"

    def _end(self, tip):
        """Hands back the layers that its splice plates must take."""
        bolts = self.take("bolt") if "diameter" in tip.figures else None
        weld = self.take("weld") if "welds" in tip.figures else None
        if item := self.take("slotted plate"):
            first = tip.cut.setback + tip.figures["length"] - size_of(item)[0]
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
        if weld and not bolts and gap > SNUG:
            self.model.fault("gap", self.joint, f"member {tip.member} stands off its gusset", gap)
        if item := self.take("diaphragm"):
            self.take("weld")
            upright = tip.flats[0].normal == "z"
            u, z = ((-each / 2, each / 2) for each in size_of(item)[:: 1 if upright else -1])
            for s in tip.diaphragms:
                box = tip.frame.box((s - item.size / 2, s + item.size / 2), u, z)
                self.add(f"diaphragm of {tip.member}", CHORDS, [box])
        layers = [on.layer(packed, self.thickness) for on in far]
        return (tip, layers) if "splice_plates" in tip.figures else None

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
                beyond, prisms, holes = (halves[1], ons[1].holes(tips[1])), [], []
                place = self.fit(first, ons[0], outer, width, halves[0], free, beyond)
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

    def _welds(self):
        """Each fillet of the drawing needs a plate under all its length."""
        shapes = self.report.views[0].shapes
        plates = [each.points for each in shapes if each.kind == "plate"]
        if not any(tip.figures["connected"] == "slotted plate" for tip in self.tips):
            plates = [item.pattern.outline for item in self.report.items if name_of(item) == "gusset"]
        under = shapely.union_all([shapely.Polygon(each).buffer(TOLERANCE) for each in plates])
        for weld in (shapely.LineString(each.points) for each in shapes if each.kind == "weld"):
            if (loose := weld.difference(under).length) > TOLERANCE:
                self.model.fault("weld", self.joint, "a fillet has no plate under it", loose)

    def _heel(self):
        """The drawing shows the bearing plate, the stiffeners and any rib on edge."""
        frame, half = Frame(self.origin), self.thickness / 2
        drawn = [each.points for each in self.report.views[0].shapes if each.kind == "plate"]
        under, upright, *others = drawn[len(self.gussets) :]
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
            self.add("rib", GUSSETS, [frame.prism(others[0], (-half - size_of(rib)[1], -half))])
        gusset = shapely.Polygon(drawn[0]).buffer(TOLERANCE)
        for name, edge in [("stiffener", upright), *[("rib", each) for each in others[:1] if rib]]:
            if not gusset.contains(shapely.Polygon(edge)):
                self.model.fault("weld", self.joint, f"the {name} stands beside its gusset")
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
