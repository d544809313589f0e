"""The manual's examples run, and its links lead somewhere."""

import re
import shlex
import shutil
import subprocess
import sys
import tomllib

import pytest

import sizer
from tests.command import ROOT, run

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
BLOCK = re.compile(r"((?:(?!\n\n).)*)\n\n```(\w+)\n(.*?)```", re.DOTALL)
# The figures that a page quotes from its own commands.
QUOTED = {"studies.md": re.compile(r"(\d+,\d{3}) kg")}


def blocks(page):
    """Each fenced block's language and text, with the paragraph before it."""
    return [(kind, text, lead) for lead, kind, text in BLOCK.findall(page.read_text(encoding="utf-8"))]


@pytest.fixture
def clone(tmp_path):
    shutil.copytree(ROOT / "problems", tmp_path / "problems")
    return tmp_path


@pytest.mark.parametrize("name", ["tutorial.md", "studies.md", "python.md", "pyomo.md", "extending.md"])
def test_a_guide_runs_from_top_to_bottom(name, clone):
    page, printed = ROOT / "docs" / name, ""
    for kind, text, lead in blocks(page):
        if target := re.search(r"(Save this as|Add this to) `(.+?)`", lead):
            with (clone / target[2]).open("a", encoding="utf-8") as stream:
                stream.write("\n" + text if target[1] == "Add this to" else text)
        elif kind == "sh":
            for line in text.splitlines():
                done = run(*shlex.split(line)[1:], cwd=clone)
                assert done.returncode == 0, (line, done.stdout, done.stderr)
                printed += done.stdout
        elif kind == "python" and "import sizer" in text:
            done = subprocess.run([sys.executable, "-c", text], cwd=clone, capture_output=True, text=True)
            assert done.returncode == 0, done.stderr
    printed += " ".join(
        f"{float(n):,.0f}" for file in clone.glob("*.csv") for n in re.findall(r"\d+\.\d+", file.read_text())
    )
    for figure in QUOTED[name].findall(page.read_text(encoding="utf-8")) if name in QUOTED else ():
        assert figure in printed


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_whole_problems_load(page):
    for kind, text, _ in blocks(page):
        if kind == "toml" and text.startswith("format = 1") and not re.search(r"\.(csv|xlsx)\b", text):
            problem = sizer.load(tomllib.loads(text))
            assert problem.members or problem.joints


def test_the_readme_lists_every_page():
    index = PAGES[0].read_text(encoding="utf-8").partition("## Manual")[2]
    assert set(re.findall(r"\(docs/([\w-]+\.md)\)", index)) == {page.name for page in PAGES[1:]}


@pytest.mark.parametrize(
    "page", [*PAGES, ROOT / "catalogs" / "README.md"], ids=lambda page: page.relative_to(ROOT).as_posix()
)
def test_links(page):
    for target, anchor in re.findall(r"\]\((?!http)([^)#]*)#?([^)]*)\)", page.read_text(encoding="utf-8")):
        linked = page.parent / target if target else page
        assert linked.exists(), target
        if anchor:
            headings = re.findall(r"^#+ (.*)", linked.read_text(encoding="utf-8"), re.MULTILINE)
            assert anchor in {
                re.sub(r"[^\w -]", "", heading).lower().replace(" ", "-") for heading in headings
            }
