"""The templates, and all that they are given."""

import json
from base64 import b64encode
from functools import cache
from hashlib import sha256
from pathlib import Path
from typing import Any

from jinja2 import Environment, FileSystemLoader, StrictUndefined
from markupsafe import Markup

import sizer
from sizer.errors import some
from sizer.evaluate import Result
from sizer.evaluate.result.bill import bill_of_materials
from sizer.inputs import fingerprint
from sizer.model import PASS_LIMIT, Problem
from sizer.report.amounts import Amounts, number, ratio
from sizer.report.calculation.contents import Contents
from sizer.report.calculation.figures import Figures
from sizer.report.drawing.structure import BANDS
from sizer.report.languages.patterns import PatternLanguage as Language
from sizer.report.reactions import reactions
from sizer.report.verdicts import verdict

_TEMPLATES = Path(__file__).parent / "templates"
_MOST_INPUT = 200_000  # characters of the problem file
_MOST_ROWS = 600  # of the bill, the reactions and the combinations


def html_report(result: Result, lang: str = "en") -> str:
    found, language, amounts = result.assessment, Language(lang), Amounts(result.problem.units)
    contents, script = Contents(result), _asset("report.js")
    page = _environment().get_template("report.html.j2")
    text = page.render(
        result=result.to_dict(),
        problem=result.problem,
        found=found,
        sizing=result.sizing,
        nearest=found is not None and result.design is None,
        verdict=verdict(result),
        contents=contents,
        figures=Figures(found, contents, amounts, language) if found else None,
        bill=bill_of_materials(found) if found else [],
        reactions=reactions(result),
        inputs=_inputs(result.problem),
        amount=amounts,
        unit=amounts.unit,
        language=language,
        _=language.label,
        phrase=language.phrase,
        style=_asset("report.css"),
        script=script,
        script_digest=b64encode(sha256(script.encode()).digest()).decode(),
    )
    # Half of a surrogate pair, which JSON can put in a name, has no UTF-8.
    return text.encode(errors="replace").decode()


def _inputs(problem: Problem) -> dict[str, Any] | None:
    if (source := problem.source) is None:
        return None
    text = source.text or json.dumps(source.document, indent=1, ensure_ascii=False, default=str)
    return {
        "source": source,
        "name": Path(source.name).name,
        "text": text[:_MOST_INPUT],
        "left_out": len(text[_MOST_INPUT:].splitlines()),
        "fingerprint": fingerprint(problem)[:16],
    }


def _governing(checks: list[dict[str, Any]]) -> str:
    return max(checks, key=lambda check: check["ratio"])["name"] if checks else ""


@cache
def _asset(name: str) -> Markup:
    return Markup((_TEMPLATES / name).read_text(encoding="utf-8"))


@cache
def _environment() -> Environment:
    environment = Environment(
        loader=FileSystemLoader(_TEMPLATES),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.filters |= {"number": number, "ratio": ratio, "some": some, "governing": _governing}
    environment.tests["passing"] = lambda value: value <= PASS_LIMIT
    environment.globals |= {"version": sizer.__version__, "bands": BANDS, "most_rows": _MOST_ROWS}
    return environment
