"""The forces that a joint must carry."""

from typing import NamedTuple

from sizer.connections.truss.end import Action
from sizer.model import Check, Strength


class Load(NamedTuple):
    """A magnitude in its worst combination, with that one's factor on allowable strength."""

    force: float = 0.0
    combination: str = ""
    multiplier: float = 1.0
    position: str = ""

    @property
    def need(self) -> float:
        """The strength that it takes."""
        return self.force / self.multiplier

    def on(self, strength: Strength) -> Check:
        return strength.against(self.force, self.combination, 0, self.multiplier, self.position)


class EndLoads(NamedTuple):
    """At a continuous chord, `tension` is what passes to the gusset in any direction."""

    tension: Load = Load()
    compression: Load = Load()
    slip: Load = Load()
    rupture: Load = Load()

    def of(self, action: Action) -> Load:
        if action == "either":
            return max(self.tension, self.compression, key=lambda load: load.need)
        return getattr(self, action)


class CutLoads(NamedTuple):
    """The resultant of the web members on one side, along the chord and across it."""

    shear: Load
    normal: Load
    members: tuple[Load, ...]  # each one's largest force


class NodeLoads(NamedTuple):
    ends: tuple[EndLoads, ...]  # by `Node.slots`
    cuts: tuple[CutLoads, ...] = ()  # by `Node.sides`
