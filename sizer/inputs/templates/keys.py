"""What may be written under `[template]`."""

from typing import Annotated, Literal

from pydantic import Field

from sizer.errors import InputError
from sizer.inputs.fields import (
    Count,
    Flag,
    KeyTable,
    Keyword,
    LineLoad,
    Listed,
    Name,
    PositiveLength,
    Pressure,
    Text,
    number,
    whole,
)

# The types that share a starter, with their titles.
BRIDGES = {
    "warren": "Warren truss",
    "warren-verticals": "Warren truss with verticals",
    "pratt": "Pratt truss",
    "howe": "Howe truss",
    "k": "K truss",
}
ROOFS = {"fink": "Fink roof truss", "howe-roof": "Howe roof truss"}
TYPES = (*BRIDGES, *ROOFS, "tied-arch", "grid", "tower")

Panels = Annotated[int, whole(1, 1000)]
Columns = Annotated[list[Annotated[int, whole(2)]], Listed, Field(min_length=1, max_length=2)]


class SurfaceLoad(KeyTable):
    """A load by length or by area, which goes to the nodes of a surface."""

    on: Text
    """The surface: deck, roof, left, right, top, bottom or face."""
    per_length: LineLoad | None = None
    """Force per length of the truss."""
    per_area: Pressure | None = None
    """Force per area. A plane truss carries a strip as wide as `spacing`."""
    direction: Annotated[Literal["down", "normal", "x", "y"], Keyword] | None = None
    """`normal` presses on the surface, and sucks if negative. Default: down, but normal on a tower's face."""
    projected: Flag = False
    """Measure the surface as seen along the load: on plan, for a load that acts down."""


class BracedEvery(KeyTable):
    top: Count = 1
    bottom: Count = 1


class TemplateTable(KeyTable):
    """A truss of a usual type, in place of nodes, members and supports."""

    type: Annotated[Literal[TYPES], Keyword]  # type: ignore[valid-type]
    panels: Panels
    """Along the span, or up a tower."""
    span: PositiveLength | None = None
    depth: PositiveLength | None = None
    """Between the chords' axes, where it is greatest."""
    pitch: Annotated[float, number(above=0, most=80)] | None = None
    """Of a roof, in degrees, instead of `depth`."""
    deck: Annotated[Literal["bottom", "top"], Keyword] = "bottom"
    """The chord that runs from support to support, in a parallel-chord truss."""
    spacing: PositiveLength | None = None
    """The width of deck or roof that one plane truss carries."""
    braced_every: BracedEvery | None = None
    """Each chord is held out of the plane at every so many nodes."""
    rib_depth: PositiveLength | None = None
    """Of a tied arch's trussed rib. Default: a quarter of `depth`."""
    width: PositiveLength | None = None
    """Of a grid along y (default: `span`), or of a tower's base."""
    panels_across: Panels | None = None
    """Of a grid along y. Default: modules as nearly square as can be."""
    columns: Columns | None = None
    """How many stand under a grid along x and along y. Default: it rests on its four edges."""
    height: PositiveLength | None = None
    top_width: PositiveLength | None = None
    """Of a tower. Default: `width`."""
    grouping: Annotated[Literal["role", "pair", "member", "zone"], Keyword] = "role"
    """Which members share a section."""
    zones: Count | None = None
    """About how many groups, with `grouping = "zone"`."""
    loads: dict[Name, Annotated[list[SurfaceLoad], Listed]] = Field(default_factory=dict)
    """By load case."""

    def length(self, key: str) -> float:
        """A length that this type cannot do without."""
        value: float | None = getattr(self, key)
        if value is None:
            raise InputError(f"template: type '{self.type}' needs `{key}`.")
        return value

    def need_panels(self, least: int, even: bool = False) -> None:
        if self.panels < least or (even and self.panels % 2):
            count = f"an even number, {least} or more" if even else f"{least} or more"
            raise InputError(f"template.panels: type '{self.type}' needs {count}, not {self.panels}.")
