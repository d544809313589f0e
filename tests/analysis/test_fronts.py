"""The multifrontal factor against dense LAPACK, on graphs that are easy and hard to cut."""

import numpy as np
import pytest
from scipy import sparse

from sizer.analysis import cholesky, dissection
from sizer.analysis.cholesky import SymmetricPattern


def lattice(side):
    at = np.arange(side * side).reshape(side, side)
    return np.array([np.append(at[1:], at[:, 1:]), np.append(at[:-1], at[:, :-1])])


RIM = np.arange(1, 300)
LINKS = {
    "lattice": lattice(18),
    "chain": np.array([RIM, RIM - 1]),
    "star": np.array([RIM, 0 * RIM]),
    "wheel": np.hstack([[RIM, 0 * RIM], [RIM, np.roll(RIM, 1)]]),
    "all joined": np.array(np.triu_indices(110, 1)),
    "islands and lone rows": np.hstack([lattice(12), lattice(11) + 200, [[400], [401]]]),
    "random": np.random.default_rng(0).permuted(np.tile(np.arange(300), (2, 2)), axis=1),
}


@pytest.fixture(autouse=True)
def always_fronts(monkeypatch):
    monkeypatch.setattr(cholesky, "WIDEST_BAND", 0)


@pytest.mark.parametrize("uncut", [2, 96])
@pytest.mark.parametrize("graph", LINKS)
def test_solutions_and_definiteness_agree_with_dense_algebra(graph, uncut, monkeypatch):
    monkeypatch.setattr(dissection, "_UNCUT", uncut)
    random, size = np.random.default_rng(1), LINKS[graph].max() + 1
    links = LINKS[graph][:, np.not_equal(*LINKS[graph])]
    values = random.normal(size=links.shape[1])
    dense = sparse.coo_array((values, links), shape=(size, size)).toarray()
    dense += dense.T
    least = np.linalg.eigvalsh(dense)[0]
    pattern = SymmetricPattern(size, *np.hstack([links, np.tile(np.arange(size), (2, 1))]))

    def shifted(by):
        return np.append(values, np.full(size, by - least))

    assert pattern.definite(shifted(-1e-9)) is None
    assert pattern.definite(shifted(1e-9)) is not None
    factor, matrix = pattern.factorise(shifted(1.0)), dense + (1 - least) * np.eye(size)
    for loads in (random.normal(size=(size, 3)), np.eye(size)[:, 5], np.zeros((size, 0))):
        kept = loads.copy()
        assert factor.solve(loads) == pytest.approx(np.linalg.solve(matrix, kept), abs=1e-11)
        assert (loads == kept).all()


def test_a_lattice_is_cut_no_wider_than_its_side():
    graph = sparse.csr_array((np.ones(2 * 60 * 59), lattice(60)), shape=(3600, 3600))
    found = dissection.dissect(graph + graph.T)
    assert sorted(found.order) == list(range(3600))
    assert found.sizes[found.parents[found.parents >= 0]].max() <= 60
