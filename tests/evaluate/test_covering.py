"""Rows of forces that are left out, against checking them all."""

import numpy as np
import pytest

from sizer.evaluate.members.covering import uncovered
from sizer.evaluate.structure.response import Bending


@pytest.mark.parametrize("seed", range(5))
def test_a_row_goes_only_where_one_that_stays_is_as_bad_in_every_figure(seed):
    rng, count = np.random.default_rng(seed), 600
    member, combination = rng.integers(0, 3, (2, count))
    forces = rng.integers(-4, 5, (6, count)) * 1e4
    cb, cm, multiplier = rng.choice([1, 1.3], count), rng.choice([0, 0.6, 1], count), np.array([1, 1.25, 1])
    kept = uncovered(Bending(member, combination, *forces, cb, cm, str), np.arange(count), multiplier)
    assert 0 < kept.sum() < count
    kinds = np.array([member, multiplier[combination], *(forces[:3] < 0)]).T
    figures = np.array([*np.abs(forces[:3]), 1 / cb, cm]).T
    for row in np.flatnonzero(~kept):
        rivals = kept & (kinds == kinds[row]).all(axis=1)
        assert (figures[rivals] >= figures[row]).all(axis=1).any()
        assert (np.abs(forces[3:, rivals]).max(axis=1) >= np.abs(forces[3:, row])).all()
