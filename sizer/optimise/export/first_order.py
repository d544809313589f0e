"""The selection model of a pin-jointed truss, which every passing design keeps."""

import numpy as np

from sizer.optimise.bound.determinate import ExactModel
from sizer.optimise.bound.equilibrium import add_equilibrium, load_states
from sizer.optimise.bound.ranges import ForceRanges, has_static_forces
from sizer.optimise.core.budget import Budget
from sizer.optimise.core.search import Search
from sizer.optimise.export.written import Written, labels
from sizer.optimise.find.resize import resize
from sizer.optimise.forecast.checked import FullCheck
from sizer.optimise.forecast.tables import TableTrial
from sizer.optimise.selection.model import Selection

_LOWER_BOUND = "No passing design is better than its optimum, but that may fail `check`."


def first_order_model(full: FullCheck) -> Written:
    """Needs a `linear` truss without joints, and a usable choice in each group."""
    space = full.tables
    trial = resize(Search(space, Budget()))
    if not has_static_forces(full.facts):
        selection = Selection(space.price, space.shop, labels(full))
        add_equilibrium(selection, space, *load_states(trial, space.members))
        return Written(
            selection, "relaxation", f"A relaxation: it asks for equilibrium alone. {_LOWER_BOUND}"
        )
    ranges = ForceRanges(trial)
    model = ExactModel(ranges, space.offered, labels(full))
    may_break = ranges.demands(space.offered)[1] > space.weakest(space.offered)
    limited = np.isfinite(space.allowed) & ((trial.ratios[space.members :] > 0) | space.has_weight)
    model.add(trial.worst_rows(np.vstack([may_break, limited])))
    if not (left_out := _left_out(trial)):
        return Written(model.selection, "exact", "Exact: a design passes `check` if it keeps these rows.")
    doc = f"A relaxation: it is exact but for {', and '.join(left_out)}. {_LOWER_BOUND}"
    return Written(model.selection, "relaxation", doc)


def _left_out(trial: TableTrial) -> list[str]:
    space, structure = trial.space, trial.space.structure
    moving = np.isfinite(space.allowed[:, : len(structure.combinations)]).any(axis=0) & structure.has_vehicles
    left_out = {
        "the buckling and sway of the whole": structure.may_buckle,
        "other placings of the vehicles than those that deflect a resized design most": moving.any(),
        "sections that may not be both pulled and pushed": space.one_signed,
    }
    return [words for words, applies in left_out.items() if applies]
