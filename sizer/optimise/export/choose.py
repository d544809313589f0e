"""Which selection model a problem gets."""

from typing import Any

from sizer.errors import InputError
from sizer.evaluate import Judge
from sizer.model import Design, Problem
from sizer.optimise.bound.ranges import has_static_forces
from sizer.optimise.core.budget import Budget
from sizer.optimise.core.search import Search
from sizer.optimise.driver import size
from sizer.optimise.export.about import model_about
from sizer.optimise.export.first_order import first_order_model
from sizer.optimise.forecast.checked import FullCheck
from sizer.optimise.forecast.tables import TableSearch
from sizer.optimise.joints.given import solve_given, without_given
from sizer.optimise.plan import on_tables


def selection_model(problem: Problem, design: Design | None = None, *, bounding: bool = True) -> Any:
    """`model.take["GROUP: SECTION"]` are the binaries, and `model.kind` says how true the model is.

    `model.mass` is the problem's objective: kg, or else its cost or its carbon.

    A truss without joints gets its model of first order, whose optimum is a lower bound. Unless `bounding`, it does
    so only where that optimum passes. Any other model is about `design`, or about the design that `size` finds.
    """
    if not problem.members:
        raise InputError("selection_model: the problem has no members, so there are no sections to select.")
    full = FullCheck(Judge(without_given(problem)).aiming)
    is_truss = design is None and full.facts.linear and not full.joints.count
    if not (usable := (full.tables if is_truss else full).offered.any(axis=1)).all():
        name = full.structure.groups[usable.argmin()].name
        raise InputError(f"groups.{name}: no candidate is usable. `sizer size` says why.")
    if is_truss and (bounding or _settled_at_first_order(full)):
        written = first_order_model(full)
    else:
        written = model_about(full, design or size(problem).assessment.design)
    return written.pyomo(full, solve_given(Judge(problem).aiming, lambda: False))


def _settled_at_first_order(full: FullCheck) -> bool:
    if not has_static_forces(full.facts):
        return False
    search: TableSearch = Search(full.tables, Budget())
    on_tables(full.facts)(search)
    return not search.best or full.analyse(search.best.picks, Budget()).passes
