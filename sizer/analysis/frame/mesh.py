"""Members cut into elements, and the strains that the nodes' movements give them.

A member's own axes are z along it, y as given, and x = y × z. Everything is in space: a plane frame
lies in the global x-y plane and is held out of it.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np
from scipy import sparse

from sizer.arrays import Array, Indices, Mask

DIRECTIONS = ("x", "y", "z", "rx", "ry", "rz")
OUT_OF_PLANE = np.array([False, False, True, True, True, False])

# An element's eight strains: stretch, twist, each end's slope from the chord towards y and towards x,
# and the chord's own slopes. The forces that work on them are numbered alike.
STRAINS = 8
STRETCH, TWIST = 0, 1
END_SLOPES = ((2, 3), (4, 5))
CHORD_SLOPES = (6, 7)


class Hinge(NamedTuple):
    """A member's end that turns freely about a unit vector. The hinges of one end are at right angles."""

    member: int
    end: int
    axis: Array


@dataclass(frozen=True)
class Frame:
    """The geometry that no design changes."""

    names: Sequence[str]  # of the nodes
    coordinates: Array  # [node, 3]
    ends: Indices  # [member, 2]
    y_axis: Array  # [member, 3]
    bends: Mask  # [member]; the others are pin-ended bars
    hinges: Sequence[Hinge]
    held: Mask  # [node, direction]
    springs: Array  # [node, direction]
    plane: bool = False


class Mesh:
    """Freedoms are six for each node, then one for each hinge, then six for each point where a member is cut.

    `cuts` gives, for each member, the rising fractions of its length at which elements meet.
    """

    def __init__(self, frame: Frame, cuts: Sequence[Sequence[float]] | None = None) -> None:
        self.frame = frame
        edges = [[0.0, *(cuts[row] if cuts else ()), 1.0] for row in range(len(frame.ends))]
        counts = np.array([len(each) - 1 for each in edges])
        self.member: Indices = np.repeat(np.arange(len(counts)), counts)  # [element]
        self.first: Indices = np.cumsum(counts) - counts  # [member]: its first element
        self.last: Indices = self.first + counts - 1
        self.start: Array = np.concatenate([each[:-1] for each in edges])  # as a fraction of the member
        self.stop: Array = np.concatenate([each[1:] for each in edges])
        run = np.diff(frame.coordinates[frame.ends], axis=1)[:, 0]
        self.member_length: Array = np.linalg.norm(run, axis=1)
        self.length: Array = (self.stop - self.start) * self.member_length[self.member]
        z = (run / self.member_length[:, None])[self.member]
        y = frame.y_axis[self.member]
        self.along: Array = z  # [element, 3]
        self.across: Array = np.stack([y, np.cross(y, z)], axis=1)  # [element, (y, x), 3]
        self.bends: Mask = frame.bends[self.member]

        self.node_freedoms = 6 * len(frame.coordinates)
        self.inner: Indices = np.delete(
            np.arange(len(self.member)), self.first
        )  # elements that start at a cut
        inner = len(self.inner)
        self.size = self.node_freedoms + len(frame.hinges) + 6 * inner
        # [element, end]: the first of the six freedoms there
        self.corner: Indices = np.empty((len(self.member), 2), dtype=int)
        after = self.node_freedoms + len(frame.hinges) + 6 * (np.arange(len(self.member)) - self.member)
        self.corner[:, 0], self.corner[:, 1] = after - 6, after
        self.corner[self.first, 0], self.corner[self.last, 1] = 6 * frame.ends.T

        plane = OUT_OF_PLANE & frame.plane
        hinges = np.zeros(len(frame.hinges), dtype=bool)
        self.held: Mask = np.concatenate([(frame.held | plane).ravel(), hinges, np.tile(plane, inner)])
        turns = np.arange(6) >= 3
        self.turns: Mask = np.concatenate([np.tile(turns, len(frame.held)), ~hinges, np.tile(turns, inner)])
        self.springs: Array = np.zeros(self.size)
        self.springs[: self.node_freedoms] = frame.springs.ravel()
        # [element, 18] and [element, strain, 18]: both ends' freedoms and hinges, and their strains
        self.freedoms, self.strain_blocks = self._strain_blocks()
        rows = np.arange(len(self.member) * STRAINS).reshape(-1, STRAINS, 1)
        self.strain = scatter(rows, self.freedoms[:, None], self.strain_blocks, (rows.size, self.size))
        self.gather = sparse.csr_array(self.strain.T)  # from the elements' forces to the freedoms

    def locate(self, members: Indices, fractions: Array, after: Mask) -> tuple[Indices, Array]:
        """The element at each place, and the fraction of that element. `after` decides where two meet."""
        keys = 2 * members + fractions + np.where(after, 1e-9, -1e-9)
        found = np.searchsorted(2 * self.member + self.start, keys) - 1
        elements = np.clip(found, self.first[members], self.last[members])
        start, stop = self.start[elements], self.stop[elements]
        return elements, np.clip((fractions - start) / (stop - start), 0, 1)

    def strains(self, displacements: Array) -> Array:
        """[element, strain, column]"""
        return (self.strain @ displacements).reshape(len(self.member), STRAINS, -1)

    def translations(self, vector: Array) -> Array:
        """[point, axis] of a vector [freedom]: at the nodes, and then at the cuts."""
        return vector[~self.turns].reshape(-1, 3)

    def label(self, freedom: int) -> tuple[str, str]:
        """The node and direction of a node's or a hinge's freedom."""
        frame = self.frame
        if freedom < self.node_freedoms:
            return frame.names[freedom // 6], DIRECTIONS[freedom % 6]
        hinge = frame.hinges[freedom - self.node_freedoms]
        return frame.names[frame.ends[hinge.member, hinge.end]], "hinge"

    def _strain_blocks(self) -> tuple[Indices, Array]:
        count = len(self.member)
        freedoms = np.zeros((count, 2, 9), dtype=int)
        freedoms[:, :, :6] = self.corner[:, :, None] + np.arange(6)
        # An end turns with its node, but about a hinge's axis by that hinge's own freedom.
        turn = np.zeros((count, 2, 3, 9))
        turn[:, :, :, 3:6] = np.eye(3)
        used = np.zeros((count, 2), dtype=int)
        for freedom, (member, end, axis) in enumerate(self.frame.hinges, self.node_freedoms):
            element = (self.first, self.last)[end][member]
            slot = 6 + used[element, end]
            used[element, end] += 1
            freedoms[element, end, slot] = freedom
            turn[element, end, :, 3:6] -= np.outer(axis, axis)
            turn[element, end, :, slot] = axis
        turn[np.abs(turn) < 1e-14] = 0
        blocks = np.zeros((count, STRAINS, 2, 9))
        for end, sign in enumerate((-1, 1)):
            blocks[:, STRETCH, end, :3] = sign * self.along
            blocks[:, TWIST, end] = sign * np.einsum("ei,eij->ej", self.along, turn[:, end])
            for side, chord in enumerate(CHORD_SLOPES):
                across = self.across[:, side]
                blocks[:, chord, end, :3] = sign * across / self.length[:, None]
                about = np.cross(self.along, across)
                blocks[:, END_SLOPES[side][end], end] = np.einsum("ei,eij->ej", about, turn[:, end])
        for slopes, chord in zip(END_SLOPES, CHORD_SLOPES, strict=True):
            blocks[:, slopes] -= blocks[:, [chord]]
        blocks[~self.bends, TWIST : CHORD_SLOPES[0]] = 0
        return freedoms.reshape(count, 18), blocks.reshape(count, STRAINS, 18)


def scatter(rows: Any, columns: Any, values: Any, shape: tuple[int, int]) -> Any:
    """A sparse matrix of these entries, which broadcast against each other. Repeats add."""
    rows, columns, values = np.broadcast_arrays(rows, columns, values)
    kept = values != 0
    return sparse.csr_array((values[kept].astype(float), (rows[kept], columns[kept])), shape=shape)
