"""What fabricators ask for: few sections, limits on size, and sections that fit each other."""

from collections.abc import Iterator, Sequence
from math import inf

from sizer.errors import InputError
from sizer.inputs import limits
from sizer.inputs.part import Part
from sizer.inputs.schema.content import FileContent
from sizer.model import Fit, Problem, SizeLimit, Variety


def read_fabrication(top: Part, file: FileContent, problem: Problem) -> Iterator[Variety | SizeLimit | Fit]:
    def groups(names: Sequence[str] | None, place: str) -> tuple[str, ...]:
        found = tuple(problem.groups) if names is None else top.select(names, problem.groups, "group", place)
        if not found:
            raise InputError(f"{place}: it applies to no group.")
        return found

    for number, variety in enumerate(file.variety, 1):
        yield Variety(groups(variety.groups, f"variety[{number}].groups"), variety.max)
    for number, limit in enumerate(file.size_limits, 1):
        place = f"size_limits[{number}]"
        if limit.min is None and limit.max is None:
            raise InputError(f"{place}: give `min`, `max` or both.")
        limited = groups(limit.groups, f"{place}.groups")
        yield SizeLimit(limited, limit.dimension, *_range(limit.min, limit.max, place))
    for number, fit in enumerate(file.fits, 1):
        place = f"fits[{number}]"
        inners, outers = groups(fit.inner, f"{place}.inner"), groups(fit.outer, f"{place}.outer")
        limits.within(len(inners) * len(outers), limits.MEMBERS, "pairs of groups", place)
        least, most = _range(fit.min, fit.max, place)
        pairs = [
            (a, b) for a in inners for b in outers if (a, fit.inner_dimension) != (b, fit.outer_dimension)
        ]
        if not pairs:
            top.warn("{place} has no effect: it ties a dimension to itself.", place=place)
        for inner, outer in pairs:
            yield Fit(inner, fit.inner_dimension, outer, fit.outer_dimension, least, most)


def _range(least: float | None, most: float | None, place: str) -> tuple[float, float]:
    least, most = least or 0.0, inf if most is None else most
    if least > most:
        raise InputError(f"{place}: `min` is more than `max`.")
    return least, most
