"""The selection model of a plain truss as a Pyomo model: to read, to add to, or to hand to another solver."""

from typing import Any

import numpy as np

from sizer.errors import InputError
from sizer.evaluate import Judge
from sizer.model import Choice, Problem
from sizer.optimise.bound.determinate import ExactModel
from sizer.optimise.bound.equilibrium import add_equilibrium, load_states
from sizer.optimise.bound.ranges import ForceRanges, has_static_forces
from sizer.optimise.core.budget import Budget
from sizer.optimise.core.search import Search
from sizer.optimise.find.resize import resize
from sizer.optimise.forecast.checked import FullCheck
from sizer.optimise.selection.model import Selection


def selection_model(problem: Problem) -> Any:
    """`model.take["GROUP: SECTION"]` are the binaries, and `model.mass` is in kg.

    The model of a determinate truss is exact, with each vehicle where it governs a resized design. That of a
    redundant one asks for equilibrium alone, so its optimum is a lower bound.
    """
    full = FullCheck(Judge(problem))
    facts, structure = full.facts, full.structure
    if not facts.linear or problem.joints:
        raise InputError("Only a pin-jointed truss of first order, without joints, has one selection model.")
    space = full.tables
    if not space.offered.any(axis=1).all():
        name = structure.groups[space.offered.any(axis=1).argmin()].name
        raise InputError(f"groups.{name}: no candidate is usable. `sizer size` says why.")
    trial = resize(Search(space, Budget()))
    labels = [[_label(name, each) for each in own] for name, own in space.shop.choices.items()]
    if has_static_forces(facts):
        ranges = ForceRanges(trial)
        model = ExactModel(ranges, space.offered, labels)
        may_break = ranges.demands(space.offered)[1] > space.weakest(space.offered)
        model.add(trial.worst_rows(np.vstack([may_break, trial.ratios[space.members :] > 0])))
        selection = model.selection
    else:
        selection = Selection(space.price, space.shop, labels)
        add_equilibrium(selection, space, *load_states(trial, space.members))
    return selection.program.pyomo()[0]


def _label(group: str, choice: Choice) -> str:
    stitches = "" if choice.stitches is None else f", {choice.stitches} stitches"
    return f"{group}: {choice.section.name}{stitches}"
