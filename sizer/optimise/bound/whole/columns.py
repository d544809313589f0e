"""All that may load a frame in any design, as the columns of one table."""

from itertools import accumulate, pairwise
from typing import NamedTuple

import numpy as np
from scipy import sparse

from sizer.analysis.frame.mesh import scatter
from sizer.analysis.frame.spans import EFFECTS
from sizer.analysis.frame.stiffness import Loads
from sizer.arrays import Array, Indices
from sizer.evaluate.frame.traffic import Route, Worst
from sizer.optimise.forecast.checked import FullCheck


class Position(NamedTuple):
    """Where one vehicle stands, for each of some lines."""

    points: slice  # of the columns
    loads: Array  # [line, point]
    factors: Array  # [combination]

    def take(self, rows: Indices) -> "Position":
        return self._replace(loads=self.loads[rows])


class LoadColumns:
    """These slices of them, in order:

    - `combinations`, without weight or vehicles.
    - `groups`: a kg of each group's profiles, as counted in the whole.
    - `extras`: a kg of joints or stitch plates, likewise, at each place that may have some.
    - `couples`: a unit moment that turns each member towards its own y, and then its x. They stand for P-Δ, so a
      problem of first order has none.
    - `points`, by route: a unit load at each point of a vehicle's path.
    """

    def __init__(self, space: FullCheck) -> None:
        self._space, self._structure, self._frame = space, space.structure, space.judge.frame
        blocks = [*self._static(), self._couples(), *map(self._at_stations, self._frame.roads.routes)]
        edges = accumulate((each.nodal.shape[1] for each in blocks), initial=0)
        slices = [slice(*ends) for ends in pairwise(edges)]
        self.combinations, self.groups, self.extras, self.couples, *self.points = slices
        self.loads = Loads(
            sparse.hstack([each.nodal for each in blocks]).toarray(),
            sparse.hstack([each.fixed for each in blocks]).toarray(),
            sparse.hstack([each.local for each in blocks], format="csr"),
        )
        self.applied = self.loads.equivalent(self._frame.layout.mesh)  # [freedom, column]

    def weighed(self, table: Array, kg: Array) -> Array:
        """A table [..., column] whose combinations bear these weights of the groups."""
        weight, table = table[..., self.groups] @ kg, table.copy()
        table[..., self.combinations] += weight[..., None] * self._structure.weight_factor
        return table

    def placed(self, lines: Array) -> list[Position]:
        """Each vehicle where it makes the effect of each line [line, column] largest."""
        return [
            Position(points, sign * Worst(route, sign * lines[:, points]).real_weights, factors)
            for route, points in zip(self._frame.roads.routes, self.points, strict=True)
            for sign in (1, -1)
            if len(lines) and (factors := np.maximum(sign * route.factors, 0)).any()
        ]

    def under(self, lines: Array, positions: list[Position]) -> Array:
        """[line, combination]: the effect of the static loads and of the vehicles."""
        values = lines[:, self.combinations].copy()
        for points, loads, factors in positions:
            values += np.outer(np.einsum("lp,lp->l", lines[:, points], loads), factors)
        return values

    def _static(self) -> list[Loads]:
        space, structure = self._space, self._structure
        cases, members, nodes = len(structure.cases), space.members, len(structure.nodes)
        unit = sparse.eye_array(cases + members + nodes, format="csc")
        of_members, of_nodes = unit[:, cases : cases + members], unit[:, cases + members :]
        lengths = np.bincount(space.group_of, structure.count * structure.lengths)
        shares = structure.real * structure.lengths / np.maximum(lengths, 1e-9)[space.group_of]
        groups = of_members @ scatter(np.arange(members), space.group_of, shares, (members, len(lengths)))
        paired = np.array([any(each.section.is_pair for each in own) for own in space.choices])
        stitched = np.flatnonzero(paired[space.group_of] & (structure.count > 0))
        if not structure.weighs_joints:
            of_members = sparse.csc_array(of_nodes @ (structure.own_shares + structure.handed_shares))
        stitches = of_members[:, stitched] / structure.count[stitched]
        extras = sparse.hstack([stitches, of_nodes @ space.judge.joints.weight_shares()], format="csc")
        combinations = unit[:, :cases] @ sparse.csr_array(structure.factors)
        return [self._frame.loading.basis.times(each) for each in (combinations, groups, extras)]

    def _couples(self) -> Loads:
        layout, structure, members = self._frame.layout, self._structure, self._space.members
        mesh, sides = layout.mesh, 0 if layout.method == "first-order" else 1 if layout.plane else 2
        # [member, end, side, axis]
        across = (mesh.across[mesh.first, :sides] / structure.lengths[:, None, None])[:, None]
        freedoms = (6 * structure.ends[:, :, None] + np.arange(3))[:, :, None]
        columns = (np.arange(members)[:, None] + members * np.arange(sides))[:, None, :, None]
        nodal = scatter(freedoms, columns, across * [[[-1]], [[1]]], (mesh.size, sides * members))
        heights = mesh.strain.shape[0], EFFECTS * len(self._frame.places)
        return Loads(nodal, *(sparse.csr_array((height, sides * members)) for height in heights))

    def _at_stations(self, route: Route) -> Loads:
        """A route's loads are given at the anchors, and no wheel touches a member between those."""
        anchors, stations = self._frame.roads.anchors, len(self._frame.places)
        spread = scatter(anchors, np.arange(len(anchors)), 1.0, (stations, len(anchors)))
        local = sparse.kron(sparse.eye_array(EFFECTS), spread) @ route.loads.local
        return Loads(route.loads.nodal, route.loads.fixed, local)
