"""From SAP2000's global axes to those of the new file, which is plane where the model is."""

from dataclasses import dataclass
from math import atan2, degrees

import numpy as np

from sizer.arrays import Array
from sizer.inputs.sap2000.frames import SapFrame, local_axes

FREEDOMS = ("UX", "UY", "UZ", "RX", "RY", "RZ")

_NOISE = 1e-10


@dataclass(frozen=True)
class Projection:
    axes: Array  # rows: our x, y and z in SAP2000's axes
    plane: bool

    @property
    def directions(self) -> dict[str, int]:
        """Ours, each with the number of SAP2000's freedom along or about the same axis."""
        theirs = dict(zip("xyz", np.abs(self.axes).argmax(axis=1).tolist(), strict=True))
        moves, turns = ("xy", "z") if self.plane else ("xyz", "xyz")
        return {axis: theirs[axis] for axis in moves} | {f"r{axis}": 3 + theirs[axis] for axis in turns}

    def vector(self, vector: Array) -> Array:
        return _clean(self.axes @ vector)[: 2 if self.plane else 3]

    def moment(self, moment: Array) -> Array:
        return _clean(self.axes @ moment)[2 if self.plane else 0 :]

    def loses(self, force: Array, moment: Array | None = None) -> bool:
        """Whether a part of this load acts out of the plane."""
        turns = moment is not None and _clean(self.axes @ moment)[:2].any()
        return self.plane and bool(_clean(self.axes @ force)[2] or turns)

    def roll(self, frame: SapFrame) -> float:
        """Degrees from where we put a section's web to SAP2000's local axis 2."""
        along, web = frame.axes[:2]
        ours = local_axes(along, 0.0)[1]
        if self.plane and abs(ours @ self.axes[2]) > 0.5:  # a vertical frame in the plane YZ
            ours = self.axes[0]
        angle = round(degrees(atan2(np.cross(ours, web) @ along, ours @ web)), 6)
        return 180.0 if angle == -180 else angle + 0.0


def _clean(vector: Array) -> Array:
    return np.where(np.abs(vector) > _NOISE * np.abs(vector).max(), vector, 0.0)


SPACE = Projection(np.eye(3), plane=False)
PLANES = {
    "XZ": Projection(np.array([[1.0, 0, 0], [0, 0, 1], [0, -1, 0]]), plane=True),
    "YZ": Projection(np.array([[0.0, 1, 0], [0, 0, 1], [1, 0, 0]]), plane=True),
}
