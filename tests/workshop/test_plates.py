"""The plates' marks, and their DXF read back."""

import cmath
import io
import tomllib
from collections import Counter
from itertools import combinations

import ezdxf
import pytest
from ezdxf import bbox, recover
from pytest import approx
from shapely import Point, Polygon
from typer.testing import CliRunner

import sizer
from sizer.cli import app
from sizer.connections.report import JointReport
from sizer.evaluate.result.plates import marked_plates
from sizer.model import Piece
from sizer.model.prices import Pattern
from sizer.report.dxf import dxf
from sizer.report.languages import Language
from sizer.report.workshop.templates import plate_drawings
from tests.command import ROOT
from tests.joints.models import KSI
from tests.report.cases import triangle
from tests.studies import triangle as plain
from tests.workshop.papers import STORED, example, post, with_reports

TRAPEZIUM = ((0, 0), (300, 0), (200, 100), (0, 100))
RECTANGLE = ((0, 0), (300, 0), (300, 100), (0, 100))


def plate(outline, holes, angle=0.0, face=1, thickness=8.0):
    def moved(x, y):
        point = complex(face * x, y) * cmath.exp(1j * angle) + 17.3
        return point.real, point.imag

    pattern = Pattern(
        tuple(moved(*each) for each in outline)[::face], tuple((*moved(*each), 18) for each in holes)
    )
    mass = Polygon(outline).area * thickness * 7.85e-6
    return JointReport(
        "", 0, thickness, (Piece("plate", "", 2, 2 * mass, size=thickness, pattern=pattern),), (), count=3
    )


def test_marks():
    joints = {
        "first": plate(TRAPEZIUM, [(30, 30), (80, 30)], 0.4),
        "mirrored": plate(TRAPEZIUM, [(80, 30), (30, 30)], 2.0, -1),
        "drilled otherwise": plate(TRAPEZIUM, [(30, 30), (81, 30)], 1.0, -1),
        "thinner": plate(TRAPEZIUM, [(30, 30), (80, 30)], thickness=6.0),
        "square": plate(RECTANGLE, [(30, 20)]),
        "end for end": plate(RECTANGLE, [(270, 20)], 1.0),
    }
    found = marked_plates(with_reports(post("L 90x90x7"), **joints))
    assert [(each.mark, each.count, list(each.joints)) for each in found] == [
        ("P1", 12, ["square", "end for end"]),
        ("P2a", 12, ["first", "mirrored"]),
        ("P2b", 6, ["drilled otherwise"]),
        ("P3", 6, ["thinner"]),
    ]
    first, other = (each.pattern for each in found[1:3])
    assert first.outline == other.outline and set(first.outline) == set(TRAPEZIUM)
    assert other.holes == ((30, 30, 18), (81, 30, 18))


def drawn(result):
    templates, heading, _ = plate_drawings(result)
    return recover.read(io.BytesIO(dxf(list(templates.values()), heading, Language())))[0]


def plates_in(drawing):
    """Each outline with the holes in it, from its own lower left."""
    space = drawing.modelspace()
    assert (
        drawing.header["$INSUNITS"] == 4 and drawing.dxfversion >= "AC1015" and not drawing.audit().has_errors
    )
    kinds = {(each.dxf.layer, each.dxftype()) for each in space if each.dxf.layer != "MARK"}
    assert kinds <= {("CUT", "LWPOLYLINE"), ("HOLES", "CIRCLE")}
    lines, circles = space.query("*[layer=='CUT']"), space.query("*[layer=='HOLES']")
    outlines = [Polygon(each.get_points("xy")) for each in lines]
    assert all(each.closed for each in lines) and all(a.disjoint(b) for a, b in combinations(outlines, 2))
    found = []
    for outline in outlines:
        x, y = outline.bounds[:2]
        holes = [(*each.dxf.center.vec2, each.dxf.radius) for each in circles]
        inside = [(a - x, b - y, 2 * r) for a, b, r in holes if outline.contains(Point(a, b).buffer(r))]
        found.append((Polygon([(a - x, b - y) for a, b in outline.exterior.coords]), inside))
    assert sum(len(holes) for _, holes in found) == len(circles)
    return found


def flattened(rows):
    return [each for row in rows for each in row]


@pytest.mark.parametrize(
    ("design", "plies"),
    [
        (lambda: sizer.check(STORED), 1),
        (post, None),
        (lambda: example("end-plate"), 1),
        (lambda: example("base-plate"), 2),  # and each anchor's foot
        (lambda: example("splice"), None),
    ],
)
def test_the_drawing_gives_the_results_plates_and_holes(design, plies):
    result = design()
    plates, found = result["plates"], plates_in(drawn(result))
    for marked, (outline, holes) in zip(plates.values(), found, strict=True):
        assert flattened(outline.exterior.coords[:-1]) == approx(flattened(marked["outline"]), abs=1e-5)
        assert flattened(holes) == approx(flattened(marked["holes"]), abs=1e-5)
        assert outline.area * marked["thickness"] * 7.85e-6 == approx(marked["mass"], rel=1e-6)
    counted = Counter()
    for name, joint in result["connections"].items():
        counted.update({mark: joint["count"] * count for mark, count in joint["plates"].items()})
        items = result.assessment.connections[name].items
        mass = sum(count * plates[mark]["mass"] for mark, count in joint["plates"].items())
        assert mass == approx(sum(each.mass for each in items if each.kind == "plate"))
        holes = sum(count * len(plates[mark]["holes"]) for mark, count in joint["plates"].items())
        if "flange_lines" in joint:
            # One plate on each flange, and two on the web.
            assert holes == joint["bolts"] + 2 * joint["web_lines"] * joint["web_rows"]
        elif plies:
            assert holes == plies * joint["bolts"]
    assert all(plates[mark]["count"] == count for mark, count in counted.items())


def test_the_result_is_in_the_files_units_and_the_drawing_in_mm():
    problem = triangle(section="2L 50x50x5 gap 8", units=KSI, load=1)
    problem["nodes"] = {"A": [0, 0], "B": [80, 0], "C": [40, 30]}
    problem["groups"]["bars"]["stitches"] = 2
    result = sizer.check(problem)
    # A stitch plate is 60 long, and stands 10 proud of the legs on both sides.
    assert result.plates.loc["P1", ["description", "count"]].tolist() == ["stitch plate", 6]
    assert Polygon(result["plates"]["P1"]["outline"]).bounds == approx((0, 0, 70 / 25.4, 60 / 25.4))
    assert plates_in(drawn(result))[0][0].bounds == approx((0, 0, 70, 60))


def test_a_title_stays_text():
    problem = tomllib.loads(STORED.read_text(encoding="utf-8")) | {"title": "%%c 屋\n0\nEOF ^J \\U+0041"}
    texts = [each.dxf.text for each in drawn(sizer.check(problem)).modelspace().query("TEXT")]
    assert any(each.startswith("%%%%%%c ") and "?0?EOF ^ J " in each and "U+0041" in each for each in texts)


def command(*arguments):
    return CliRunner().invoke(app, list(map(str, arguments)), catch_exceptions=False)


def texts(path):
    return " ".join(each.dxf.text for each in ezdxf.readfile(path).modelspace().query("TEXT"))


@pytest.mark.parametrize("name", ["plates", "plates.dxf/"])
def test_a_folder_gets_a_file_for_each_mark(name, tmp_path):
    assert command("check", STORED, "--dxf", f"{tmp_path}/{name}", "--lang", "id").exit_code == 0
    plates = sizer.check(STORED)["plates"]
    files = {f"{mark}_t10_x{each['count']:g}.dxf": mark for mark, each in plates.items()}
    assert {each.name for each in (tmp_path / name).iterdir()} == files.keys()
    for file, mark in files.items():
        drawing = ezdxf.readfile(tmp_path / name / file)
        ((_, holes),) = plates_in(drawing)
        assert len(holes) == len(plates[mark]["holes"])
        assert bbox.extents(drawing.modelspace().query("LWPOLYLINE")).extmin == (0, 0, 0)
        assert f"{mark}: {plates[mark]['count']:g} buah" in texts(tmp_path / name / file)


def test_plates_of_another_design_are_named_and_left(tmp_path):
    stale, own = tmp_path / "P99a_t8_x2.dxf", tmp_path / "site.dxf"
    stale.write_text("old")
    own.write_text("old")
    said = command("check", STORED, "--dxf", tmp_path).output
    assert "NOT of this design" in said and stale.name in said and own.name not in said
    assert stale.read_text() == own.read_text() == "old"


def test_the_plates_of_a_failing_design_say_so(tmp_path):
    file = tmp_path / "weak.toml"
    file.write_text(STORED.read_text(encoding="utf-8").replace("-35", "-3500"), encoding="utf-8")
    done = command("check", file, "--dxf", tmp_path / "all.DXF")
    assert done.exit_code == 1 and "Do not cut" in done.output
    assert texts(tmp_path / "all.DXF").count("FAILS. Do not cut.") == len(sizer.check(file)["plates"])
    command("check", file, "--dxf", tmp_path / "each")
    assert {each.name[-10:] for each in (tmp_path / "each").iterdir()} == {"_FAILS.dxf"}


@pytest.mark.parametrize(("load", "status", "why"), [(100, 0, "no plates"), (1000, 1, "no design passes")])
def test_with_nothing_to_cut_nothing_is_written(load, status, why, tmp_path):
    old = tmp_path / "old.dxf"
    old.write_text("old")
    done = command("size", plain.write(tmp_path), "--set", f"load={load}", "--dxf", old)
    assert (done.exit_code, old.read_text()) == (status, "old")
    assert why in done.output and "earlier run" in done.output


@pytest.mark.parametrize(
    ("name", "why"),
    [
        ("none/a.dxf", "does not exist"),
        ("none/deeper/", "does not exist"),
        ("a.dwg", "written as .dxf"),
        ("notes.txt", "no folder"),
        ("notes.txt/", "no folder"),
        ("out", "two outputs"),
        ("n" * 300 + ".dxf", "cannot write here"),
    ],
)
def test_a_bad_path_is_refused_before_the_search(name, why, tmp_path, monkeypatch):
    (tmp_path / "notes.txt").touch()
    monkeypatch.setattr(sizer, "size", None, raising=False)
    with pytest.raises(sizer.InputError, match=why):
        command(
            "size", ROOT / "problems/splice.toml", "--save", tmp_path / "out", "--dxf", f"{tmp_path}/{name}"
        )
