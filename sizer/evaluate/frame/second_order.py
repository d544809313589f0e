"""Second-order analysis of each combination, by the direct analysis or the effective length method."""

from collections import defaultdict
from dataclasses import dataclass

import numpy as np

from sizer.analysis.frame import Loads, Modes, Rigidity, Stiffness, buckling_modes
from sizer.analysis.frame.buckling import LARGEST_FACTOR
from sizer.arrays import Array, Mask
from sizer.evaluate.frame.imperfections import Imperfections, Pattern
from sizer.evaluate.frame.runs import Analysis, Run
from sizer.model import Design

REDUCED = 0.8  # on every stiffness, AISC 360-16 C2.3(a)
_MODES_FOR_LENGTHS = 8
_SETTLED = 1e-5  # change in the axial forces, by the largest
_MOST_STEPS = 40
_JUST_UNSTABLE = 0.999


@dataclass(frozen=True)
class Buckling:
    """One combination's elastic buckling, at full stiffness and under its own loads."""

    combination: int
    elastic: Stiffness
    axial: Array  # [element]
    modes: Modes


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


class SecondOrder:
    """Replaces columns of first-order runs. A column that is unstable keeps its first-order forces.

    A vehicle enters the geometric stiffness where it compresses each member most, in all members at once.
    No one position softens the frame more, so its influence lines can be found under that one stiffness.
    Softening can also lessen a moment, so the first-order forces stay in the envelope of such a combination.
    """

    def __init__(
        self, analysis: Analysis, imperfections: Imperfections, design: Design, lengths: bool
    ) -> None:
        self._analysis, self._imperfections, self._design = analysis, imperfections, design
        self._layout, self._structure = analysis.layout, analysis.structure
        self._direct = self._layout.method == "direct"
        self._modes = _MODES_FOR_LENGTHS if lengths else 1
        self.runs: list[Run] = []
        self.bucklings: list[Buckling] = []
        self.margins: list[Margin] = []

    def solve(self, first: Run, limited: Mask) -> None:
        """`limited` marks the combinations that have a limit on deflection."""
        axial = first.least_axial()
        for column, combination in enumerate(first.combination):
            if limited[combination] and (run := self._service(first, column, axial[:, column])):
                run.gives_forces[:] = not self._structure.strength[combination]
                first.gives_forces[column] &= not run.gives_forces[0]
                first.gives_deflections[column] = False
                self.runs.append(run)
            if self._structure.strength[combination]:
                for run in self._strength(first, column, axial[:, column]):
                    run.gives_deflections[:] = not limited[combination]
                    first.gives_deflections[column] &= bool(limited[combination])
                    first.gives_forces[column] &= bool(run.crossings)
                    self.runs.append(run)

    def _service(self, first: Run, column: int, axial: Array) -> Run | None:
        """At full stiffness, and without notional loads."""
        loads = first.loads.take([column]).plus(self._laps(first, column)[:, None])
        return self._iterate(first, column, axial, first.slack, loads, 1.0, reduced=False)

    def _strength(self, first: Run, column: int, axial: Array) -> list[Run]:
        combination = int(first.combination[column])
        level = self._structure.code.force_level / self._structure.multiplier[combination]
        modes = buckling_modes(first.stiffness, axial, self._modes)
        self.bucklings.append(Buckling(combination, first.stiffness, axial, modes))
        margin = self._margin(combination, level, modes, REDUCED if self._direct else 1.0)
        if margin.ratio >= 1:
            return []
        patterns = self._patterns(first, column, axial, margin)
        labels = [words for words, _ in patterns for _ in range(2)] or [""]
        notional = np.array([sign * each for _, each in patterns for sign in (1, -1)] or [0 * margin.shape]).T
        loads = first.loads.take([column]).plus(notional + self._laps(first, column)[:, None])
        runs = []
        for slack, columns in self._by_slack(first, loads):
            run = self._iterate(first, column, axial, slack, loads.take(columns), level, self._direct)
            if run is None:
                return []
            run.labels = [labels[each] for each in columns]
            runs.append(run)
        return runs

    def _patterns(self, first: Run, column: int, axial: Array, margin: Margin) -> list[Pattern]:
        """The effective length method has its imperfections in K, and adds these only to gravity (7.2.2)."""
        imperfections, mesh = self._imperfections, self._layout.mesh
        applied = first.loads.nodal[:, column].copy()
        for crossing in first.crossings:
            down = -crossing.loads.nodal[~mesh.turns][self._layout.up :: 3].sum(axis=0)
            heaviest = crossing.worst(down[None]).weights[0]
            applied += crossing.route.factors[first.combination[column]] * crossing.loads.nodal @ heaviest
        if not self._direct:
            return list(imperfections.gravity(applied)) if imperfections.is_gravity_only(applied) else []
        members = np.minimum.reduceat(axial, mesh.first)
        return [
            *imperfections.gravity(applied),
            *imperfections.sway(first.stiffness, members, margin.level),
            *imperfections.plates(members, margin.shape),
        ]

    def _laps(self, first: Run, column: int) -> Array:
        if not self._layout.plate.any():
            return np.zeros(self._layout.mesh.size)
        high, low = (
            first.axial[:, column] + each[:, column]
            for each in (first.moving_axial.high, first.moving_axial.low)
        )
        return self._imperfections.laps(self._design, np.where(high > -low, high, low))

    def _by_slack(self, first: Run, loads: Loads) -> list[tuple[Mask, list[int]]]:
        """A notional load may be all that decides which diagonal pulls."""
        columns = list(range(loads.nodal.shape[1]))
        if first.crossings or not len(self._analysis.ties):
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
        combination, moving = int(first.combination[column]), first.moving_axial.low[member, column]
        full, acts = analysis.elastic(slack).rigidity, ~slack[member]
        for _ in range(_MOST_STEPS):
            softening = self._tau(level * axial) if reduced else np.ones(1)
            rigidity = full.times(REDUCED, softening) if reduced else full
            stiffness = analysis.stiffness(rigidity, level * axial * acts)
            if not stiffness.is_stable:
                break
            solution = stiffness.solve(loads)
            used, axial = axial, (solution.forces[:, 0].mean(axis=1) + moving) * acts
            if np.abs(axial - used).max() <= _SETTLED * np.abs(axial).max():
                if softening.min() < 1:
                    self._margin(combination, level, self._lowest(rigidity, axial))
                return analysis.run(
                    stiffness, slack, loads, solution, np.full(loads.nodal.shape[1], combination)
                )
        # Forces that never settle have found no equilibrium either.
        self._margin(combination, level, self._lowest(rigidity, axial * acts), at_most=_JUST_UNSTABLE * level)
        return None

    def _tau(self, axial: Array) -> Array:
        """τb = 4 p (1 - p) beyond p = α Pr / Pns = 0.5, AISC 360-16 (C2-2)."""
        properties = self._analysis.properties
        share = np.clip(-axial / properties.squash_load[properties.of_element], 0.5, 0.99)
        return np.where(self._layout.mesh.bends, 4 * share * (1 - share), 1.0)

    def _lowest(self, rigidity: Rigidity, axial: Array) -> Modes:
        return buckling_modes(self._analysis.stiffness(rigidity), axial, 1)

    def _margin(
        self,
        combination: int,
        level: float,
        modes: Modes,
        reduction: float = 1.0,
        at_most: float = LARGEST_FACTOR,
    ) -> Margin:
        found = len(modes.factors) > 0
        factor = min(reduction * modes.factors[0], at_most) if found else at_most
        shape = modes.shapes[:, 0] if found else np.zeros(self._layout.mesh.size)
        self.margins.append(Margin(combination, level, float(factor), shape))
        return self.margins[-1]
