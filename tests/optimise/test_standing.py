"""Determinate trusses that buckle as a whole: their rows and their proof, against the full check of every design."""

from itertools import product

import numpy as np
import pytest

import sizer
from sizer.evaluate import Judge
from sizer.optimise.bound.ranges import ForceRanges
from sizer.optimise.bound.standing import leaning
from sizer.optimise.bound.standing.known import KnownModes, breaks
from sizer.optimise.bound.standing.solver import solve_standing
from sizer.optimise.core.budget import Budget
from sizer.optimise.core.search import Search
from sizer.optimise.find.resize import resize
from sizer.optimise.forecast.checked import FullCheck
from sizer.optimise.forecast.tables import TableTrial
from sizer.optimise.plan import on_tables
from tests.collapse.structures import kind_of, structure
from tests.optimise.trusses import girder, limited

CODES = [("aisc360-16", "lrfd"), ("aisc360-16", "asd"), ("sni1729-2002", "lrfd"), ("aashto-2020", "lrfd")]


def shortlisted(source, random):
    """Four candidates a group: the lightest that its members alone need, and three from a little to far heavier."""
    search = Search(FullCheck(Judge(sizer.load(source))).tables, Budget())
    ratios = search.space.at_frozen_forces(resize(search))
    for name, choices, own in zip(
        search.space.structure.group_index, search.space.choices, ratios, strict=True
    ):
        strong = [choice.section.name for choice, ratio in zip(choices, own, strict=False) if ratio <= 1]
        places = np.cumsum([0, *random.integers(1, [3, 6, 12])]).clip(max=len(strong) - 1)
        source["groups"][name]["candidates"] = sorted({strong[place] for place in places})
    return source


def sparse_girder(seed):
    """Braced at few nodes, heavy enough for its weight to count; by chance lifted, limited, or under a cart."""
    random = np.random.default_rng(seed)

    def group_of(kind, number):
        return f"top{int(number in (1, 2))}" if kind == "top" else "bottom" if kind == "bottom" else "top0"

    family = ["jis:SHS", "jis:PIPE", "jis:WF"][seed % 7 % 3]
    source = girder(4, group_of, [family], depth=1.0, panel=3.0, load=random.uniform(15, 40))
    source["design"] = dict(zip(("code", "method"), CODES[seed % 4], strict=True))
    source["braced"] = ["U0", "U4", *[["U2"], ["L1", "L2", "L3"], []][seed % 3]]
    for case in source["loads"].values():
        case["nodal"] = {f"U{node[1:]}": load for node, load in case["nodal"].items()}
    source["loads"]["D"]["self_weight"] = random.choice([1.0, 3.0, 8.0]).item()
    if random.random() < 0.4:
        source["loads"]["W"] = {"nodal": {"U2": [0, random.uniform(40, 120)]}}
        source["combinations"]["UW"] = {"factors": {"D": 0.9, "W": 1.0}, "multiplier": 1.25}
    if seed % 5 == 1:
        source["vehicles"] = {"cart": {"axles": random.uniform(25, 60, 2).tolist(), "spacings": [1.3]}}
        source["loads"]["L"] = {"moving": {"vehicle": "cart", "path": "U0..U4", "impact": 0}}
    return shortlisted(limited(source, random.uniform(20, 40)) if random.random() < 0.3 else source, random)


def lattice_column(seed):
    """A slender cantilever; by chance in wind, or braced at every second node only."""
    random = np.random.default_rng(seed)
    panels, width, load = 6, random.uniform(0.3, 0.5), random.uniform(30, 70)

    def group_of(kind, number):
        return "lacing" if kind in ("post", "diagonal") else f"legs{2 * number // panels}"

    source = girder(panels, group_of, ["jis:SHS"], depth=width, panel=1.5)
    source["nodes"] = {name: place[::-1] for name, place in source["nodes"].items()}
    source["design"] = dict(zip(("code", "method"), CODES[seed % 4], strict=True))
    source["supports"] = {"L0": "pin", "U0": "pin"}
    for case, share in (("D", 0.5), ("L", 1)):
        source["loads"][case]["nodal"] = {f"{side}{panels}": [0, -share * load] for side in "LU"}
    source["loads"]["L"]["nodal"]["U3"] = [random.choice([0, 0.5]).item(), 0]
    if seed % 3 == 0:
        source["braced"] = [f"{side}{i}" for side in "LU" for i in range(0, panels + 1, 2)]
    return shortlisted(source, random)


def every_design(problem):
    """The space, all its designs, and which of them the judge passes."""
    space, judge = FullCheck(Judge(problem)), Judge(problem)
    designs = np.array(list(product(*(range(len(own)) for own in space.choices))))
    passes = [judge.assess(space.design(picks), details=False).passes for picks in designs]
    return space, designs, np.array(passes)


def cases(quick, all_of):
    slow = pytest.mark.slow
    return [
        pytest.param(make, seed, marks=() if (make, seed) in quick else slow)
        for make in (sparse_girder, lattice_column)
        for seed in range(all_of)
    ]


# Buckling of the whole governs each of these.
QUICK = [(sparse_girder, seed) for seed in (2, 16, 26)] + [(lattice_column, seed) for seed in (0, 1)]


@pytest.mark.parametrize(("make", "seed"), cases(QUICK, 30))
def test_no_row_rules_out_a_design_that_passes_and_the_proof_ends_at_the_optimum(make, seed):
    space, designs, passes = every_design(sizer.load(make(seed)))
    optimum = space.price_of(designs[passes]).min(initial=np.inf)

    def started():
        search = Search(space, Budget())
        search.keep_only(space.tables.offered)
        search.attempt(space.tables.offered.argmax(axis=1))
        return search

    proof = started()
    solve_standing(proof)
    assert (proof.price, proof.bound) == pytest.approx((optimum, optimum), rel=1e-4)

    # Without a best design the rows must hold for all, whatever they weigh.
    search = started()
    search.best = None
    known = KnownModes(search, ForceRanges(TableTrial(space.tables, designs[0])), Budget())
    for picks in designs[~passes][::2]:
        known.attempt(picks)
    assert not breaks(known.rows, designs[passes]).any()
    assert len(leaning._Leaning(known).sifted(designs[passes])) == np.count_nonzero(passes)


@pytest.mark.parametrize("seed", [81, 82, 24], ids=kind_of)
def test_a_truss_that_buckling_of_the_whole_governs_is_proven_among_a_whole_catalog(seed):
    result = sizer.size(structure(seed))
    members_alone = Search(FullCheck(Judge(result.problem)).tables, Budget())
    on_tables(FullCheck(Judge(result.problem)).facts)(members_alone)
    assert result.status == "optimal"
    assert result.assessment.mass > 1.02 * members_alone.price
