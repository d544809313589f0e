"""Second-order analysis of each combination, by the direct analysis or the effective length method."""

from collections import defaultdict
from collections.abc import Callable
from dataclasses import dataclass
from functools import cache, partial
from typing import NamedTuple

import numpy as np

from sizer.analysis.cholesky import uncleared
from sizer.analysis.frame.buckling import LARGEST_FACTOR, Modes, buckling_modes
from sizer.analysis.frame.stiffness import Loads, Rigidity, Stiffness
from sizer.arrays import Array, Indices, Mask
from sizer.evaluate.frame.imperfections import Imperfections, Pattern
from sizer.evaluate.frame.placings import Placing, is_near_sway, worst_placings
from sizer.evaluate.frame.runs import Analysis, Run
from sizer.evaluate.frame.traffic import Crossing

_MODES_FOR_LENGTHS = 8
_SETTLED = 1e-4  # change in the axial forces, by the largest
_MOST_STEPS = 40
_MANY_COMBINATIONS = 5
_SHARED_UP_TO = 2.0  # the least buckling factor at which combinations share their influence lines
_JUST_UNSTABLE = 0.9999

_Way = tuple[Placing, tuple[list[Crossing], Array | None]]  # and the influence lines that its columns share


@dataclass(frozen=True)
class Buckling:
    """One combination's elastic buckling, at full stiffness and under its own loads."""

    combination: int
    elastic: Stiffness
    axial: Array  # [element]
    among: Callable[[], list[Modes]]  # of all that have this stiffness, found together when one is wanted
    number: int

    @property
    def modes(self) -> Modes:
        return self.among()[self.number]


@dataclass(frozen=True)
class Margin:
    """The factor on a combination at which the method's stiffness vanishes, and the one it must bear."""

    combination: int
    level: float
    factor: float
    shape: Array  # [freedom]

    @property
    def ratio(self) -> float:
        return self.level / self.factor


class _State(NamedTuple):
    """Where an iteration ended."""

    combination: int
    level: float
    rigidity: Rigidity
    axial: Array  # [element]
    stable: bool


class SecondOrder:
    """Replaces columns of first-order runs. A column that is unstable keeps its first-order forces.

    Far from sway, a vehicle enters the geometric stiffness where it compresses each member most, in all members
    at once. Nearer, it stands where it softens each low mode most. Its influence lines take that stiffness.
    Softening can also lessen a moment, so the first-order forces stay in the envelope of such a combination.
    So they do where the problem asks for a first-order analysis, so that sway never eases a check.
    """

    def __init__(self, analysis: Analysis, imperfections: Imperfections) -> None:
        self._analysis, self._imperfections = analysis, imperfections
        self._layout, self._structure = analysis.layout, analysis.structure
        self._direct = self._layout.method == "direct"
        self._modes = _MODES_FOR_LENGTHS if self._layout.k_from_buckling else 1
        self.runs: list[Run] = []
        self.bucklings: list[Buckling] = []
        self._states: list[_State] = []

    def solve(self, first: Run, limited: Mask) -> None:
        """`limited` marks the combinations that have a limit on deflection."""
        structure, analysis = self._structure, self._analysis
        first.needs_b1 = self._layout.sways
        moving = structure.has_vehicles[first.combination]
        at_worst = Placing(None, analysis.leaning(first, first.moving_axial.low))
        columns = np.flatnonzero(moving & structure.strength[first.combination])
        placings = self._placings(first, columns if len(columns) else np.flatnonzero(moving)) or [at_worst]
        ways = [(each, self._shared_crossings(first, columns, each)) for each in placings]
        at_rest: list[_Way] = [(at_worst, ([], None))]
        ways_of = [ways if each else at_rest for each in moving]
        checked = np.flatnonzero(structure.strength[first.combination]).tolist()
        cases = iter(self._cases(first, [(at, way.axial[:, at]) for at in checked for way, _ in ways_of[at]]))
        for column, combination in enumerate(first.combination):
            if limited[combination]:
                self._limited(first, column, placings if moving[column] else [at_worst])
            if not structure.strength[combination]:
                continue
            for placing, (crossings, bowed_by) in ways_of[column]:
                axial = placing.axial[:, column]
                for run in self._strength(first, column, axial, *next(cases)):
                    run.crossings = crossings or analysis.crossings(run.stiffness, run.combination)
                    if placing.column is not None:
                        run.bowed_by = axial if bowed_by is None else np.maximum(axial, bowed_by)
                    run.gives_deflections[:] = not limited[combination]
                    first.gives_deflections[column] &= bool(limited[combination])
                    first.gives_forces[column] &= bool(run.crossings) or self._layout.sways
                    self.runs.append(run)

    def least_margin(self) -> Margin | None:
        """Of all that was solved. A factorisation shows whether a combination is worse than the last."""
        analysis = self._analysis
        states = sorted(self._states, key=lambda s: (s.stable, s.level * np.minimum(s.axial, 0).sum()))
        least: Margin | None = None

        def are_better(rows: Indices) -> bool:
            if least is None:
                return False
            forces = np.min([states[row].level * states[row].axial for row in rows], axis=0)
            softest = Rigidity.least([states[row].rigidity for row in rows])
            return analysis.stiffness(softest, forces / least.ratio * _JUST_UNSTABLE).is_stable

        for row in uncleared(np.arange(len(states)), are_better):
            combination, level, rigidity, axial, stable = states[row]
            ((factors, shapes),) = buckling_modes(analysis.stiffness(rigidity), axial[None], 1)
            factor = min([*factors, LARGEST_FACTOR if stable else _JUST_UNSTABLE * level])
            if least is None or level / factor > least.ratio:
                least = Margin(combination, level, float(factor), shapes.sum(axis=1))
        return least

    def _placings(self, first: Run, columns: Indices) -> list[Placing]:
        """The forces to solve these columns under, which have vehicles. None where sway is far off."""
        analysis, levels = self._analysis, self._structure.levels[first.combination]
        if not (placed := worst_placings(analysis, first, columns)):
            return []
        if near := [each for each in placed if is_near_sway(analysis, first, each)]:
            return near
        # No position brings sway near, so the one that compresses the struts most serves.
        work = np.minimum(first.moving_axial.low[:, columns].min(axis=1), 0) * self._structure.lengths
        axial = analysis.leaning(first, first.placed(work[None])[0])
        return [Placing(int(columns[(work @ axial * levels)[columns].argmax()]), axial)]

    def _shared_crossings(
        self, first: Run, columns: Indices, placing: Placing
    ) -> tuple[list[Crossing], Array | None]:
        """Influence lines for all these columns under the forces of the worst, and those forces.

        There are none where that stiffness is near to buckling, or the combinations are few.
        """
        analysis, levels = self._analysis, self._structure.levels[first.combination]
        if len(columns) < _MANY_COMBINATIONS:
            return [], None
        worst = columns if placing.column is None else [placing.column]
        forces, rigidity = (placing.axial * levels)[:, worst].min(axis=1), first.stiffness.rigidity
        least = forces[self._layout.mesh.member]
        rigidity = self._reduced(rigidity, least) if self._direct else rigidity
        if not analysis.stiffness(rigidity, _SHARED_UP_TO * least).is_stable:
            return [], None
        crossings = analysis.crossings(analysis.stiffness(rigidity, least), first.combination[columns])
        return crossings, forces / levels[columns].max()

    def _limited(self, first: Run, column: int, placings: list[Placing]) -> None:
        """For its deflections: at full stiffness, and without notional loads."""
        loads = first.loads.take([column]).plus(self._laps(first, column)[:, None])
        for _, axial in placings:
            if run := self._iterate(first, column, axial[:, column], first.slack, loads, 1.0, reduced=False):
                run.crossings = self._analysis.crossings(run.stiffness, run.combination)
                run.gives_forces[:] = not self._structure.strength[first.combination[column]]
                first.gives_forces[column] &= not run.gives_forces[0]
                first.gives_deflections[column] &= self._layout.sways
                self.runs.append(run)

    def _cases(self, first: Run, forces: list[tuple[int, Array]]) -> list[tuple[Buckling, list[Pattern]]]:
        """For each column with its members' forces: its buckling, and its imperfections in sway."""
        if not forces:
            return []
        along = np.array([self._along(first, column, axial)[0] for column, axial in forces])
        combinations = first.combination[[column for column, _ in forces]]
        among = cache(partial(buckling_modes, first.stiffness, along, self._modes))
        found = [
            Buckling(int(each), first.stiffness, along[i], among, i) for i, each in enumerate(combinations)
        ]
        self.bucklings += found
        if not self._direct:
            return [(each, []) for each in found]
        least = np.minimum.reduceat(along, self._layout.mesh.first, axis=1)
        sways = self._imperfections.sway(first.stiffness, least, self._structure.levels[combinations])
        return list(zip(found, sways, strict=True))

    def _strength(
        self, first: Run, column: int, axial: Array, buckling: Buckling, sways: list[Pattern]
    ) -> list[Run]:
        combination, patterns = buckling.combination, self._patterns(first, column, buckling, sways)
        level = self._structure.levels[combination]
        labels = [words for words, _ in patterns for _ in range(2)] or [""]
        both_ways = [sign * each for _, each in patterns for sign in (1, -1)]
        notional = np.array(both_ways or [np.zeros(self._layout.mesh.size)]).T
        loads = first.loads.take([column]).plus(notional + self._laps(first, column)[:, None])
        runs = []
        for slack, columns in self._by_slack(first, loads, combination):
            run = self._iterate(first, column, axial, slack, loads.take(columns), level, self._direct)
            if run is None:
                return []
            run.labels = [labels[each] for each in columns]
            runs.append(run)
        return runs

    def _patterns(self, first: Run, column: int, buckling: Buckling, sways: list[Pattern]) -> list[Pattern]:
        """The effective length method has its imperfections in K, and adds these only to gravity."""
        imperfections, mesh = self._imperfections, self._layout.mesh
        applied = first.loads.nodal[:, column].copy()
        for crossing in first.crossings:
            applied += crossing.route.factors[first.combination[column]] * crossing.heaviest
        if not self._direct:
            return list(imperfections.gravity(applied)) if imperfections.is_gravity_only(applied) else []
        patterns = [*imperfections.gravity(applied), *sways]
        if self._layout.plate.any():
            axial = np.minimum.reduceat(buckling.axial, mesh.first)
            patterns += imperfections.plates(axial, buckling.modes.shapes.sum(axis=1))
        return patterns

    def _laps(self, first: Run, column: int) -> Array:
        if not self._layout.plate.any():
            return np.zeros(self._layout.mesh.size)
        static, moving = first.axial[:, column], first.moving_axial
        high, low = static + moving.high[:, column], static + moving.low[:, column]
        return self._imperfections.laps(self._analysis.properties.design, np.where(high > -low, high, low))

    def _by_slack(self, first: Run, loads: Loads, combination: int) -> list[tuple[Mask, list[int]]]:
        """A notional load may be all that decides which diagonal pulls."""
        columns = list(range(loads.nodal.shape[1]))
        if self._structure.has_vehicles[combination] or not len(self._analysis.ties):
            return [(first.slack, columns)]
        found = defaultdict(list)
        for column in columns:
            ((slack, _),) = self._analysis.slack_sets(loads.take([column]))
            found[slack.tobytes()].append(column)
        return [(np.frombuffer(key, dtype=bool), each) for key, each in found.items()]

    def _iterate(
        self, first: Run, column: int, axial: Array, slack: Mask, loads: Loads, level: float, reduced: bool
    ) -> Run | None:
        """Until the axial forces are those that the stiffness was made with. None if it is unstable.

        The loads stay as they are, and the geometric stiffness takes `level` times their axial forces.
        That equals an analysis at `level` times the loads whose results are divided by it.
        """
        analysis, member = self._analysis, self._layout.mesh.member
        combination, (axial, moving) = int(first.combination[column]), self._along(first, column, axial)
        full, acts = analysis.elastic(slack).rigidity, ~slack[member]
        mean = loads.equivalent(self._layout.mesh).mean(axis=1)
        for _ in range(_MOST_STEPS):
            rigidity = self._reduced(full, level * axial) if reduced else full
            stiffness = analysis.stiffness(rigidity, level * axial * acts)
            if not stiffness.is_stable:
                break
            used, axial = axial, (stiffness.axial_under(mean) + moving) * acts
            if np.abs(axial - used).max() <= _SETTLED * np.abs(axial).max():
                self._states.append(_State(combination, level, rigidity, used * acts, stable=True))
                run = Run(stiffness, slack, loads, np.full(loads.nodal.shape[1], combination))
                run.needs_b1 = False
                return run
        # The factor on EI says nothing of forces that are far past buckling.
        plain = full.times(self._structure.stability.stiffness_factor)
        if reduced and not analysis.stiffness(plain, level * axial * acts).is_stable:
            rigidity = plain
        # Forces that never settle have found no equilibrium either.
        self._states.append(_State(combination, level, rigidity, axial * acts, stable=False))
        return None

    def _along(self, first: Run, column: int, axial: Array) -> tuple[Array, Array]:
        """[element]: these forces of the members, and the part of them that is not the column's static load."""
        member = self._layout.mesh.member
        added = (axial - first.axial[:, column])[member]
        return (first.solution.forces[:, 0, column] + added) * ~first.slack[member], added

    def _reduced(self, full: Rigidity, axial: Array) -> Rigidity:
        """As direct analysis takes it, under these forces [element]."""
        properties, rules = self._analysis.properties, self._structure.stability
        bending = rules.bending_factor(-axial / properties.squash_load[properties.of_element])
        return full.times(rules.stiffness_factor, np.where(self._layout.mesh.bends, bending, 1.0))
