"""Which tension-only bars go slack under a load."""

import numpy as np

from sizer.analysis.frame.mesh import STRAINS, STRETCH
from sizer.analysis.frame.stiffness import Stiffness
from sizer.arrays import Array, Indices, Mask

# A slack bar keeps this share of its stiffness here, so that a load which needs it to push shows as a force.
_TRACE = 1e-10
_NO_FORCE = 1e-7  # of the largest force


class Slackness:
    """The bars' slack g >= 0 and forces N = N₀ + S g >= 0, of which one is always 0.

    Bars are let go one at a time, as in Lawson and Hanson's active-set method. So the second diagonal
    of a panel stays in the model, without force, and the panel does not become a mechanism.
    """

    def __init__(self, taut: Stiffness, elements: Indices) -> None:
        mesh = taut.assembly.mesh
        stiffness = taut.rigidity.ea[elements] / mesh.length[elements]
        stretch = mesh.strain[STRAINS * elements + STRETCH].toarray()
        self._root = np.sqrt(stiffness)
        # [bar, freedom]: the forces under unit loads, while every bar is taut
        self.influence: Array = stiffness[:, None] * taut.displace(stretch.T).T
        coupling = self.influence @ stretch.T * self._root / self._root[:, None]
        self._matrix = (1 + _TRACE) * np.eye(len(elements)) - coupling

    def settle(self, forces: Array, scale: float) -> tuple[Mask, Mask]:
        """From the bars' forces while all are taut: those that go slack, and those that would have to push.

        `scale` is the size of the loads.
        """
        scale = max(scale, np.abs(forces).max()) or 1.0
        given, least = forces / self._root, _NO_FORCE * scale / self._root
        slack = np.zeros(len(given), dtype=bool)
        gaps: Array = np.zeros(len(given))
        for _ in range(5 * len(given)):
            push = np.where(slack, 0, -(given + self._matrix @ gaps) / least)
            if push.max() <= 1:
                break
            slack[push.argmax()] = True
            gaps = self._open(given, slack, gaps)
        return slack, _TRACE * gaps > 1e3 * least

    def _open(self, given: Array, slack: Mask, gaps: Array) -> Array:
        """Gaps that free the slack bars of force. One whose gap closes on the way leaves `slack`."""
        while True:
            wanted = np.zeros(len(gaps))
            wanted[slack] = np.linalg.solve(self._matrix[np.ix_(slack, slack)], -given[slack])
            closing = np.flatnonzero(wanted < 0)
            if not len(closing):
                return wanted
            steps = gaps[closing] / (gaps[closing] - wanted[closing])
            gaps = gaps + steps.min() * (wanted - gaps)
            slack[closing[steps.argmin()]] = False
