"""Every member with every choice of its group, where like members are worked out once."""

from collections.abc import Iterator, Sequence

import numpy as np

from sizer.arrays import Indices, Mask
from sizer.evaluate.structure.batches import Batch, batches
from sizer.evaluate.structure.compiled import Structure
from sizer.model import Choice


class Pairings:
    """Gives batches with the numbers of their choices. Row `like[member]` of a table then stands for a member.

    Members that differ in `marked` are not alike.
    """

    def __init__(
        self, structure: Structure, choices: Sequence[tuple[Choice, ...]], marked: Mask | bool = False
    ) -> None:
        self.structure, self.choices = structure, choices
        self.shape = len(structure.members), max(map(len, choices), default=0)
        pools: dict[int, int] = {}
        by_group = [pools.setdefault(id(each), row) for row, each in enumerate(choices)]
        self._pool = np.array(by_group, dtype=int)[structure.group_of]
        traits = (structure.lengths, structure.k, structure.buckling, structure.own_weight_moment)
        kinds = np.column_stack([self._pool, *traits, structure.is_bar + 2 * marked])
        _, self._distinct, like = np.unique(kinds, axis=0, return_index=True, return_inverse=True)
        self.like: Indices = self._distinct[like.ravel()]

    def __iter__(self) -> Iterator[tuple[Batch, Indices]]:
        for pool in np.unique(self._pool):
            members, choices = self._distinct[self._pool[self._distinct] == pool], self.choices[pool]
            picks = np.tile(np.arange(len(choices)), len(members))
            for batch in batches(self.structure, np.repeat(members, len(choices)), choices, picks):
                yield batch, picks[batch.rows]
