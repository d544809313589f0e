"""The plates from which a built-up section is welded."""

from typing import NamedTuple

from sizer.messages import Message
from sizer.sections.section import Section


class Strip(NamedTuple):
    """`number` like plates, each as long as the member."""

    name: str
    number: int
    width: float
    thickness: float


def strips(s: Section) -> tuple[Strip, ...]:
    """None for a rolled section. Their areas sum to that of the shape."""
    if not s.welded:
        return ()
    flange, web, cover = Message("flange"), Message("web"), Message("cover")
    match s.family:
        case "I":
            bottom = s.dims["b_bottom"], s.dims["tf_bottom"]
            between = Strip(web, 1, s.h - s.tf - bottom[1], s.tw)
            if bottom == (s.b, s.tf):
                return Strip(flange, 2, s.b, s.tf), between
            return (
                Strip(Message("top flange"), 1, s.b, s.tf),
                Strip(Message("bottom flange"), 1, *bottom),
                between,
            )
        case "T":
            return Strip(flange, 1, s.b, s.tf), Strip(Message("stem"), 1, s.h - s.tf, s.tw)
        case "BOX":
            return Strip(web, 2, s.h, s.tw), Strip(cover, 2, s.gap, s.tf)
        case "PI":
            feet = Strip(Message("foot"), 2, s.dims["c"], s.tf)
            return Strip(cover, 1, s.b, s.tf), Strip(web, 2, s.h - 2 * s.tf, s.tw), feet
    return ()
