"""A calculation as a page. The template lays out the blocks, and all their text is escaped here."""

from base64 import b64encode
from functools import cache
from hashlib import sha256
from html import escape
from pathlib import Path

from jinja2 import Environment, FileSystemLoader, StrictUndefined, Template
from markupsafe import Markup

from sizer.messages import Message
from sizer.report.amounts import number, ratio
from sizer.report.calculation.blocks import Calculation
from sizer.report.calculation.text import FAIL, Marked, Ratio, Text
from sizer.report.drawing.canvas import Drawing
from sizer.report.languages import Language

_TEMPLATES = Path(__file__).parent / "templates"
_TAGS = {"strong": "b", "aside": "small", "terms note": "div"}  # any other style is a span's class
_LABELS = {
    "report": Message("Calculation report"),
    "check": Message("Check and clause"),
    "combination": Message("Combination"),
    "demand": Message("Demand"),
    "ratio": Message("Ratio"),
    "as_above": Message("position as above"),
}


def html_report(calculation: Calculation, language: Language) -> str:
    def cells(starts: list[str], row: list[Text]) -> Markup:
        """A row at once, as a list may have thousands."""
        said = [start + _inline(cell, language) for start, cell in zip(starts, row, strict=True)]
        return Markup("".join(said))

    style, script = (Markup((_TEMPLATES / f"report.{kind}").read_text("utf-8")) for kind in ("css", "js"))
    text = _template().render(
        calculation=calculation,
        language=language,
        say=lambda text: Markup(_inline(text, language)),
        cells=cells,
        labels=_LABELS,
        style=style,
        script=script,
        script_digest=b64encode(sha256(script.encode()).digest()).decode(),
    )
    # Half of a surrogate pair, which JSON can put in a name, has no UTF-8.
    return text.encode(errors="replace").decode()


def _inline(text: Text, language: Language) -> str:
    match text:
        case str():
            return escape(language.say(text))
        case Ratio() if text.fails:
            return _inline(Marked("fails", [ratio(text), " ", FAIL]), language)
        case Ratio():
            return ratio(text)
        case int():
            return str(text)
        case float() | None:
            return number(text)
        case Marked("check", str(name)):
            return escape(language.check(name))
        case Marked("key", str(name)):
            return escape(language.say(name).replace("_", " "))
        case Marked(style, inner, link):
            tag = "a" if link else _TAGS.get(style, "span")
            attribute = f'href="#{escape(link)}"' if link else f'class="{escape(style)}"'
            return f"<{tag} {attribute}>{_inline(inner, language)}</{tag}>"
        case Drawing():
            return text.svg(language.say)
    return "".join([_inline(part, language) for part in text])


@cache
def _template() -> Template:
    environment = Environment(
        loader=FileSystemLoader(_TEMPLATES),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        extensions=["jinja2.ext.do"],
    )
    environment.globals |= {"Ratio": Ratio, "zip": zip}
    return environment.get_template("report.html.j2")
