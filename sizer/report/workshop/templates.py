"""What the drawings of a design's plates show and say. They are in mm, whatever the file's units."""

import re
from typing import NamedTuple

from sizer.errors import some
from sizer.evaluate import Result
from sizer.evaluate.result.plates import MarkedPlate, marked_plates
from sizer.evaluate.result.result import PASSING
from sizer.messages import Message
from sizer.model.prices import Pattern
from sizer.report.dxf import Template
from sizer.report.workshop.sheets import left_out

FILE_NAME = re.compile(r"P\d+[a-z]*_t[\d.]+_x[\d.]+(_FAILS)?\.dxf")


class PlateDrawings(NamedTuple):
    """`templates` are by the name of the file that each would have alone."""

    templates: dict[str, Template]
    heading: list[str]
    left_out: list[Message]


def plate_drawings(result: Result) -> PlateDrawings:
    plates, fails = marked_plates(result.assessment), result.status not in PASSING
    templates = {
        f"{each.mark}_t{each.thickness:g}_x{each.count:.10g}{'_FAILS' * fails}.dxf": _template(
            each, drawn, fails
        )
        for each in plates
        if (drawn := each.pattern)
    }
    missing = list(left_out(result))
    if undrawn := [each.mark for each in plates if not each.pattern]:
        missing.append(Message("Left out: the plates {marks}, which have no outline.", marks=some(undrawn)))
    scale = Message("Full size, in mm. A plate may be turned over.")
    return PlateDrawings(templates, [*filter(None, [result.problem.title]), scale, *missing], missing)


def _template(plate: MarkedPlate, pattern: Pattern, fails: bool) -> Template:
    length, width = (f"{round(each, 1):g}" for each in plate.size)
    title = Message("{mark}: cut {count:.10g}", mark=plate.mark, count=plate.count)
    size = f"PL {plate.thickness:g} x {length} x {width}, {plate.material}"
    caution = [Message("FAILS. Do not cut.")] * fails
    return Template(pattern, [title, size, some([*plate.joints, *plate.groups], 4), *caution])
