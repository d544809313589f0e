"""Problems from a template, in m and kN."""

import sizer

PARALLEL = ("warren", "warren-verticals", "pratt", "howe", "k")
ROOFS = ("fink", "howe-roof")
STEEL = {"*": {"material": "BJ37", "section": "SHS 100x100x4"}}


def document(kind, panels=6, template=(), **tables):
    shape = {"height": 12, "width": 4, "top_width": 2} if kind == "tower" else {"span": 24, "depth": 3}
    on = "top" if kind == "tower" else "roof" if kind in (*ROOFS, "grid") else "deck"
    size = "per_area" if kind in ("grid", "tower") else "per_length"
    keys = {"type": kind, "panels": panels, **shape, "loads": {"L": {"on": on, size: 10}}, **dict(template)}
    keys = {key: value for key, value in keys.items() if value is not None}
    return {"format": 1, "template": keys, "groups": STEEL, **tables}


def problem(*arguments, **tables):
    return sizer.load(document(*arguments, **tables))


def forces(*arguments, **tables):
    return sizer.check(problem(*arguments, **tables))["load_cases"]["L"]["forces"]


def total(model, case="L"):
    """The sum of a case's nodal loads, in kN."""
    return [sum(parts) / 1000 for parts in zip(*model.loads[case].nodal.values(), strict=True)]
