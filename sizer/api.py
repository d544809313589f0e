"""The functions that a script calls. Each takes a loaded problem, a path or a dict."""

from collections.abc import Callable, Mapping
from dataclasses import replace
from os import PathLike
from pathlib import Path
from typing import Any

from sizer import evaluate, inputs
from sizer.codes import DesignCode
from sizer.errors import InputError
from sizer.evaluate import Result
from sizer.model import Design, Problem

Source = Problem | str | PathLike[str] | Mapping[str, Any]


def load(
    source: Source, parameters: Mapping[str, Any] | None = None, *, code: DesignCode | None = None
) -> Problem:
    """Read a problem. `parameters` override the file's, and `code` is a design code of your own."""
    if isinstance(source, Problem):
        problem = inputs.vary(source, parameters) if parameters else source
    else:
        problem = inputs.load(source, parameters)
    return problem if code is None else replace(problem, settings=replace(problem.settings, code=code))


def check(problem: Source, design: Design | None = None) -> Result:
    """Analyse and check the design in the problem, or the `design` of an earlier result."""
    if design is not None and not isinstance(design, Design):
        raise InputError(
            "check: `design` takes a result's `design`. Other sections go in the problem's groups."
        )
    return evaluate.check(load(problem), design)


def size(
    problem: Source,
    *,
    time_limit: float | None = None,
    prove: bool = False,
    progress: Callable[[Any], None] | None = None,
    solver: str | None = None,
) -> Result:
    """Find the lightest design that passes. `prove` spends the rest of the time on the lower bound.

    `solver` names a MILP solver that Pyomo can find, for the selection models.
    """
    from sizer import optimise

    return optimise.size(load(problem), time_limit=time_limit, prove=prove, progress=progress, solver=solver)


def selection_model(problem: Source, design: Design | None = None) -> Any:
    """The choice of sections as a Pyomo model, to add to and to solve. `model.doc` says how true it is.

    Where no linear model settles the problem, it is an approximation about `design`, or about a sized one.
    """
    from sizer import optimise

    if design is not None and not isinstance(design, Design):
        raise InputError("selection_model: `design` takes a result's `design`, or that of `design_of`.")
    return optimise.selection_model(load(problem), design, bounding=False)


def save(result: Result, path: str | PathLike[str]) -> None:
    """Write the problem with the result's design as today's."""
    if result.design is None:
        raise InputError(f"{path}: there is no design to save, as the result is {result.status}.")
    inputs.save(result.problem, result.design, Path(path))
