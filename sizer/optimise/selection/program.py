"""A mixed-integer linear program in named blocks, and its way to HiGHS and to Pyomo."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from math import inf
from typing import Any, NamedTuple

import highspy
import numpy as np
from scipy import sparse

from sizer.arrays import Array, Indices, Mask, Numbers
from sizer.optimise.core.budget import Budget

# Rows are written in ratios. HiGHS may overstep one by this much: it then offers a design that the next
# analysis refuses, but never cuts off one that passes, so its bound stays valid.
FEASIBILITY = 1e-6
# HiGHS's tolerances on costs are absolute, so the dearest column is scaled to this.
_LARGEST_COST = 1e4
_NEGLIGIBLE = 1e-10
# Beyond this many coefficients one LP takes long enough to need interrupting.
_LARGE = 50_000

# Options for a model with dense rows whose best solution is nearly known: heuristics then only cost time.
PLAIN_BRANCHING = {
    "mip_heuristic_run_feasibility_jump": False,
    "mip_heuristic_run_rins": False,
    "mip_heuristic_run_rens": False,
    "mip_heuristic_run_root_reduced_cost": False,
    "mip_allow_restart": False,
    "mip_detect_symmetry": False,
    "mip_pscost_minreliable": 0,
    "mip_allow_cut_separation_at_nodes": False,
}

_OPTIONS = {
    "threads": 1,
    "mip_feasibility_tolerance": FEASIBILITY,
    "mip_abs_gap": 0.0,
    "small_matrix_value": 1e-12,
}
_Status = highspy.HighsModelStatus
# No program here is unbounded, as its columns with a cost are bounded below.
_NO_SOLUTION = (_Status.kInfeasible, _Status.kUnboundedOrInfeasible)


SparseRows = tuple[Array, Indices, Indices]  # each coefficient's value and column, and where each row starts


class _Columns(NamedTuple):
    name: str
    cost: Array
    lower: Array
    upper: Array
    integer: Mask
    labels: Sequence[str] | None


class _Rows(NamedTuple):
    name: str
    row: Indices
    column: Indices
    value: Array
    lower: Array
    upper: Array


@dataclass(frozen=True)
class Answer:
    """`values` is None where no solution was found; an infinite `bound` then proves that there is none."""

    values: Array | None
    cost: float
    bound: float
    duals: Array | None = None  # by row, of an LP
    reduced: Array | None = None  # by column, of an LP
    picks: Indices | None = None  # by group, of a selection model; of its LP, the largest share
    nodes: int = 0  # that were branched on


class Program:
    """Minimise the columns' cost within the bounds of columns and rows."""

    def __init__(self) -> None:
        self.width = 0
        self.height = 0
        self._columns: list[_Columns] = []
        self._rows: list[_Rows] = []

    def add_columns(
        self,
        name: str,
        cost: Array,
        lower: Numbers = 0.0,
        upper: Numbers = 1.0,
        integer: bool = False,
        labels: Sequence[str] | None = None,
    ) -> Indices:
        """Returns the new columns' numbers."""
        size = len(cost)
        limits = np.full(size, lower), np.full(size, upper)
        self._columns.append(_Columns(name, cost, *limits, np.full(size, integer), labels))
        self.width += size
        return np.arange(self.width - size, self.width)

    def add_rows(
        self,
        name: str,
        size: int,
        terms: Sequence[tuple[Any, Any, Any]],
        lower: Numbers = -inf,
        upper: Numbers = inf,
    ) -> Indices:
        """`size` rows from terms (row, column, value), whose three parts broadcast. Returns their numbers."""
        parts = [[part.ravel() for part in np.broadcast_arrays(*term)] for term in terms]
        row, column, value = (np.concatenate(like) for like in zip(*parts, strict=True))
        limits = np.full(size, lower), np.full(size, upper)
        self._rows.append(_Rows(name, row + self.height, column, value, *limits))
        self.height += size
        return np.arange(self.height - size, self.height)

    @property
    def cost(self) -> Array:
        return _joined(self._columns, "cost")

    @property
    def cost_scale(self) -> float:
        return _LARGEST_COST / (float(np.abs(self.cost).max(initial=0.0)) or 1.0)

    @property
    def integer(self) -> Mask:
        return _joined(self._columns, "integer")

    @property
    def limits(self) -> list[Array]:
        """The columns' lower and upper, then the rows'."""
        return [
            _joined(blocks, side) for blocks in (self._columns, self._rows) for side in ("lower", "upper")
        ]

    @property
    def size(self) -> int:
        """The number of coefficients."""
        return sum(len(rows.value) for rows in self._rows)

    @property
    def matrix(self) -> Any:
        row, column, value = (_joined(self._rows, part) for part in ("row", "column", "value"))
        matrix = sparse.csr_array((value.astype(float), (row, column)), shape=(self.height, self.width))
        matrix.eliminate_zeros()
        return matrix

    def _pass_to(self, solver: Any, cost: Array, integer: Mask, kept: Indices) -> None:
        matrix, limits = self.matrix, self.limits
        if len(kept) < self.width:
            matrix, cost, integer = matrix[:, kept], cost[kept], integer[kept]
            limits[:2] = limits[0][kept], limits[1][kept]
        rows = matrix.data, matrix.indices, matrix.indptr
        # HiGHS would drop a row that holds a NaN in silence, and go on to prove something else.
        finite = np.isfinite(matrix.data).all() and np.isfinite(cost).all()
        sound = finite and not any(np.isnan(each).any() for each in limits)
        if not (sound and pass_model(solver, cost, integer, limits, rows)):
            raise ArithmeticError("The selection model holds a number that is not finite, or is too large.")

    def solve(
        self,
        budget: Budget,
        *,
        gap: float = 1e-6,
        nodes: int | None = None,
        relax: bool = False,
        start: Array | None = None,
        options: dict[str, Any] | None = None,
        without: Indices | None = None,
    ) -> Answer:
        """Stop at the relative `gap`, after `nodes` nodes, or when time is up. `relax` solves the LP.

        `start` gives values of the first columns to begin from. It and `options` only speed HiGHS up.
        The columns `without` are held at 0, and only HiGHS may be asked that.
        """
        if not budget.seconds_left:
            return Answer(None, inf, -inf)
        if budget.solver and (answer := budget.solver.solve(self, budget, gap, nodes, relax)):
            return answer
        scale, integer, options = self.cost_scale, self.integer & (not relax), options or {}
        limits = {"mip_rel_gap": gap, "time_limit": budget.seconds_left}
        solver = silent_highs(_OPTIONS | limits | ({"mip_max_nodes": nodes} if nodes else {}) | options)
        kept = np.delete(np.arange(self.width), [] if without is None else without)
        self._pass_to(solver, self.cost * scale, integer, kept)
        if start is not None and not relax:
            start = start[kept[kept < len(start)]]
            solver.setSolution(len(start), np.arange(len(start), dtype=np.int32), start)
        _run(solver, budget)
        if solver.getModelStatus() in _NO_SOLUTION and "presolve" not in options:
            # Presolve is known to call a few sound models infeasible, and here that would count as a proof.
            solver.clearSolver()
            solver.setOptionValue("presolve", "off")
            _run(solver, budget)
        answer = _answer(solver, scale, linear=not integer.any())
        if without is None or answer.values is None:
            return answer
        values = np.zeros(self.width)
        values[kept] = answer.values
        return replace(answer, values=values)

    def checked(self, values: Sequence[float | None], relax: bool, tolerance: float) -> Array | None:
        """Another solver's values, if they keep the program. One that is missing counts as the nearest to 0."""
        lower, upper, least, most = self.limits
        found = np.array([0.0 if each is None else each for each in values])
        found = np.where([each is None for each in values], found.clip(lower, upper), found)
        rows, room = self.matrix @ found, tolerance * (1 + abs(self.matrix) @ np.abs(found))
        within = (lower - tolerance <= found) & (found <= upper + tolerance)
        whole = relax or (np.abs(found - found.round())[self.integer] <= tolerance).all()
        return (
            found
            if whole and within.all() and ((least - room <= rows) & (rows <= most + room)).all()
            else None
        )

    def pyomo(self, scale: float = 1.0, relax: bool = False) -> tuple[Any, list[Any], list[Any]]:
        """A Pyomo model with a variable or constraint for each named block; and those by column, and by row."""
        import pyomo.environ as pyo
        from pyomo.core.expr import LinearExpression

        model, variables, constraints = pyo.ConcreteModel("selection"), [], list[Any]()
        for block in self._columns:
            labels, whole = list(block.labels or range(len(block.cost))), block.integer.any() and not relax
            binary = whole and not block.lower.any() and (block.upper == 1).all()
            variable = pyo.Var(labels, domain=pyo.Binary if binary else pyo.Integers if whole else pyo.Reals)
            model.add_component(_unused(model, block.name), variable)
            for label, lower, upper in zip(labels, block.lower, block.upper, strict=True):
                variable[label].bounds = (_finite(lower), _finite(upper))
                variables.append(variable[label])

        def total(columns: Indices, values: Array) -> Any:
            own = [variables[column] for column in columns.tolist()]
            return LinearExpression(linear_coefs=values.tolist() or [0.0], linear_vars=own or variables[:1])

        model.mass = pyo.Objective(expr=total(np.arange(self.width), self.cost * scale))
        # Coefficients of round-off upset the scaling of CBC and GLPK, which then call wrong answers optimal.
        matrix = self.matrix
        matrix.data[np.abs(matrix.data) < _NEGLIGIBLE] = 0.0
        matrix.eliminate_zeros()
        for rows in self._rows:
            if model.component(rows.name) is None:
                model.add_component(rows.name, pyo.ConstraintList())
            for lower, upper in zip(rows.lower, rows.upper, strict=True):
                span = slice(*matrix.indptr[len(constraints) : len(constraints) + 2])
                body, sides = total(matrix.indices[span], matrix.data[span]), (_finite(lower), _finite(upper))
                row = body == sides[0] if lower == upper else (sides[0], body, sides[1])
                constraints.append(None if sides == (None, None) else model.component(rows.name).add(row))
        return model, variables, constraints


def silent_highs(options: Mapping[str, object]) -> Any:
    solver: Any = highspy.Highs()
    for option, setting in {"output_flag": False, **options}.items():
        solver.setOptionValue(option, setting)
    return solver


def pass_model(solver: Any, cost: Array, integer: Mask, limits: list[Array], rows: SparseRows) -> bool:
    """`limits` are the columns' lower and upper, then the rows'. Returns whether HiGHS took the model."""
    value, column, starts = rows
    sizes = len(cost), len(starts) - 1, len(value)
    form = int(highspy.MatrixFormat.kRowwise), int(highspy.ObjSense.kMinimize)
    matrix = starts.astype(np.int32), column.astype(np.int32), value
    status = solver.passModel(*sizes, *form, 0.0, cost, *limits, *matrix, integer.astype(np.int32))
    return bool(status != highspy.HighsStatus.kError)


def _run(solver: Any, budget: Budget) -> None:
    """Python handles Ctrl-C only while Python runs, which the callbacks see to."""

    def stop_if_late(event: Any) -> None:
        if not budget.seconds_left:
            event.interrupt()

    solver.cbMipInterrupt.subscribe(stop_if_late)
    if solver.getNumNz() > _LARGE:
        solver.cbSimplexInterrupt.subscribe(stop_if_late)
        solver.cbIpmInterrupt.subscribe(stop_if_late)
    solver.run()
    if solver.getModelStatus() == _Status.kNotset:
        # HiGHS refuses a thread count other than the one that it first ran with in this process.
        solver.setOptionValue("threads", 0)
        solver.run()


def _answer(solver: Any, scale: float, linear: bool) -> Answer:
    status, info = solver.getModelStatus(), solver.getInfo()
    if status in _NO_SOLUTION:
        return Answer(None, inf, inf)
    solution, cost = solver.getSolution(), info.objective_function_value / scale
    if linear:
        if status != _Status.kOptimal:
            return Answer(None, inf, -inf)
        duals, reduced = np.array(solution.row_dual) / scale, np.array(solution.col_dual) / scale
        return Answer(np.array(solution.col_value), cost, cost, duals, reduced)
    stopped = (_Status.kOptimal, _Status.kTimeLimit, _Status.kSolutionLimit, _Status.kInterrupt)
    bound = info.mip_dual_bound / scale if status in stopped and np.isfinite(info.mip_dual_bound) else -inf
    if info.primal_solution_status != highspy.SolutionStatus.kSolutionStatusFeasible:
        return Answer(None, inf, bound, nodes=info.mip_node_count)
    return Answer(np.array(solution.col_value), cost, min(bound, cost), nodes=info.mip_node_count)


def _joined(blocks: Sequence[Any], part: str) -> Any:
    return np.concatenate([getattr(block, part) for block in blocks])


def _finite(bound: float) -> float | None:
    return float(bound) if np.isfinite(bound) else None


def _unused(model: Any, name: str) -> str:
    count = sum(1 for _ in model.component_objects())
    return name if model.component(name) is None else f"{name}_{count}"
