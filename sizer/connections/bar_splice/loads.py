"""What a splice between nodes must carry. Each load rises with the member's forces, which the floors rely on."""

from collections.abc import Iterable
from math import hypot, isclose
from typing import NamedTuple

from sizer.arrays import Array
from sizer.connections.bar_splice.places import SplicePlace
from sizer.connections.bar_splice.records import BarSplices
from sizer.connections.forces import Load, MemberForces
from sizer.connections.gusset.covers import CoverLoads
from sizer.connections.kind import Setting
from sizer.sections import Section, traits
from sizer.units import GRAVITY

_SIDE_LOAD = 0.02  # of a strut's force: AISC 360-16 J1.4(b)
_SHAPE_FACTOR = 1.5  # of an angle about its weakest axis, as in F10.1


class SpliceLoads(NamedTuple):
    """The first four are `CoverLoads`. The others are the member's own, with the members' factors on strength."""

    tension: Load = Load()
    compression: Load = Load()
    slip: Load = Load()
    cycle: Load = Load()
    rupture: Load = Load()
    largest: Load = Load()

    @property
    def on_covers(self) -> CoverLoads:
        return CoverLoads(self.tension, self.compression, self.slip, self.cycle)


def envelope(loads: Iterable[SpliceLoads]) -> SpliceLoads:
    return SpliceLoads._make(max(each, key=lambda load: load.need) for each in zip(*loads, strict=True))


class SpliceDemands:
    """On the splices of one group, under one set of forces."""

    def __init__(self, joint: BarSplices, setting: Setting, forces: MemberForces) -> None:
        self.joint, self.setting, self.forces = joint, setting, forces
        self.group, cases = setting.problem.groups[joint.group], setting.problem.loads
        weights = (
            abs(sum(factor * cases[case].self_weight for case, factor in each.factors.items()))
            for each, counts in zip(forces.combinations, forces.strength, strict=True)
            if counts
        )
        self._weight = max(weights, default=0.0) * GRAVITY * self.group.material.density
        self._analysed: dict[str, SpliceLoads] = {}

    def analysed(self, member: str) -> SpliceLoads:
        if member not in self._analysed:
            forces, row, critical = self.forces, self.setting.row[member], self.joint.fastening.slip_critical
            among, axial = forces.strength & forces.applies[row], forces.axial.of(row)
            pull, push = forces.worst(axial.high, among), forces.worst(-axial.low, among)
            grips = critical == "always" or (critical == "reversal" and bool(pull.force and push.force))
            named = self.setting.rules.slip_at_service and forces.slip.any()
            states = (forces.slip if named else forces.slip | forces.strength) & forces.applies[row]
            slip = forces.worst(axial.largest, states) if grips else Load()
            own = forces.rupture(row), forces.worst(axial.largest, among, own=True)
            self._analysed[member] = SpliceLoads(pull, push, slip, forces.cycle(row), *own)
        return self._analysed[member]

    def designed(self, place: SplicePlace, section: Section, strengths: Array) -> SpliceLoads:
        """`strengths` are the member's, in tension and compression.

        A moment counts as the axial force M·A/Z, but takes no splice beyond the force at which the member yields.
        """
        loads, (yielding, buckling) = self.analysed(place.member), strengths.tolist()
        pull, push, sag = loads.tension, loads.compression, self._sag(place, section)
        if pull.force:
            pull = self._raised(pull, min(_rated(pull) + sag, yielding), yielding)
        if push.force:
            bow = self._bow(place, section)
            opened = push._replace(force=min((bow - 1) * _rated(push) + sag, yielding / 2), multiplier=1.0)
            pull = max(pull, opened, key=_rated)
            push = self._raised(push, min((bow + 1) * _rated(push) + sag, yielding), buckling)
        return loads._replace(tension=pull, compression=push)

    def _raised(self, load: Load, bent: float, strength: float) -> Load:
        by_code = float(self.setting.rules.design_force(_rated(load), strength, self.group.secondary))
        force = max(bent, by_code, self.joint.strength_share * strength)
        return load._replace(force=force, multiplier=1.0) if force > _rated(load) else load

    def _bow(self, place: SplicePlace, s: Section) -> float:
        """M·A/Z for a unit thrust, about the worse axis.

        The side load stands at the splice, or in the middle of a buckling length that is not the member's own.
        """
        length = self.setting.problem.members[place.member].length
        about_x, about_y = (
            place.at * (length - place.at) / length if isclose(each, length) else each / 4
            for each in self.setting.buckling[self.setting.row[place.member]].tolist()
        )
        zx, zy = _moduli(s)
        skew = max(about_x, about_y) * hypot(s.cx, s.cy) / (_SHAPE_FACTOR * s.iv) if s.family == "L" else 0.0
        return _SIDE_LOAD * s.area * max(about_x / zx, about_y / zy, skew)

    def _sag(self, place: SplicePlace, s: Section) -> float:
        """M·A/Z under the bar's own weight."""
        problem = self.setting.problem
        member = problem.members[place.member]
        if traits(s.family).hangs or not member.nodes:
            return 0.0
        rise = (problem.nodes[member.nodes[1]][-1] - problem.nodes[member.nodes[0]][-1]) / member.length
        level = max(1 - rise**2, 0.0) ** 0.5 if member.weight_in_plane else 1.0
        moment = self._weight * s.weighed_area * level * place.at * (member.length - place.at) / 2
        upright = member.weight_in_plane and not (self.group.rotation + member.roll) % 180
        return moment * s.area / (_moduli(s)[0] if upright else min(_moduli(s)))


def _rated(load: Load) -> float:
    """As it counts against a strength without the combination's factor."""
    return load.force / load.multiplier


def _moduli(s: Section) -> tuple[float, float]:
    """Plastic, where they are known."""
    return s.zx if s.zx > 0 else s.sx, s.zy if s.zy > 0 else s.sy
