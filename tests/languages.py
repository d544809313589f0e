"""Brings the .po files up to date: new templates are added untranslated, and dead ones dropped.

python -m tests.languages [NEW-CODE]
"""

import ast
import json
import re
import sys
from dataclasses import fields
from pathlib import Path
from typing import get_args

from babel.messages.pofile import read_po

import sizer
from sizer.connections.base_plate.records import BasePlateDesign
from sizer.connections.cleats.records import CleatDesign
from sizer.connections.end_plate.records import EndPlateDesign
from sizer.connections.gusset.records import BoltLayout
from sizer.connections.parts.records import WebBolts
from sizer.connections.splice.records import FlangePlate, WebPlates
from sizer.inputs.import_sentences import Doubt, Lost
from sizer.loads.data import shipped
from sizer.messages import Message
from sizer.report.languages.language import FOLDER

PACKAGE = Path(sizer.__file__).parent
# What takes templates, and their places among the arguments: functions by their modules, and methods of `Part`.
FUNCTIONS = {
    "sizer.messages.Message": [0],
    "sizer.codes.citation.said": [0],
    "sizer.codes.citation.cite": [1],
    "sizer.connections.gusset.end.at_least": [0, 4],
    "sizer.connections.gusset.notes._sentence": [0],
    "sizer.connections.parts.rule.so_that": [0, 1],
}
METHODS = {"warn": 0, "warn_of": 1}
# The records whose numbers `figures_of` gives to a report, under their fields' names.
LAYOUTS = (BasePlateDesign, BoltLayout, CleatDesign, EndPlateDesign, FlangePlate, WebBolts, WebPlates)
FIELD = re.compile(r"\{[^{}]*\}")
HEADER = 'msgid ""\nmsgstr "Content-Type: text/plain; charset=utf-8\\n"\n'


def template_arguments():
    """Each file, and an expression that it gives as a template."""
    for path in sorted(PACKAGE.rglob("*.py")):
        file = path.relative_to(PACKAGE).as_posix()
        nodes = list(ast.walk(ast.parse(path.read_text(encoding="utf-8"))))
        imports = (node for node in nodes if isinstance(node, ast.ImportFrom))
        homes = {each.name: node.module for node in imports for each in node.names}
        own = "sizer." + file.removesuffix(".py").replace("/", ".")
        for call in (node for node in nodes if isinstance(node, ast.Call)):
            match call.func:
                case ast.Name(name) if (full := f"{homes.get(name, own)}.{name}") in FUNCTIONS:
                    yield from ((file, call.args[place]) for place in FUNCTIONS[full])
                case ast.Attribute(_, name) if name in METHODS and file.startswith("inputs/"):
                    yield file, call.args[METHODS[name]]


def _in_data(value):
    if isinstance(value, Message):
        yield value.template
    elif isinstance(value, dict | list):
        for item in value.values() if isinstance(value, dict) else value:
            yield from _in_data(item)


def _is_number(annotation):
    return bool({annotation, *get_args(annotation)} & {int, float})


def templates():
    """Those of the source, the layouts, the importer and catalogs/loads that have words."""
    found = {node.value for _, node in template_arguments() if isinstance(node, ast.Constant)}
    found.update(each.name for record in LAYOUTS for each in fields(record) if _is_number(each.type))
    found.update(map(str, (*Doubt, *Lost)))
    found.update(_in_data([shipped(name) for name in ("combinations", "impact", "vehicles", "wind")]))
    return sorted((each for each in found if has_words(each)), key=lambda each: (each.casefold(), each))


def has_words(template):
    """`HL-93` and `{a}: {b}` have none. `{a}-{b}` is a name, whose order another language may turn."""
    return bool(re.search(r"[A-Za-z][a-z]|^[A-Z]{3,}$|#[-_]#", re.sub(FIELD, "#", template)))


def read(path):
    with path.open("rb") as file:
        return {entry.id: entry.string for entry in read_po(file) if entry.id}


def write(path, translations):
    """Two lines for each entry, however long."""
    quoted = [[json.dumps(text, ensure_ascii=False) for text in entry] for entry in translations.items()]
    entries = "".join(f"msgid {english}\nmsgstr {other}\n" for english, other in quoted)
    path.write_text(HEADER + entries, encoding="utf-8")


if __name__ == "__main__":
    wanted = templates()
    for path in sorted({*FOLDER.glob("*.po"), *(FOLDER / f"{code}.po" for code in sys.argv[1:])}):
        known = read(path) if path.exists() else {}
        write(path, {template: known.get(template, "") for template in wanted})
        print(f"{path.name}: {sum(not known.get(each) for each in wanted)} of {len(wanted)} to translate")
