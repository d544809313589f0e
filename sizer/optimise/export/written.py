"""A selection model on its way to Pyomo, and the way back from that model's values to a design."""

from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Any, NamedTuple, Self

from sizer.errors import InputError
from sizer.evaluate import Judge
from sizer.model import Choice, Design, Problem
from sizer.optimise.core.candidates import Candidates
from sizer.optimise.forecast.checked import FullCheck
from sizer.optimise.joints.given import GivenJoints, without_given
from sizer.optimise.selection.model import Selection

_TOLERANCE = 1e-4


class Written(NamedTuple):
    selection: Selection
    kind: str  # exact, relaxation or approximation
    doc: str
    about: Design | None = None

    def pyomo(self, space: Candidates, given: GivenJoints) -> Any:
        import pyomo.environ as pyo

        model, names = self.selection.program.pyomo()[0], list(space.structure.group_index)
        offers = {
            label: (names[group], space.choices[int(group)][choice])
            for label, group, choice in zip(
                model.take, self.selection.group, self.selection.choice, strict=True
            )
        }
        by_group: dict[str, list[str]] = {name: [] for name in names}
        for label, (group, _) in offers.items():
            by_group[group].append(label)
        model.choices = pyo.Set(names, initialize=by_group)
        for figure in ("area", "depth", "width"):
            values = {label: float(getattr(choice.section, figure)) for label, (_, choice) in offers.items()}
            model.add_component(figure, pyo.Param(list(offers), initialize=values, within=pyo.Any))
        if not given.reasons:
            model.mass.expr += given.floor
        model.kind, model.doc = self.kind, self.doc
        model.origin = _Origin(space.structure.problem, offers, given, self.about)
        return model


@dataclass(frozen=True)
class _Origin:
    problem: Problem
    offers: Mapping[str, tuple[str, Choice]]  # by label: the group and its choice
    given: GivenJoints
    about: Design | None

    def __deepcopy__(self, _: object) -> Self:
        """So that a model can be cloned."""
        return self


def labels(space: Candidates) -> list[list[str]]:
    """[group, choice]: `GROUP: SECTION`, with whatever else tells a choice apart."""
    seen = Counter[str]()

    def label(group: str, choice: Choice) -> str:
        stitches = "" if choice.stitches is None else f", {choice.stitches} stitches"
        plate = "" if choice.end_plate is None else f", {choice.end_plate:g} mm plates"
        seen[text := f"{group}: {choice.section.name}{stitches}{plate}"] += 1
        return text if seen[text] == 1 else f"{text} ({seen[text]})"

    return [[label(name, each) for each in own] for name, own in space.shop.choices.items()]


def design_of(model: Any) -> Design:
    """The design that a solved model holds, with the best joints that are found for it. It is not yet checked."""
    if not isinstance(origin := getattr(model, "origin", None), _Origin):
        raise InputError("design_of: this takes a model that `selection_model` has made.")
    groups: dict[str, Choice] = {}
    for label, (group, choice) in origin.offers.items():
        if (share := model.take[label].value) is None:
            raise InputError(
                "design_of: the model holds no solution. Solve it, and see that the solver found one."
            )
        if min(abs(share), abs(share - 1)) > _TOLERANCE:
            raise InputError(
                f"design_of: take[{label!r}] is {share:.3g}, and a design needs 0 or 1. "
                "Use a solver for whole numbers, and let it reach an answer."
            )
        if share > 0.5:
            groups[group] = choice
    if broken := _broken(model):
        raise InputError(
            f"design_of: the model's values break {broken}. Solve it again, and see that the solver finds a solution."
        )
    taken = sum(model.take[label].value > 0.5 for label in origin.offers)
    if not taken == len(groups) == len(model.choices):
        raise InputError(
            "design_of: each group must take just one section, which `model.one_choice` sees to."
        )
    members = Design(groups)
    if origin.about and origin.about.groups == groups:
        members = replace(members, joints=origin.about.joints)
    elif origin.problem.joints:
        judge = Judge(without_given(origin.problem)).aiming
        members = FullCheck(judge).joints.fit(members, lambda: False).design
    return origin.given.added_to(members)


def _broken(model: Any) -> str | None:
    """A solver that finds nothing leaves the values of an earlier solution."""
    import pyomo.environ as pyo

    for row in model.component_data_objects(pyo.Constraint, active=True):
        if (value := pyo.value(row.body, exception=False)) is None:
            return str(row.name)
        room = _TOLERANCE * (1 + abs(value))
        if (row.has_lb() and value < row.lb - room) or (row.has_ub() and value > row.ub + room):
            return str(row.name)
    return None
