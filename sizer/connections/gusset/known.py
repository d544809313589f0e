"""What was found for a joint, kept for its mirror image, for any node like it, and for later steps."""

from collections import defaultdict
from collections.abc import Hashable, Iterable, Iterator
from typing import Generic, NamedTuple, TypeVar

import numpy as np

from sizer.arrays import Array
from sizer.connections.gusset.assembly import Assembly
from sizer.connections.gusset.loads import NodeLoads

_ROUND_OFF = 1e-9
_NEAR = 0.005  # of a force: a joint is not designed again for less

Finding = TypeVar("Finding")


class Likeness(NamedTuple):
    """A loaded joint, with its ends in an order that no turning or mirroring changes."""

    key: Hashable  # all but the loads
    slots: list[int]  # in that order
    needs: Array

    @staticmethod
    def of(assembly: Assembly, loads: NodeLoads, groups: Iterable[int] = ()) -> "Likeness":
        """With the `groups` of its ends, only joints of the same groups are alike."""
        node, group = assembly.node, dict(enumerate(groups))
        needs = [[load.need for load in end] for end in loads.ends]
        figures = [
            (node.angles[places[0]], group.get(slot), end.section.name, np.array(needs[slot], "f4").tolist())
            for slot, (places, end) in enumerate(zip(node.slots, assembly.ends, strict=True))
        ]
        slots = sorted(range(len(figures)), key=figures.__getitem__)
        ends = tuple((*figures[slot][:2], assembly.ends[slot]) for slot in slots)
        others = tuple(sorted((node.angles[place], depth) for place, depth in assembly.obstacles.items()))
        cuts = sorted(
            [cut.shear.need, cut.normal.need, *sorted(load.need for load in cut.members)]
            for cut in loads.cuts
        )
        every = [
            need
            for part in (*(needs[slot] for slot in slots), *cuts, [load.need for load in loads.bearing])
            for need in part
        ]
        key = ends, others, len(every), node.supported, node.joint.thicknesses, node.joint.gussets
        return Likeness(key, slots, np.array(every))

    def equals(self, other: "Likeness") -> bool:
        return self.is_near(other, _ROUND_OFF)

    def is_near(self, other: "Likeness", share: float = _NEAR) -> bool:
        return bool((np.abs(self.needs - other.needs) <= share * other.needs).all())


class Known(Generic[Finding]):
    """The last finding of each node, for each set of members that it has had."""

    def __init__(self) -> None:
        self._found: dict[Hashable, dict[str, tuple[Likeness, Finding]]] = defaultdict(dict)

    def keep(self, node: str, like: Likeness, finding: Finding, *also: Hashable) -> None:
        """`also` is whatever else it holds for."""
        self._found[like.key, also][node] = like, finding

    def near(self, node: str, like: Likeness, *also: Hashable) -> Iterator[tuple[Likeness, Finding]]:
        """This node's own under nearly these loads, then those of others under the very same."""
        found = self._found.get((like.key, also), {})
        if node in found and like.is_near(found[node][0]):
            yield found[node]
        yield from (each for name, each in found.items() if name != node and like.equals(each[0]))
