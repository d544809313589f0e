"""The forces that a joint must carry."""

from functools import cache
from typing import NamedTuple

from sizer.connections.forces import Load
from sizer.connections.gusset.end import Action, Side
from sizer.connections.gusset.records import Fastening


class EndLoads(NamedTuple):
    """At a continuous chord, `tension` is what passes to the gusset in any direction.

    Splice plates take half of the lesser chord force, and the gussets the rest. The loads of those two sides are twice
    those shares, which is the force that would load each side so if both sides took half.
    """

    tension: Load = Load()
    compression: Load = Load()
    slip: Load = Load()
    rupture: Load = Load()
    across: Load = Load()
    along: Load = Load()
    cycle: Load = Load()
    weld_cycle: Load = Load()
    member_cycle: Load = Load()
    gusset_tension: Load = Load()
    gusset_compression: Load = Load()
    gusset_slip: Load = Load()
    splice_tension: Load = Load()
    splice_compression: Load = Load()
    gusset_cycle: Load = Load()
    splice_cycle: Load = Load()

    @property
    def cycles(self) -> bool:
        return bool(self.weld_cycle.force or self.member_cycle.force)

    def grips(self, fastening: Fastening) -> bool:
        """Whether the end is slip-critical under these loads."""
        return fastening.slip_critical == "always" or self.slip.force > 0

    def of(self, action: Action, side: Side = "member") -> Load:
        return max(list(self)[places_of(action, side)], key=lambda load: load.need)


@cache
def places_of(action: Action, side: Side) -> slice:
    """Among the fields of `EndLoads`."""
    name = "tension" if action == "either" else action
    first = EndLoads._fields.index(name if side == "member" else f"{side}_{name}")
    return slice(first, first + 1 + (action == "either"))


class CutLoads(NamedTuple):
    """The resultant of the web members on one side, along the chord and across it."""

    shear: Load
    normal: Load
    members: tuple[Load, ...]  # each one's largest force


class NodeLoads(NamedTuple):
    ends: tuple[EndLoads, ...]  # by `Node.slots`
    cuts: tuple[CutLoads, ...] = ()  # by `Node.sides`
