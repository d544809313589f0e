"""What keeps the package easy to find one's way in."""

import ast
import re
from collections import Counter
from graphlib import TopologicalSorter
from pathlib import Path

import sizer
from sizer.sections.families.registry import FAMILIES

ROOT = Path(sizer.__file__).parent
SOURCES = {
    ".".join(path.relative_to(ROOT.parent).with_suffix("").parts).removesuffix(".__init__"): path
    for path in ROOT.rglob("*.py")
}
TREES = {name: ast.parse(path.read_text(encoding="utf-8")) for name, path in SOURCES.items()}


def imported(tree):
    for node in ast.walk(tree):
        if isinstance(node, ast.ImportFrom) and node.module in TREES:
            for each in node.names:
                yield name if (name := f"{node.module}.{each.name}") in TREES else node.module


def test_no_imports_run_in_a_circle():
    """The top package only hands out names, and loads them when they are asked for."""
    graph = {name: set(imported(tree)) for name, tree in TREES.items() if name != "sizer"}
    assert set(TopologicalSorter(graph).static_order()) >= graph.keys()


def test_no_public_class_name_stands_twice():
    names = Counter(
        node.name for tree in TREES.values() for node in tree.body if isinstance(node, ast.ClassDef)
    )
    assert [name for name, count in names.items() if count > 1 and not name.startswith("_")] == []


def test_no_subpackage_keeps_logic_in_its_init():
    def only_names(node):
        is_all = isinstance(node, ast.Assign) and node.targets[0].id == "__all__"
        return is_all or isinstance(node, ast.ImportFrom | ast.Expr)

    inits = (name for name, path in SOURCES.items() if path.name == "__init__.py" and name != "sizer")
    assert [name for name in inits if not all(map(only_names, TREES[name].body))] == []


def test_the_optimiser_names_no_route_kind_of_joint_or_family():
    families = "|".join(f'(?<!TypeVar\\()"{family}"' for family in FAMILIES)
    words = re.compile(
        rf"is_plain_truss|gusset|cleat|splice|base.plate|\blone|\.family\b|{families}", re.IGNORECASE
    )
    found = {
        name: words.findall(path.read_text(encoding="utf-8"))
        for name, path in SOURCES.items()
        if name.startswith("sizer.optimise")
    }
    assert {name: each for name, each in found.items() if each} == {}
