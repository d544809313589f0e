"""What every reader of bolted joints asks of the design code."""

from sizer.codes import Bolt, find_code
from sizer.codes.bolts import find_grade
from sizer.errors import InputError
from sizer.model import Problem


def require_rules(problem: Problem, grade: str | None, surface: str | None, place: str) -> None:
    code = find_code(problem.settings.code, problem.settings.method)
    if code.joints is None:
        raise InputError(
            f"{place}: {code.title} has no rules for bolts and plates. Choose another design code."
        )
    try:
        if grade is not None:
            find_grade(grade)
        if surface is not None:
            code.joints.slip(Bolt(20.0), 1, surface)
    except InputError as error:
        raise error.at(place) from None
