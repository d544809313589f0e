"""A language is one .po file. To bring those files up to date: python -m tests.languages"""

import ast
import json
import pickle
import re
import subprocess
import sys
from collections import Counter
from pathlib import Path

import pytest

import sizer
from sizer.codes import CODE_NAMES
from sizer.codes.symbols import QUANTITIES
from sizer.report.languages import language, languages
from tests import languages as po
from tests.frames import build as frames
from tests.joints.models import THREE, bar, built_post, king_post
from tests.report.cases import Page, html_report, offered, triangle

PROBLEMS = Path(__file__).parents[2] / "problems"
TEMPLATES = po.templates()
# What stays in every language: symbols of formulas, keys of the file, and names of rules and of the program.
SYMBOLS = {*QUANTITIES, "Abrg", "rows", "area", "traffic", "aashto", "steel", "sizer"}


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    """With a made-up language, which has a § for each word. Any word that is left had no message."""
    folder = tmp_path_factory.mktemp("languages")
    erased = {
        each: re.sub(r"(\{[^{}]*\})|[^\W\d]+", lambda found: found[1] or "§", each) for each in TEMPLATES
    }
    po.write(folder / "xx.po", erased)
    return folder


def unmarked(result):
    """The words of the page in that language, but for the user's names and texts."""
    problem, source = result.problem, result.problem.source
    names = (problem.groups, problem.members, problem.nodes, problem.loads, problem.joints, source.parameters)
    own = [problem.title, *source.document.get("not_checked", ()), *source.tables, source.name]
    own += [name for each in names for name in each] + [each.name for each in problem.combinations]
    own += [group.material.name for group in problem.groups.values()] + list(
        source.document.get("materials", ())
    )
    text = Page(html_report(result, "xx")).text
    assert "§" in text
    # Keys, subscripts as in R,inner, and the digest.
    text = re.sub(r"`[^`]*`|\b[a-z_]+(\.[\w/-]+|\[\d+\])+|\b[PR],[a-z]+|\b[0-9a-f]{64}\b", " ", text)
    for each in sorted(filter(None, map(str, own)), key=len, reverse=True):
        text = re.sub(rf"(?<![A-Za-z]){re.escape(each)}(?![A-Za-z])", " ", text)
    words = re.findall(r"\b[A-Za-z][a-z]{3,}\b|\b(?:a[nst]|and|by|for|i[fn]|not?|o[fnr]|the|to)\b", text)
    return set(words) - SYMBOLS


def portal(**design):
    nodes = {"A": [0, 0], "B": [0, 5000], "C": [8000, 5000], "D": [8000, 0]}
    loads = {
        "D": {"self_weight": True, "nodal": {"B": [2e4, -4e5]}, "span": {"members": "BC", "load": [0, -20]}}
    }
    limits = {"members": "BC", "length_over": 360}
    members, supports = {"AB": {}, "BC": {}, "DC": {}}, {"A": "pin", "D": "pin"}
    return frames.problem(nodes, supports, members, loads, design=design, deflection_limits=limits)


def bridge(vehicle, named):
    template = {"type": "warren", "span": 24, "depth": 3, "panels": 4, "braced_every": {"top": 3}}
    wind = {"nodal": {"T2": [5, 0]}}
    return {
        "design": {"combinations": named},
        "template": template,
        "groups": {"*": {"material": "BJ37", "section": "WF 200x200x8x12", "fatigue_category": "B"}},
        "loads": {
            "DC": {"self_weight": True},
            "W": wind,
            "LL": {"moving": {"vehicle": vehicle, "path": "deck"}},
        },
        "deflection_limits": {"max": "30 mm"},
        "size_limits": {"dimension": "depth", "max": 150},
    }


def given(code):
    sections = (
        "WF 200x100x5.5x8",
        "L 50x50x5",
        "2L 60x60x6",
        "SHS 100x100x3.2",
        "PIPE 114.3x4.5",
        "T 100x100x5.5x8",
    )
    forces = {"length": 3, "tension": 50, "compression": 40, "moment_x": 1, "moment_y": 0.2, "shear": 3}
    steel = {"grade": "BJ37", "allowable_tension": 160, "allowable_compression": 100}
    return {
        "design": {"code": code},
        "materials": {"M": steel if code == "allowable-stress" else "BJ37"},
        "groups": {f"G{number}": {"section": section} for number, section in enumerate(sections)},
        "members": {f"G{number}": forces for number in range(len(sections))},
    }


LONE = [PROBLEMS / f"{name}.toml" for name in ("base-plate", "cleats", "end-plate", "splice")]
CHECKED = {
    "failing truss": triangle(load=900, not_checked=["Wind on the sheeting."]),
    "spliced chord": built_post("spliced"),
    "welded tube": bar("SHS 60x60x3.2", -30, {**THREE, "weld": 4, "length": 80}),
    "sway frame": portal(),
    "direct analysis": portal(stability="direct", failure_load=True),
    "road bridge": bridge("hl93", "aashto-2020"),
    "railway bridge": bridge("rm1921", "sni1725"),
    **{code: given(code) for code in CODE_NAMES},
    **{path.stem: path for path in LONE},
}
SIZED = {
    "truss": offered(["jis:L common"]),
    "jointed truss": king_post(["2L 60x60x6 gap 10", "2L 75x75x6 gap 10"]),
    "no section": offered(["L 30x30x3"]),
    "no joint": king_post(["2L 30x30x3 gap 10"], load=10),
    "cleats": LONE[1],
}


@pytest.mark.parametrize(
    ("run", "problem"),
    [
        *(pytest.param(sizer.check, each, id=f"check {name}") for name, each in CHECKED.items()),
        *(pytest.param(sizer.size, each, id=f"size {name}") for name, each in SIZED.items()),
    ],
)
def test_a_new_language_says_every_word_of_a_report(run, problem, folder, monkeypatch):
    monkeypatch.setattr(language, "FOLDER", folder)
    assert languages() == ["en", "xx"]
    assert unmarked(run(problem)) == set()


@pytest.mark.parametrize("code", languages()[1:])
def test_a_language_has_no_gap_and_no_dead_entry(code):
    translations = po.read(language.FOLDER / f"{code}.po")
    assert [english for english, other in translations.items() if not other] == [], __doc__
    assert translations.keys() ^ set(TEMPLATES) == set(), __doc__


@pytest.mark.parametrize("code", languages()[1:])
def test_a_translation_keeps_every_field_and_number(code):
    for english, other in po.read(language.FOLDER / f"{code}.po").items():
        for kept in (po.FIELD, r"[{}]", r"\d+"):
            assert Counter(re.findall(kept, other)) == Counter(re.findall(kept, english)), english


def test_every_template_is_a_literal():
    """But where a caller's template is handed on, messages are joined, or data and fields give the words."""
    built = Counter(file for file, node in po.template_arguments() if not isinstance(node, ast.Constant))
    assert built == {
        "messages.py": 2,
        "codes/citation.py": 2,
        "inputs/import_sentences.py": 1,
        "inputs/part.py": 2,
        "loads/data.py": 1,
        "connections/report.py": 1,
        "connections/gusset/end.py": 2,
        "connections/gusset/notes.py": 1,
        "connections/parts/rule.py": 2,
    }


def test_what_leaves_the_program_is_plain_english():
    result = sizer.check(built_post())
    assert type(result.warnings[0]) is type(result["not_checked"][0]) is str
    tables = [frame.to_dict() for frame in (result.groups, result.members, result.connections, result.checks)]
    for values in (result.to_dict(), result, tables):
        assert b"sizer.messages" not in pickle.dumps(values)
    assert result.to_dict() == json.loads(json.dumps(dict(result)))


def test_english_does_without_babel():
    script = (
        "import sys; from sizer.report.languages import Language; Language(); print('babel' in sys.modules)"
    )
    done = subprocess.run([sys.executable, "-c", script], cwd=PROBLEMS.parent, capture_output=True, text=True)
    assert done.stdout.strip() == "False"
