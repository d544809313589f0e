"""The heel of a roof truss: a rafter that is cut along its tie, on a gusset that stands on a bearing plate."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property
from math import cos, sin, tan

from sizer.codes.citation import said
from sizer.connections.forces import Load
from sizer.connections.gusset import polygon
from sizer.connections.gusset.assembly import Assembly, tip_of
from sizer.connections.gusset.layout import EndLayout
from sizer.connections.parts.bolts import rounded_up, times
from sizer.connections.parts.rule import sizes
from sizer.messages import Message
from sizer.model import PASS_LIMIT, Check
from sizer.model.prices import Point

LEAST_HALF = 80.0  # of the bearing plate: room for a nut behind the stiffeners
ANCHOR_HOLE = 22.0
_WELD_ROOM = 15.0
_USUAL_PLATES = (8.0, 10.0, 12.0, 16.0, 20.0, 25.0, 32.0, 40.0, 50.0)
# The bearing force over the moment in a unit width. Each quarter of the plate is held along two edges, and yields
# along those and its diagonal. Under an even pressure that gives 48, less a sixth for the fans at its corners.
# One anchor in the middle of each of two quarters gives 8, with the edges free to turn.
_PRESSED, _LIFTED = 40.0, 8.0


@dataclass(frozen=True)
class Heel:
    """`layouts` go by slot. Points are in the truss's plane, from the work point."""

    assembly: Assembly
    layouts: tuple[EndLayout, ...]
    gusset: float  # its thickness, and that of the stiffeners
    plate: float  # the bearing plate's

    @property
    def tie(self) -> int:
        return self.assembly.node.chord[0]

    @property
    def rafter(self) -> int:
        return 1 - self.tie

    @cached_property
    def half(self) -> float:
        """Of the side of the square that bears on the support."""
        return float(rounded_up(max(self.assembly.ends[self.tie].section.width / 2, LEAST_HALF), 10))

    @cached_property
    def inward(self) -> int:
        """The sign of x along the tie."""
        return 1 if cos(self.assembly.node.arms[self.tie].angle) > 0 else -1

    @cached_property
    def _tie_end(self) -> list[Point]:
        """The corners of the plate under it."""
        arm, back = self.assembly.node.arms[self.tie], self.assembly.setbacks[self.tie]
        across = (*self.layouts[self.tie].band, *self.assembly.ends[self.tie].attachment.body)
        return polygon.turned(((back, arm.back * float(u)) for u in across), arm.angle)

    @cached_property
    def seat(self) -> Point:
        """The middle of the bearing plate's top, under the stiffeners. Those stand behind the tie's end."""
        clear = min(self.inward * x for x, _ in self._tie_end) - self.assembly.node.joint.clearance / 2
        return self.inward * (clear - self.gusset / 2), min(y for _, y in self._tie_end) - _WELD_ROOM

    @cached_property
    def height(self) -> float:
        """Of the stiffeners: up to the top of the tie."""
        return float(rounded_up(max(y for _, y in self._tie_end) - self.seat[1], 10))

    @cached_property
    def cut(self) -> Point:
        """Where the rafter's axis leaves it."""
        along = self.assembly.setbacks[self.rafter] - tip_of(self.assembly.ends[self.rafter])
        return polygon.turned([(along, 0.0)], self.assembly.node.arms[self.rafter].angle)[0]

    @cached_property
    def inner(self) -> float:
        """From the stiffeners to the bearing plate's inner end. It holds the gusset's edge up to under the cut."""
        under = abs(self.cut[0] - self.seat[0]) * bool(self.assembly.ends[self.rafter].slope)
        return float(rounded_up(max(under, self.half), 10))

    @property
    def stiffener(self) -> float:
        """The width of each."""
        return 10 * ((self.half - self.gusset / 2) // 10)

    def points(self) -> Iterator[Point]:
        """That the gusset must hold."""
        (x, y), arm = self.seat, self.assembly.node.arms[self.rafter]
        yield from ((x + self.inward * reach, y) for reach in (-self.half, self.inner))
        yield x - self.inward * self.gusset, y + self.height
        if self.assembly.ends[self.rafter].slope:
            corners = self.rib or [(self.tip, float(self.layouts[self.rafter].band[1]))]
            yield from polygon.turned(((x, arm.back * u) for x, u in corners), arm.angle)

    @cached_property
    def tip(self) -> float:
        """From the work point to where the rafter's back begins. It stops short of the stiffeners."""
        end, arm = self.assembly.ends[self.rafter], self.assembly.node.arms[self.rafter]
        back, (low, high) = self.assembly.setbacks[self.rafter], end.attachment.body
        if not end.slope:
            return back
        upright = (end.clearance + high * sin(arm.angle)) / abs(cos(arm.angle))
        return min(max(back - (high - low) / tan(end.slope), upright), back)

    @cached_property
    def rib(self) -> list[Point]:
        """Where a flat stands on the gusset's other face, behind a rafter that lies on one face only.

        It runs along the rafter's back, clear of the nuts. Its corners are in the rafter's axes.
        """
        end, layout = self.assembly.ends[self.rafter], self.layouts[self.rafter]
        if not (end.slope and end.attachment.lapped):
            return []
        length, back = (
            self.assembly.setbacks[self.rafter] + float(layout.lap) - self.tip,
            end.attachment.body[1],
        )
        return polygon.rectangle((self.tip, self.tip + 10 * (length // 10)), (back, back + end.stock[0]))

    @property
    def rib_height(self) -> float:
        section = self.assembly.ends[self.rafter].section
        return float(rounded_up(max(min(section.width, section.depth), 50.0), 10))

    @cached_property
    def weld(self) -> float:
        end = self.assembly.ends[self.tie]
        least, _ = end.rules.fillet_sizes(min(self.gusset, self.plate), self.gusset)
        offered = end.fastening.weld_sizes
        return min((size for size in offered if size >= max(least, 0.6 * self.gusset)), default=max(offered))

    @property
    def seam(self) -> float:
        """The length of plate that stands on the bearing plate, with a fillet on each side."""
        return 2 * (self.half + self.stiffener)

    def checks(self, pressed: Load, lifted: Load) -> Iterator[Check]:
        end = self.assembly.ends[self.tie]
        rules, steel = end.rules, end.plate_steel
        bending = rules.plate_bending(steel, self.plate**2 / 4)
        for load, factor, name in (
            (pressed, _PRESSED, said("bearing-plate")),
            (lifted, _LIFTED, said("bearing-uplift")),
        ):
            if load.force:
                lines = times(bending, name, factor, "k")
                clause, terms = (
                    Message("yield lines of the bearing plate"),
                    (*lines.terms, *sizes(t=self.plate)),
                )
                yield load.on(replace(lines, clause=clause, quantity="force", terms=terms))
        if (either := max(pressed, lifted, key=lambda load: load.need)).force:
            weld = rules.fillet_weld(self.weld, self.seam, end.fastening.electrode, False)
            yield either.on(times(weld, said("bearing-weld"), 2))
            yield either.on(
                replace(rules.plate_yield(steel, self.seam * self.gusset), name=said("bearing-stiffeners"))
            )


def bearing_plate(
    assembly: Assembly, layouts: tuple[EndLayout, ...], gusset: float, loads: tuple[Load, ...]
) -> float:
    """The thinnest that passes, and no thinner than the gusset. Beyond the stock it is a usual one."""
    stock = assembly.node.joint.thicknesses
    for plate in (
        *(each for each in stock if each >= gusset),
        *(each for each in _USUAL_PLATES if each > stock[-1]),
    ):
        bent = list(Heel(assembly, layouts, gusset, plate).checks(*loads))[:-2]
        if all(check.ratio <= PASS_LIMIT for check in bent):
            break
    return plate
