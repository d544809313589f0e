"""Many eigenproblems at once, against LAPACK's dense solver."""

import numpy as np
import pytest
from scipy import linalg, sparse

from sizer.analysis.cholesky import uncleared
from sizer.analysis.frame.lanczos import SMALLEST, largest_eigenvalues


@pytest.mark.parametrize(("size", "slopes"), [(2, 5), (9, 3), (40, 7), (40, 80), (120, 60)])
@pytest.mark.parametrize("count", [1, 3])
def test_each_case_gets_its_own_lowest_modes(size, slopes, count):
    """The cases differ in rank, so they end at different steps. One has a tie far stiffer than its struts."""
    rng = np.random.default_rng(size + slopes)
    turn = linalg.qr(rng.standard_normal((size, size)))[0]
    stiffness = turn * np.geomspace(1, 1e6, size) @ turn.T
    leans, weights = rng.standard_normal((slopes, size)), rng.uniform(-0.3, 1, (6, slopes))
    weights[0], weights[1, 1:], weights[1, 0], weights[2, 0] = 0, 0, 1, -1e3
    start = rng.standard_normal((size, count + 1))
    factor = linalg.cho_factor(stiffness)
    found = largest_eigenvalues(
        lambda loads: linalg.cho_solve(factor, loads), sparse.csr_array(leans), weights, start, 1e-10
    )
    for own, (values, loads) in zip(weights, found, strict=True):
        softening = leans.T * own @ leans
        exact = linalg.eigh(softening, stiffness, eigvals_only=True)[::-1][:count]
        real = values > SMALLEST
        assert values[real] == pytest.approx(exact[exact > SMALLEST], rel=1e-5)
        shapes = linalg.cho_solve(factor, loads[:, real])
        assert shapes.T @ softening @ shapes == pytest.approx(
            np.diag(values[real]), abs=1e-6 * abs(values[0])
        )


def test_states_are_cleared_together_and_the_others_come_in_order():
    asked = []

    def bears(states):
        asked.append(states)
        return not {5, 41} & set(states.tolist())

    assert list(uncleared(np.arange(64), bears)) == [5, 41]
    assert len(asked) <= 1 + 2 * 2 * 6
