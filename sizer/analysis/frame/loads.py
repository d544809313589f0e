"""Loads on a mesh, in the form that the stiffness takes."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from sizer.analysis.frame.mesh import Mesh
from sizer.arrays import Array


@dataclass(frozen=True)
class Loads:
    """A column for each load. The matrices are sparse until `times` has combined them."""

    nodal: Any  # [freedom, column]
    fixed: Any  # [element × strain, column]: the spans' loads, as they work on the strains
    local: Any  # [effect × station, column]: of simple spans; deflections of fixed ones, times EI

    def equivalent(self, mesh: Mesh) -> Array:
        """[freedom, column]: the nodal loads that give the same displacements."""
        return self.nodal + mesh.gather @ self.fixed

    def plus(self, nodal: Array) -> "Loads":
        """With more load at the nodes. One column of these loads serves any number of those."""
        fixed, local = (
            np.broadcast_to(each, (len(each), nodal.shape[1])) for each in (self.fixed, self.local)
        )
        return Loads(self.nodal + nodal, fixed, local)

    def times(self, factors: Array) -> "Loads":
        return Loads(self.nodal @ factors, self.fixed @ factors, self.local @ factors)

    def take(self, columns: Any) -> "Loads":
        return Loads(self.nodal[:, columns], self.fixed[:, columns], self.local[:, columns])
