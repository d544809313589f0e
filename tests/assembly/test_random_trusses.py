"""Whatever `size` offers can be put together."""

import pytest

import sizer
from tests.assembly.inspection import faults_of
from tests.assembly.trusses import KINDS, truss
from tests.command import ROOT

QUICK = 1, 2, 12, 14, 15, 25, 41, 42
FAILING = {7: "no heel is found for a bolted tube at 12°: its lapped plate bends, even at 16 mm"}


def _case(seed):
    marks = [pytest.mark.slow] * (seed not in QUICK)
    marks += [pytest.mark.xfail(reason=FAILING[seed], strict=True)] if seed in FAILING else []
    return pytest.param(seed, marks=marks, id=f"{seed}-{KINDS[seed % len(KINDS)]}")


@pytest.mark.parametrize("seed", [_case(seed) for seed in range(3 * len(KINDS))])
def test_an_ordinary_truss_can_be_built(seed, tmp_path):
    sized = sizer.size(truss(seed))
    assert sized.status in ("optimal", "feasible"), sized.warnings
    sizer.save(sized, tmp_path / "saved.toml")
    saved = sizer.check(tmp_path / "saved.toml")
    assert (saved.status, saved.mass) == ("pass", pytest.approx(sized.mass))
    assert not saved.assessment.joints.breaks_shop_rules, saved.warnings

    joints = saved.assessment.connections
    bolts = [[each for each in joint.items if each.kind == "bolt"] for joint in joints.values()]
    assert len({each.description for own in bolts for each in own}) <= 1
    for joint in joints.values():
        assert (
            len({end.figures["slip_critical"] for end in joint.ends.values() if "diameter" in end.figures})
            <= 1
        )
    for name, image in _mirrored(saved):
        assert _parts(joints[name]) == _parts(joints[image]), (name, image)
        assert joints[name].mass == pytest.approx(joints[image].mass, rel=1e-3)
    assert faults_of(saved) == []


@pytest.mark.slow
def test_the_railway_truss_can_be_built():
    sized = sizer.size(ROOT / "problems" / "railway-truss.toml")
    assert sized.design is not None
    assert faults_of(sized) == []


def _mirrored(result):
    nodes = {name: result.problem.nodes[name] for name in result.assessment.at_nodes}
    span = max(x for x, _ in nodes.values())
    for name, (x, y) in nodes.items():
        yield name, min(nodes, key=lambda each: abs(nodes[each][0] + x - span) + abs(nodes[each][1] - y))


def _parts(joint):
    return sorted((each.description, each.count, each.grip) for each in joint.items)
