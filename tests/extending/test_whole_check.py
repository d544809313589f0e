"""A check of the whole is one function in `evaluate/limits`. A truss keeps its stages and its bound."""

import pytest

import sizer
from sizer.evaluate.limits.whole import CHECKS_OF_THE_WHOLE
from sizer.model import Check
from tests.benchmarks.common import BEST_KNOWN, path_of
from tests.optimise.trusses import TUBES, by_kind, girder, judged_optimum


@pytest.fixture
def limit_movement():
    def add(most):
        def movement(structure, design, response):
            yield Check("movement", "toy", "", float(-response.displacement_low.min()), most, "length")

        CHECKS_OF_THE_WHOLE.append(movement)

    before = list(CHECKS_OF_THE_WHOLE)
    yield add
    CHECKS_OF_THE_WHOLE[:] = before


def test_a_check_that_passes_changes_nothing(limit_movement):
    usual = sizer.size(path_of("ten-bar-case2"))
    limit_movement(1e6)
    result = sizer.size(path_of("ten-bar-case2"))
    assert result.mass == pytest.approx(float(BEST_KNOWN["ten-bar-case2"]["mass"]), abs=1e-3)
    assert (result.lower_bound, result["statistics"]["analyses"]) == (
        usual.lower_bound,
        usual["statistics"]["analyses"],
    )
    assert "movement" in [check.name for check in result.assessment.limits]


@pytest.mark.parametrize("enumerate_too", [True, False])
def test_a_check_that_governs_is_met_at_the_least_mass(limit_movement, enumerate_too, monkeypatch):
    problem = sizer.load(girder(3, by_kind, TUBES[1:5], crossed=True))
    usual = sizer.size(problem)
    limit_movement(0.7 * float(-usual.assessment.response.displacement_low.min()))
    if not enumerate_too:
        monkeypatch.setattr("sizer.optimise.bound.enumeration._CHECK_EFFORT", 0.0)
    result, least = sizer.size(problem), judged_optimum(problem)
    assert usual.mass < least <= result.mass * (1 + 1e-9) <= 1.03 * least
    assert usual.lower_bound * (1 - 1e-9) <= result.lower_bound <= least * (1 + 1e-9)
    assert (result.status == "optimal") == enumerate_too
