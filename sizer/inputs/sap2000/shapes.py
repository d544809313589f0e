"""A frame section as one of ours: a catalog's row, a shape of its dimensions, or its figures alone."""

from collections.abc import Iterator
from contextlib import suppress
from math import isclose

from sizer.errors import InputError
from sizer.inputs.sap2000.records import SapRecord
from sizer.sections import Section, find_section

_SAME_SIZE = 0.02
_SAME_PROFILE = 0.12  # on the area, which fillets and rounded corners change by up to a tenth
_FAMILIES = {
    "iwideflange": ("WF", "I"),
    "channel": ("C",),
    "doublechannel": ("2C",),
    "tee": ("T",),
    "angle": ("L",),
    "doubleangle": ("2L",),
    "boxtube": ("SHS", "RHS", "BOX"),
    "pipe": ("PIPE",),
    "circle": ("ROD",),
    "rectangular": ("FLAT",),
}


def find_shape(row: SapRecord) -> tuple[Section, bool] | None:
    """The section, and whether it is a quarter turn from ours. A name counts only if the figures agree."""
    shape = row.word("Shape", "general")
    if shape not in _FAMILIES:
        return None
    depth, area = row.number("t3", "section", 0.0), row.number("Area", "area", 0.0)
    width = row.number("t2", "section", 0.0) if shape not in ("pipe", "circle") else depth
    is_named = row.yes("FromFile") or not row.has("t3")
    names = [row.text("SectInFile", row.text("SectionName"))] if is_named else []
    for designation in (*names, *_designations(row, shape, depth, width)):
        with suppress(InputError):
            section = find_section(designation)
            differs = area and not isclose(section.area, area, rel_tol=_SAME_PROFILE)
            if differs or section.family not in _FAMILIES[shape]:
                continue
            for turned, sizes in ((False, (depth, width)), (True, (width, depth))):
                ours = (section.depth, section.width)
                if all(not b or isclose(a, b, rel_tol=_SAME_SIZE) for a, b in zip(ours, sizes, strict=True)):
                    return section, turned
    return None


def _designations(row: SapRecord, shape: str, h: float, b: float) -> Iterator[str]:
    """The catalog's profile of these dimensions, and then the sharp-cornered shape that SAP2000 takes."""
    tw, tf, gap, root = (row.number(name, "section", 0.0) for name in ("tw", "tf", "dis", "FilletRadius"))
    part = (b - gap) / 2

    def size(*numbers: float) -> str:
        return "x".join(f"{round(number, 3):.10g}" for number in numbers)

    match shape:
        case "iwideflange":
            bottom = row.number("t2b", "section", 0.0) or b, row.number("tfb", "section", 0.0) or tf
            if size(*bottom) != size(b, tf):
                yield f"I {size(h, b)}/{size(bottom[0], tw, tf)}/{size(bottom[1])}"
                return
            yield f"WF {size(h, b, tw, tf)}" + (f" r {size(root)}" if root else "")
            yield f"I {size(h, b, tw, tf)}"
        case "channel" | "tee":
            yield f"{shape[0].upper()} {size(h, b, tw, tf)}"
        case "doublechannel":
            yield f"2C {size(h, part, tw, tf)} gap {size(gap)}"
        case "angle" if size(tw) == size(tf):
            yield f"L {size(max(h, b), min(h, b), tw)}"
        case "doubleangle" if size(tw) == size(tf):
            short_legs = " slbb" if h < part * (1 - _SAME_SIZE) else ""
            yield f"2L {size(max(h, part), min(h, part), tw)} gap {size(gap)}{short_legs}"
        case "boxtube":
            if size(tw) == size(tf):
                tube = f"{'SHS' if size(h) == size(b) else 'RHS'} {size(max(h, b), min(h, b), tw)}"
                yield from (tube, f"{tube} sharp")
            yield f"BOX {size(h, b, tw, tf)}"
        case "pipe":
            yield f"PIPE {size(h, tw)}"
        case "circle":
            yield f"ROD {size(h)}"
        case "rectangular":
            yield f"FLAT {size(max(h, b), min(h, b))}"
