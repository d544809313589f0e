"""Solve a program through Pyomo, with a solver of the user's choice.

Pyomo's reports cannot be taken as they come: it calls an answer optimal that is only within a gap, and gives its
cost as the bound. So every answer is checked against the program, and a bound is taken only with a reason.
"""

import logging
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from math import ceil, inf
from time import perf_counter
from typing import Any, NamedTuple

import numpy as np

from sizer.arrays import Array
from sizer.errors import InputError, listed
from sizer.messages import Message
from sizer.optimise.core.budget import Budget
from sizer.optimise.selection.program import Answer, Program

_TOLERANCE = 2e-5  # on rows and whole numbers: GLPK's is the loosest
_ROUND_OFF = 1e-7  # some solvers write only eight digits
_SECONDS = 2.0, 30.0  # the least and the most time that stands in for a limit on nodes
_PER_SECOND = 2e6  # nodes times coefficients


class _Options(NamedTuple):
    """What a solver calls them."""

    gap: str | None = None
    nodes: str | None = None


_OPTIONS = {
    "highs": _Options("mip_rel_gap", "mip_max_nodes"),
    "cbc": _Options("ratioGap", "maxNodes"),
    "glpk": _Options("mipgap"),
    "scip": _Options("limits/gap"),
    "gurobi": _Options("MIPGap"),
    "cplex": _Options("mip_tolerances_mipgap"),
    "xpress": _Options("miprelstop"),
}


@dataclass
class ForeignSolver:
    """Raises `InputError` unless Pyomo finds it, and it solves a small program in whole numbers."""

    name: str
    solved: int = 0
    _notes: dict[Message, None] = field(default_factory=dict)

    def __post_init__(self) -> None:
        if not (isinstance(self.name, str) and _is_available(self.name)):
            found = [name for name in _OPTIONS if _is_available(name)]
            raise InputError(f"solver: Pyomo cannot find {self.name!r}. Here it finds {listed(found)}.")
        known = (own for family, own in _OPTIONS.items() if family in self.name.lower().split("_"))
        self._options = next(known, _Options())
        trial = Program()
        whole = trial.add_columns("whole", np.array([3.0, 4.0]), upper=5.0, integer=True)
        trial.add_rows("enough", 1, [(0, whole, np.array([2.0, 3.0]))], lower=4.5)
        answer = self.solve(trial, Budget(), 1e-6, None, relax=False)
        if answer is None or abs(answer.cost - 7) > 1e-3:
            raise InputError(
                f"solver: {self.name!r} did not solve a small mixed-integer linear program. "
                "Name a solver of those, and see that its licence is in order."
            )
        self.solved, self._notes = 0, {}

    @property
    def warnings(self) -> list[Message]:
        """All that was not done as asked."""
        idle = Message("No selection model had to be solved, so {solver} was not called.", solver=self.name)
        return [*self._notes] if self.solved else [idle]

    def solve(
        self, program: Program, budget: Budget, gap: float, nodes: int | None, relax: bool
    ) -> Answer | None:
        """None where HiGHS must answer: this solver has failed, or says that there is no solution.

        That would be a proof, and some solvers say it when they only run out of time.
        """
        linear, names, seconds = relax or not program.integer.any(), self._options, budget.seconds_left
        wanted = {} if linear else {names.gap: gap, names.nodes: nodes}
        if nodes and not (linear or names.nodes):
            seconds = min(seconds, float(np.clip(nodes * program.size / _PER_SECOND, *_SECONDS)))
        self.solved, started = self.solved + 1, perf_counter()
        ending = self._run(program, linear, {k: v for k, v in wanted.items() if k and v is not None}, seconds)
        if not budget.seconds_left or perf_counter() - started >= 0.9 * seconds:
            if budget.seconds_left > 0.1 * seconds:
                self._note(_BY_THE_CLOCK)
            return self._stopped(program, ending) if ending and not linear else Answer(None, inf, -inf)
        if ending and ending.condition in ("infeasible", "infeasibleOrUnbounded"):
            return None
        if ending and not linear and ending.condition != "optimal" and ending.condition in _STOPPED:
            return self._stopped(program, ending)
        if not ending or ending.condition != "optimal" or ending.values is None:
            self._note(_FAILED)
            return None
        if linear:
            if not (answer := _with_duals(program, ending)):
                self._note(_NO_DUALS)
            return answer
        if not names.gap:
            self._note(_NO_GAP)
            return self._stopped(program, ending)
        cost = float(program.cost @ ending.values)
        return Answer(ending.values, cost, cost - (gap + _ROUND_OFF) * abs(cost))

    @staticmethod
    def _stopped(program: Program, ending: "_Ending") -> Answer:
        """A bound that is not well below the cost may be just its echo."""
        if ending.values is None:
            return Answer(None, inf, -inf)
        cost = float(program.cost @ ending.values)
        apart = ending.bound < cost - 1e-5 * abs(cost)
        return Answer(ending.values, cost, ending.bound - _ROUND_OFF * abs(cost) if apart else -inf)

    def _note(self, note: Message) -> None:
        self._notes[Message("Solver {solver}: {note}", solver=self.name, note=note)] = None

    def _run(
        self, program: Program, linear: bool, options: dict[str, float], seconds: float
    ) -> "_Ending | None":
        """None where the solver, or Pyomo's way to it, breaks down."""
        import pyomo.environ as pyo

        scale = program.cost_scale
        model, variables, constraints = program.pyomo(scale, relax=linear)
        limit = {} if seconds == inf else {"timelimit": ceil(seconds) if "glpk" in self.name else seconds}
        if linear:
            model.dual = pyo.Suffix(direction=pyo.Suffix.IMPORT)
        try:
            with _silence():
                results = pyo.SolverFactory(self.name).solve(
                    model, load_solutions=False, options=options, **limit
                )
                condition, values, duals = str(results.solver.termination_condition), None, None
                if len(results.solution) and condition in ("optimal", *_STOPPED):
                    results.solver.status = (
                        pyo.SolverStatus.ok
                    )  # or Pyomo would not load a stopped solver's answer
                    model.solutions.load_from(results)
                    values = program.checked([each.value for each in variables], linear, _TOLERANCE)
                if linear and len(model.dual):
                    duals = (
                        np.array([0.0 if row is None else model.dual.get(row, 0.0) for row in constraints])
                        / scale
                    )
                bound = results.problem.lower_bound
        except Exception:  # each solver's interface has errors of its own
            return None
        return _Ending(condition, values, bound / scale if isinstance(bound, int | float) else -inf, duals)


class _Ending(NamedTuple):
    condition: str
    values: Array | None  # only if they keep the program
    bound: float
    duals: Array | None


_STOPPED = (
    "feasible",
    "maxTimeLimit",
    "maxIterations",
    "maxEvaluations",
    "intermediateNonInteger",
    "userInterrupt",
    "resourceInterrupt",
    "other",
)
_FAILED = Message("it failed on a selection model, which HiGHS solved in its place.")
_NO_DUALS = Message("it gave no usable duals, so HiGHS solved those linear relaxations.")
_NO_GAP = Message("its gap cannot be set, so its word that an answer is optimal was not taken as a proof.")
_BY_THE_CLOCK = Message(
    "it has no limit on nodes, so a model was stopped by the clock. Another run may give another design."
)


def _with_duals(program: Program, ending: _Ending) -> Answer | None:
    """The bound is Lagrange's, which must meet the cost: so the duals are checked, their signs too."""
    if ending.duals is None or ending.values is None:
        return None
    cost, reduced = float(program.cost @ ending.values), program.cost - program.matrix.T @ ending.duals
    bound, nil = 0.0, 1e-6 * float(np.abs(program.cost).max(initial=0.0))
    lower, upper, least, most = program.limits
    for prices, low, high, at in (
        (reduced, lower, upper, ending.values),
        (ending.duals, least, most, program.matrix @ ending.values),
    ):
        side = np.where(prices > 0, low, high)
        if (np.isinf(side) & (np.abs(prices) > nil)).any():
            return None
        bound += float(prices @ np.where(np.isinf(side), at, side))
    if cost - bound > 1e-5 * abs(cost) + nil:
        return None
    return Answer(ending.values, cost, min(bound, cost), ending.duals, reduced)


def _is_available(name: str) -> bool:
    import pyomo.environ as pyo

    try:
        with _silence():
            return bool(name) and bool(pyo.SolverFactory(name).available(exception_flag=False))
    except Exception:
        return False


@contextmanager
def _silence() -> Iterator[Any]:
    """Pyomo logs to standard output, which `--json` keeps for the result."""
    from pyomo.common.log import LoggingIntercept

    with LoggingIntercept(module="pyomo", level=logging.WARNING) as log:
        yield log
