"""The short, commented file that `sizer new` writes for each type."""

from pathlib import Path
from string import Template

from sizer.inputs.fields import keyword
from sizer.inputs.templates.keys import BRIDGES, ROOFS, TYPES


def starter(name: str) -> str:
    """A problem file of this type, which sizes as it stands."""
    kind = keyword(name, TYPES)
    stem = "bridge" if kind in BRIDGES else "roof" if kind in ROOFS else kind
    text = (Path(__file__).parent / "starters" / f"{stem}.toml.in").read_text(encoding="utf-8")
    return Template(text).substitute(type=kind, title=(BRIDGES | ROOFS).get(kind, ""))
