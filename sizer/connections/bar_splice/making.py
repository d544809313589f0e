"""How the splices of one group are put together, from a section and a layout."""

from collections.abc import Hashable, Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from functools import cached_property

from sizer.arrays import Array
from sizer.codes.bolts import find_grade
from sizer.codes.citation import in_turn, said
from sizer.codes.endurance import endurance
from sizer.codes.joint_protocol import JointRules
from sizer.connections.bar_splice.joint import CLOSED, BarSplice, BoltedSplice, ButtWeld, HoledMember
from sizer.connections.bar_splice.records import BarSpliceDesign, BarSplices
from sizer.connections.gusset.covers import Cover, CoverLoads
from sizer.connections.gusset.elements import Element, clasped, elements, perforated
from sizer.connections.kind import Setting
from sizer.errors import InputError, listed
from sizer.messages import Message
from sizer.model import PASS_LIMIT, Strength
from sizer.sections import Section

_OUTSTANDING_LEG = Message("outstanding leg")
_TOP_FLANGE, _BOTTOM_FLANGE = Message("top flange"), Message("bottom flange")
_ROOM_IN_A_BOX = 250.0  # for an arm
_ROOM_BETWEEN = 100.0  # two channels that no one plate joins, for a hand


class Making:
    def __init__(self, joint: BarSplices, setting: Setting) -> None:
        self.joint, self.setting, problem = joint, setting, setting.problem
        self.group, how = problem.groups[joint.group], joint.fastening
        self.stock = [each for each in joint.thicknesses if each >= setting.rules.least_gusset]
        self.on_side = 45 < (self.group.rotation + problem.members[joint.members[0]].roll) % 180 < 135
        self.cycles = any(combination.limit_state == "fatigue" for combination in problem.combinations)
        self.endurance = endurance(setting.code, problem.settings.fatigue_cycles) if self.cycles else None
        self._tight = self.group.fatigue_category in ("A", "B") and find_grade(how.grade).like != "A307"
        # Covers take no moment from an analysis.
        self.bent = {name for name in joint.members if problem.members[name].beam}
        self.bent |= {span.member for case in problem.loads.values() for span in case.spans}
        # All that its covers depend on.
        own = self.group.material, self.group.connected_leg, self.on_side, self._tight
        self.likeness: Hashable = own, how, joint.steel, joint.thicknesses, joint.gap
        self._quick: JointRules = getattr(setting.rules, "figures_only", setting.rules)
        self._lines: dict[tuple[float, int], tuple[Array, Array]] = {}  # what one carries, by its rows

    def fewest_rows(self, cover: Cover, loads: CoverLoads) -> int:
        """That its bolts need, whatever the plates."""
        element, rules, rows = cover.element, self._quick, cover.extents
        if (key := (cover.diameter, element.planes)) not in self._lines:
            sheared = rules.bolt_shear(cover.bolt, element.planes, (rows - 1) * cover.spacing[0])
            gripped = rules.slip(cover.bolt, element.planes, cover.fastening.surface)
            self._lines[key] = rows * sheared.value, rows * gripped.value
        (shear, slip), each = self._lines[key], cover.share / (element.count * element.lines) / PASS_LIMIT
        enough = (shear >= each * max(loads.tension.need, loads.compression.need)) & (
            slip >= each * loads.slip.need
        )
        return int(rows[enough.argmax()])

    def least_thickness(self, cover: Cover, loads: CoverLoads) -> float:
        """That its plates need, whatever the rows."""
        element, (yielding, rupture, crushing) = cover.element, self._stresses
        net = max(cover.width - element.lines * self._quick.net_hole(cover.bolt), 1e-9)
        pulled = loads.tension.need / min(yielding * cover.width, rupture * net)
        whole = max(pulled, loads.compression.need / (crushing * cover.width))
        return cover.share * whole / (element.count * element.plates) / PASS_LIMIT

    @cached_property
    def _stresses(self) -> list[float]:
        rules, steel = self._quick, self.joint.steel
        stocky = rules.plate_buckling(steel, 1.0, 1.0, 0.0, False)
        strengths = rules.plate_yield(steel, 1.0), rules.plate_rupture(steel, 1.0, 1.0), stocky
        return [float(each.value) for each in strengths]

    def on_offer(self, section: Section, diameter: float) -> Iterator[list[Cover]]:
        """The ways in which bolts of this size fit every element. Their plates are yet to be chosen."""
        if diameter < self.setting.rules.least_bolt:
            return
        for outside in (False, True):
            parts = self._elements(section, outside, self.setting.problem.shop.hand_holes)
            covers = self._covers(section, parts, diameter, [0.0] * len(parts), self._quick)
            if covers and all(cover.fit.ratio <= PASS_LIMIT for cover in covers):
                yield covers

    def built(self, section: Section, design: BarSpliceDesign) -> BarSplice:
        if not design.covers:
            return self.butt_weld(section)
        place, (thicknesses, rows) = f"bar_splices.{self.joint.group}", zip(*design.covers, strict=True)
        ways = [self._elements(section, design.outside, holed) for holed in (True, False)]
        if not ways[0]:
            what = "no plates outside a gap" if design.outside else "no bolted covers"
            raise InputError(
                f"{place}: {section.name} takes {what}. Give butt_weld = true, or run `sizer size`."
            )
        if not (parts := next((each for each in ways if len(each) == len(rows)), None)):
            plies = listed([each.ply for each, _ in ways[0]])
            raise InputError(f"{place}.covers: {section.name} needs {len(ways[0])}, for its {plies}.")
        covers = self._covers(section, parts, design.diameter, thicknesses, self.setting.rules)
        return BoltedSplice(HoledMember(section, tuple(covers)), rows)

    def butt_weld(self, section: Section) -> ButtWeld:
        return ButtWeld(section, self.group.material, self.setting.rules, self._in_fatigue(section))

    def _in_fatigue(self, section: Section) -> Strength | None:
        """AISC Table A-3.1, 5.4 and 5.5: C where the weld is not ground, and D on a backing that stays."""
        if not self.endurance:
            return None
        allowed = self.endurance.ranges["D"]
        if section.family not in CLOSED:
            with suppress(InputError):
                allowed = (
                    self.setting.code.fatigue("C", self.setting.problem.settings.fatigue_cycles) or allowed
                )
        clause = in_turn(", ", allowed.against(0).clause, said("butt weld"))
        return replace(allowed, clause=clause, quantity="stress", recalled=True)

    def _elements(self, s: Section, outside: bool, hand_hole: bool) -> list[tuple[Element, bool]]:
        """Each with whether its bolts are staggered. None where a hand cannot reach the nuts."""
        upright, flat = elements(s)
        if not upright or (outside and upright[0].plies != 2):
            return []
        if s.family == "2C" and upright[0].plies == 1 and s.gap < _ROOM_BETWEEN:
            return []
        if s.family in ("L", "2L"):  # the `leg` is the one that lies on the gussets
            if self.on_side if s.is_pair else (s.h > s.b) == (self.group.connected_leg == "short"):
                upright = (replace(upright[0], ply=_OUTSTANDING_LEG),)
            else:
                flat = (replace(flat[0], ply=_OUTSTANDING_LEG),)
        if s.family in ("WF", "I"):
            top, bottom = flat
            flat = replace(top, ply=_TOP_FLANGE), replace(bottom, ply=_BOTTOM_FLANGE)
            if (top.width, top.thickness) == (bottom.width, bottom.thickness):
                flat = (replace(top, count=2, area=2 * top.area),)
        if outside:
            upright = (clasped(upright[0], s),)
        if s.family in CLOSED:
            if min(s.width - 2 * s.tw, s.depth - 2 * (s.tf + s.dims.get("inset", 0.0))) < _ROOM_IN_A_BOX:
                return []
            if hand_hole:  # in the underside, so that it drains
                upright, flat = (perforated(*upright), flat) if self.on_side else (upright, perforated(*flat))
        return [(each, False) for each in upright] + [(each, True) for each in flat]

    def _covers(
        self,
        section: Section,
        parts: list[tuple[Element, bool]],
        diameter: float,
        thicknesses: Sequence[float],
        rules: JointRules,
    ) -> list[Cover]:
        joint, how = self.joint, self.joint.fastening
        socket = self.setting.problem.shop.wrench_room and (self._tight or how.slip_critical != "never")
        alike = self.group.material, joint.steel, how, rules, diameter
        return [
            Cover(
                element,
                element.area / section.area,
                *alike,
                thickness,
                joint.gap / 2,
                socket,
                staggered,
                endurance=self.endurance,
                pretensioned=self._tight,
            )
            for (element, staggered), thickness in zip(parts, thicknesses, strict=True)
        ]
