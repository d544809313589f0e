"""What is saved reads back as the same design."""

import tomllib

import pytest

import sizer
from sizer.errors import InputError
from sizer.inputs import load, save
from sizer.inputs.toml_text import dumps
from sizer.model import Choice, Design
from sizer.sections import general_section
from tests.inputs.examples import TRUSS, document, truss, write
from tests.inputs.test_parts import BRIDGE
from tests.inputs.test_tables import CLEAN, MODEL

TEMPLATE = """\
[template]
type = "pratt"
span = 12
depth = 1.5
panels = 4
grouping = "member"
loads.D = { on = "deck", per_length = 5 }
[groups."*"]
material = "BJ37"
candidates = "SHS 100x*"
"""


def saved(problem, path):
    """With each group's last candidate."""
    design = Design({name: Choice(group.candidates[-1]) for name, group in problem.groups.items()})
    save(problem, design, path)
    again = load(path)
    assert repr(sorted(again.design.groups.items())) == repr(sorted(design.groups.items()))
    assert (again.nodes, again.members, again.loads) == (problem.nodes, problem.members, problem.loads)
    assert all(
        repr(again.groups[name].candidates) == repr(group.candidates)
        for name, group in problem.groups.items()
    )
    return path.read_text(encoding="utf-8")


@pytest.mark.parametrize("suffix", [".toml", ".json"])
@pytest.mark.parametrize(
    "text",
    [TRUSS, BRIDGE, TEMPLATE, TRUSS.replace("[groups.", "[Groups.").replace("section =", "Section =")],
    ids=["plain", "parts", "template", "capitals"],
)
def test_from_files_and_dicts(tmp_path, text, suffix):
    assert saved(load(write(tmp_path, text)), tmp_path / f"a{suffix}")
    assert saved(load(tomllib.loads(text)), tmp_path / f"b{suffix}")
    assert saved(load(tmp_path / f"b{suffix}"), tmp_path / "c.toml")


def test_comments_stay_and_set_values_go_in(tmp_path):
    text = saved(load(write(tmp_path, TRUSS), {"span": "9.5", "depth": "250 cm"}), tmp_path / "out.toml")
    for kept in (
        "# A 3-4-5 roof.",
        "# between the walls",
        "# Both are sized.\n[groups.tie]",
        '["jis:L"]   # from stock',
    ):
        assert kept in text
    assert tomllib.loads(text)["parameters"] == {"span": 9.5, "depth": "250 cm"}


def test_a_new_section_stands_above_the_next_groups_comment(tmp_path):
    text = TRUSS.replace('section = "L 50x50x5"\n\n', "\n# Tubes.\n")
    assert '"\n\n# Tubes.\n[groups.rafters]' in saved(load(write(tmp_path, text)), tmp_path / "out.toml")


def test_tables_are_found_from_another_folder(tmp_path):
    (tmp_path / "out").mkdir()
    text = (
        MODEL.replace('"jis:L"', '"mill"').replace('"D.csv"', '[{ file = "D.csv" }]')
        + '[catalogs.mill]\nfile = "mill.csv"\n'
    )
    problem = load(write(tmp_path, text, mill="name,area,rx,ry\nS1,1200,30,20\n", **CLEAN))
    assert '"../nodes.csv"' in saved(problem, tmp_path / "out" / "p.toml")
    with pytest.raises(InputError, match="problem's tables"):
        save(problem, problem.design, tmp_path / "nodes.csv")


def test_many_groups(tmp_path):
    rows = "".join(f"m{i} = {{ length = 2, tension = {i + 1} }}  # row {i}\n" for i in range(700))
    text = saved(
        load(
            write(tmp_path, f'[groups."*"] # all\nmaterial = "A36"\ncandidates = "L 50x*"\n[members]\n{rows}')
        ),
        tmp_path / "out.toml",
    )
    assert rows in text and "# all" in text


def test_stitches_and_end_plates(tmp_path):
    plates = {"length": 60, "width": 40, "candidates": [3, 5]}
    problem = truss(**{"groups__*": {"end_plates": plates}}, groups__tie={"candidates": "2L 50x50x5"})
    design = Design(
        {
            name: Choice(group.candidates[0], 3 if name == "tie" else None, 5)
            for name, group in problem.groups.items()
        }
    )
    save(problem, design, tmp_path / "out.toml")
    assert [
        (choice.stitches, choice.end_plate) for choice in load(tmp_path / "out.toml").design.groups.values()
    ] == [(3, 5), (None, 5)]


def test_a_section_that_would_not_read_back_is_refused(tmp_path):
    with pytest.raises(InputError, match="read back"):
        save(truss(), Design({"tie": Choice(general_section("L 60x60x6", 10))}), tmp_path / "out.toml")
    assert not list(tmp_path.iterdir())


def test_any_name_is_written_as_text():
    given = document(
        title='a "b"\\\n\x7f π',
        **{"groups__x.y #=": {"section": "'", "end_plates": {}}},
        not_checked=["a", "b"],
    )
    assert tomllib.loads(dumps(given)) == given


def test_check_gives_the_mass_that_size_found(tmp_path):
    result = sizer.size(write(tmp_path, TRUSS))
    save(result.problem, result.design, tmp_path / "out.toml")
    again = sizer.check(tmp_path / "out.toml")
    assert (again["status"], again["mass"]) == ("pass", pytest.approx(result["mass"], rel=1e-12))
