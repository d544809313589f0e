"""The short, commented file that `sizer new` writes for each type."""

from pathlib import Path
from string import Template

from sizer.inputs.fields import keyword
from sizer.inputs.templates.keys import TYPES

_BRIDGES = {
    "warren": "Warren truss",
    "warren-verticals": "Warren truss with verticals",
    "pratt": "Pratt truss",
    "howe": "Howe truss",
    "k": "K truss",
}
_ROOFS = {"fink": "Fink roof truss", "howe-roof": "Howe roof truss"}


def starter(name: str) -> str:
    """A problem file of this type, which sizes as it stands."""
    kind = keyword(name, TYPES)
    stem = "bridge" if kind in _BRIDGES else "roof" if kind in _ROOFS else kind
    text = (Path(__file__).parent / "starters" / f"{stem}.toml.in").read_text(encoding="utf-8")
    return Template(text).substitute(type=kind, title=(_BRIDGES | _ROOFS).get(kind, ""))
