"""Load combinations solved under one stiffness, and the first-order analysis of them all."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace
from functools import cached_property

import numpy as np

from sizer.analysis.frame.slack import Slackness
from sizer.analysis.frame.stiffness import Loads, Rigidity, Solution, Stiffness
from sizer.arrays import Array, Indices, Mask
from sizer.errors import MechanismError
from sizer.evaluate.frame.loading import Loading
from sizer.evaluate.frame.properties import Properties
from sizer.evaluate.frame.traffic import Crossing, Extremes, Roads
from sizer.evaluate.structure.response import StaticCase

_SLACK = 1e-9  # the share of its stiffness that a slack bar keeps
REACTIONS = {2: [0, 1, 5], 3: [0, 1, 2, 3, 4, 5]}  # of a node's freedoms, by the model's dimension


class Run:
    """Columns of static load, each of one combination. One that has several takes their envelope."""

    def __init__(self, stiffness: Stiffness, slack: Mask, loads: Loads, combination: Indices) -> None:
        """`slack` is by member, and `combination` by column."""
        self.stiffness, self.slack, self.loads, self.combination = stiffness, slack, loads, combination
        self.solution = stiffness.solve(loads)
        self.crossings: list[Crossing] = []
        # By column: its notional load in words, whether its forces count, and its deflections.
        self.labels = [""] * len(self.combination)
        self.gives_forces, self.gives_deflections = np.ones((2, len(self.combination)), dtype=bool)
        self.needs_b1 = True  # its moments are of first order
        # [member]: the forces that its moments were amplified with, where a vehicle may bring greater ones
        self.bowed_by: Array | None = None

    def axial_of(self, solution: Solution) -> Array:
        """[member, column]: the mean force in each."""
        mesh = self.stiffness.assembly.mesh
        shares = solution.forces[:, 0] * (mesh.stop - mesh.start)[:, None]
        return np.add.reduceat(shares, mesh.first) * ~self.slack[:, None]

    @cached_property
    def axial(self) -> Array:
        return self.axial_of(self.solution)

    @cached_property
    def axial_lines(self) -> list[Array]:
        return [self.axial_of(crossing.solution) for crossing in self.crossings]

    @cached_property
    def moving_axial(self) -> Extremes:
        return self.extremes(self.axial_lines, len(self.slack))

    def extremes(self, lines: list[Array], rows: int) -> Extremes:
        return Extremes(self.crossings, lines, self.combination, rows)

    def placed(self, works: Array, among: Mask | None = None) -> Array:
        """[work, member, column]: what the vehicles add to the axial forces, where they make their sum by each
        of the `works` [work, member] largest. Only those count that act in the combinations `among`.
        """
        sums: list[Array] = [
            works @ lines * (among is None or crossing.route.factors[among].any())
            for crossing, lines in zip(self.crossings, self.axial_lines, strict=True)
        ]
        # All of one size, so that none is taken for another's round-off.
        sums = [each / (np.abs(each).max(axis=1, keepdims=True) + 1e-300) for each in sums]
        return self.extremes(sums, len(works)).beside(self.axial_lines, len(self.slack))

    def effects(self, properties: Properties) -> Array:
        """[effect, station, column], about the sections' axes."""
        found = properties.places.stations.effects(self.stiffness, self.loads, self.solution)
        return properties.to_section(found)

    def as_case(self, dimension: int) -> StaticCase:
        """The first column, in the directions of a plane or a space model."""
        count = self.stiffness.assembly.mesh.node_freedoms
        moves = self.solution.displacements[:count, 0].reshape(-1, 6)
        reactions = self.solution.reactions[:count, 0].reshape(-1, 6)
        return StaticCase(self.axial[:, 0], moves[:, :dimension], reactions[:, REACTIONS[dimension]])


class Analysis:
    """One design under one set of loads."""

    def __init__(
        self, properties: Properties, loading: Loading, roads: Roads, node_mass: Array, load_factor: float
    ) -> None:
        self.properties, self.roads, self.load_factor = properties, roads, load_factor
        self.layout, self.structure = properties.layout, properties.structure
        self._loading = loading
        self.case_loads = loading.case_loads(properties.sized.carried, node_mass, load_factor)
        self.loads = self.case_loads.times(self.structure.factors)
        self.ties: Indices = np.flatnonzero(self.layout.tension_only)
        self.taut: Mask = np.zeros(len(self.structure.members), dtype=bool)  # no member is slack
        self.factorisations = 0
        self._elastic: dict[bytes, Stiffness] = {}
        self._crossings: dict[tuple[Stiffness, int], Crossing] = {}  # at full stiffness, by route

    def with_mass(self, node_mass: Array) -> "Analysis":
        """The same sections under other weights at the nodes. It shares all that loads do not change."""
        other = Analysis(self.properties, self._loading, self.roads, node_mass, self.load_factor)
        other._elastic, other._crossings = self._elastic, self._crossings
        return other

    def stiffness(self, rigidity: Rigidity, axial: Array | None = None, bowing: bool = True) -> Stiffness:
        self.factorisations += 1
        return Stiffness(self.layout.assembly, rigidity, axial, bowing)

    def elastic(self, slack: Mask) -> Stiffness:
        """At full stiffness, without the slack bars."""
        if (key := slack.tobytes()) not in self._elastic:
            rigidity = self.properties.rigidity
            ea = rigidity.ea * np.where(slack, _SLACK, 1)[self.layout.mesh.member]
            self._elastic[key] = self.stiffness(replace(rigidity, ea=ea))
        return self._elastic[key]

    def crossings(self, stiffness: Stiffness, combinations: Indices) -> list[Crossing]:
        """Of the routes that these combinations have."""
        known = self._crossings if stiffness in self._elastic.values() else {}
        found: list[Crossing] = []
        for number, route in enumerate(self.roads.routes):
            if route.factors[combinations].any():
                if (stiffness, number) not in known:
                    like = next((each for each in found if each.route.loads is route.loads), None)
                    known[stiffness, number] = Crossing(self.roads, route, stiffness, self.load_factor, like)
                found.append(known[stiffness, number])
        return found

    def leaning(self, run: Run, moving: Array) -> Array:
        """[member, column]: the forces that members lean with, from a run, its vehicles and the other parts."""
        return self.structure.sharing.with_others(run.axial + moving) * ~run.slack[:, None]

    def bears(self, run: Run, axial: Array) -> bool:
        """Whether no node buckles under these forces [member], at full stiffness."""
        forces = axial[self.layout.mesh.member]
        return axial.min() >= 0 or self.stiffness(run.stiffness.rigidity, forces, bowing=False).is_stable

    def first_order(self) -> list[Run]:
        """A run for each set of slack bars that occurs."""
        columns: dict[bytes, list[int]] = defaultdict(list)
        for column, combination in enumerate(self.structure.combinations):
            for slack, pushed in self.slack_sets(self.loads.take([column]), column):
                if pushed.any():
                    raise MechanismError(
                        f"The structure is a mechanism under {combination.name}: {self.layout.names(pushed)} "
                        "would have to push, and can only pull. Add the opposite diagonal, or leave out "
                        "`tension_only`."
                    )
                columns[slack.tobytes()].append(column)
        runs = []
        for key, each in columns.items():
            runs.append(run := self._run(np.frombuffer(key, dtype=bool), self.loads.take(each), each))
            run.crossings = self.crossings(run.stiffness, run.combination)
        return runs

    def slack_sets(self, loads: Loads, combination: int | None = None) -> list[tuple[Mask, Mask]]:
        """Under one column of loads: the bars that are slack, and any that would have to push.

        With a combination's vehicles there is a set for each position that is worst for one of these bars.
        """
        if not len(self.ties):
            return [(self.taut, self.taut)]
        applied = loads.equivalent(self.layout.mesh)[:, 0]
        static, scale = self._slackness.influence @ applied, np.abs(applied[~self.layout.mesh.turns]).max()
        found: dict[bytes, tuple[Mask, Mask]] = {}
        for forces in np.unique([static + each for each in self._vehicle_forces(combination)], axis=0):
            masks = np.zeros((2, len(self.taut)), dtype=bool)
            masks[:, self.ties] = self._slackness.settle(forces, scale)
            found[masks.tobytes()] = masks[0], masks[1]
        return list(found.values())

    def static_cases(self) -> Iterator[tuple[str, Run]]:
        """Each case alone. One that tension-only bars cannot carry alone is shown with all of them acting."""
        for column, case in enumerate(self.structure.cases):
            if case.nodal or case.spans or case.self_weight or not case.moving:
                loads = self.case_loads.take([column])
                ((slack, pushed),) = self.slack_sets(loads)
                yield case.name, self._run(self.taut if pushed.any() else slack, loads, [0])

    @cached_property
    def taut_crossings(self) -> list[Crossing]:
        """Of every route, at full stiffness."""
        return self.crossings(self.elastic(self.taut), np.arange(len(self.structure.combinations)))

    def _run(self, slack: Mask, loads: Loads, combinations: list[int]) -> Run:
        return Run(self.elastic(slack), slack, loads, np.array(combinations))

    @cached_property
    def _slackness(self) -> Slackness:
        return Slackness(self.elastic(self.taut), self.layout.mesh.first[self.ties])

    @cached_property
    def _tie_traffic(self) -> list[tuple[Array, Array]]:
        """By route: its factors, and the bars' forces [position, bar] at each bar's worst positions."""
        found = []
        for crossing in self.taut_crossings:
            lines = crossing.solution.forces[self.layout.mesh.first[self.ties], 0]
            if np.abs(lines).max() > 1e-9 * self.load_factor:
                found.append((crossing.route.factors, crossing.either_way(lines).weights @ lines.T))
        return found

    def _vehicle_forces(self, combination: int | None) -> Array:
        """[position, bar], the last with no vehicle."""
        forces = np.zeros((2 * len(self.ties) + 1, len(self.ties)))
        for factors, each in self._tie_traffic if combination is not None else ():
            factor = factors[combination]
            forces[:-1] += factor * (each if factor > 0 else np.roll(each, len(self.ties), axis=0))
        return forces if forces.any() else forces[-1:]
