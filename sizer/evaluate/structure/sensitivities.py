"""How a design's responses would change with its sections."""

from typing import NamedTuple

import numpy as np

from sizer.arrays import Array, Indices, Mask

STIFFNESSES = "area", "ix", "iy", "j"


class Target(NamedTuple):
    """A node's movement along an axis or, where `member` is given, that member's sag. All are numbers.

    Where `work` [member] is given, it is the sum of the axial forces by those weights instead.
    """

    combination: int
    node: int = -1
    axis: int = 0
    member: int = -1
    work: Array | None = None


class Sensitivities(NamedTuple):
    """The rows are the targets, then the ratio of each check of stability, and then the forces.

    A *part* is a member's body or, counted on after the bodies, its end plates; so are the parts of groups. A row
    of forces is its part's ratio at one place, by that at the part's worst place.
    """

    value: Array  # [row]
    part: Indices  # [row]; -1 but for forces
    work: Array  # [row, part of a group, stiffness]: what the row loses for each share that this grows
    spread: Array  # the same shape: 1 where the part's forces stay as it grows, 0 where its strains do
    weight: Array  # [row, member]: what one kg adds

    def take(self, rows: Mask | slice) -> "Sensitivities":
        return Sensitivities._make(each[rows] for each in self)

    def change(self, parts: Indices, growth: Array) -> Array:
        """[row, i]: where `parts[i]` alone has `growth[i]` [i, stiffness] times its stiffnesses."""
        share = growth - 1
        # Near buckling a spread exceeds 1, and a softer part would have no equilibrium.
        damping = np.maximum(1 + share * self.spread[:, parts], 0.2 * np.minimum(growth, 1))
        return -(self.work[:, parts] * share / damping).sum(axis=2)
