"""The tables of layouts and the floors, against real joints that are built and checked one at a time."""

import random
from itertools import product
from math import cos, inf, radians, sin
from types import SimpleNamespace

import numpy as np
import pytest

import sizer
from sizer.connections.gusset.joint import finished
from sizer.connections.gusset.offer import all_layouts
from sizer.connections.gusset.search import NodeSearch, wanted_in
from sizer.connections.gusset.splicing import least_price
from sizer.connections.gusset.verdict import worst_check
from sizer.connections.kind import Built, Floor, Misfit, Site
from sizer.evaluate import Judge
from sizer.evaluate.structure.batches import size_members
from sizer.model import PASS_LIMIT
from sizer.optimise.forecast.checked import FullCheck
from tests.joints.models import hub

SINGLE = [
    *("L 75x75x6", "L 100x100x10", "L 120x120x8", "2L 75x75x6 gap 10", "2L 100x100x10 gap 16"),
    *("T 150x200x12x12", "C 200x80x7.5x11", "C 150x75x6.5x10", "SHS 75x75x3.2", "SHS 100x100x4.5"),
    *("PIPE 89.1x4.2", "WF 200x200x8x12"),
]
PLATES = [10, 16, 22]
DOUBLE = [
    *("BOX 300x300x10x10", "BOX 350x300x12x16", "BOX 300x280x12x10", "WF 300x300x10x15", "WF 250x250x9x14"),
    "PI 350x550/100x12x16 gap 330",
]


def never():
    return False


class Star:
    """Bars at random angles from one node, each with a few sections to choose from, under fixed forces."""

    def __init__(self, seed):
        self.rng = rng = random.Random(seed)
        gussets, in_space = 1 + (seed % 3 == 2), seed % 8 == 7
        angles = sorted(
            {*rng.sample(range(30, 360, 35), rng.randint(1, 2)), *rng.choice([[0], [0, 180], [0, 172]])}
        )
        group = {angle: f"web{angle}" if angle % 180 else "chord" for angle in angles}
        joints = {
            "gussets": gussets,
            "plates": PLATES,
            "bolt_diameters": [16, 22],
            "weld_sizes": [5, 8],
            "fastener": rng.choice(["bolted", "bolted", "welded"]),
            "chord": rng.choice(["continuous", "spliced"]),
            "slip_critical": rng.choice([False, "reversal", True]),
        }
        if seed % 4 == 1:
            joints["groups"] = {"chord": {"fastener": "none"}}
        force, beyond = rng.uniform(30, 150) * gussets**2, [0] * in_space
        turned = {"rotation": 90} if gussets == 2 else {}
        document = {
            "format": 1,
            "design": {"code": rng.choice(["aisc360-16", "sni1729-2002", "aashto-2020"])},
            "materials": {"steel": {"fy": 250, "fu": 400}},
            "groups": {
                name: {"candidates": rng.sample([SINGLE, DOUBLE][gussets - 1], 3), **turned}
                for name in group.values()
            },
            "nodes": {"O": [0, 0, *beyond]}
            | {f"N{a}": [2 * cos(radians(a)), 2 * sin(radians(a)), *beyond] for a in angles},
            "supports": {f"N{a}": "pin" for a in angles} | ({"O": ["z"]} if in_space else {}),
            "members": {f"M{a}": {"nodes": ["O", f"N{a}"], "group": group[a]} for a in angles},
            "loads": {
                name: {"nodal": {"O": [rng.uniform(-force, force), rng.uniform(-force, force), *beyond]}}
                for name in "PQ"
            },
            "combinations": {"P": {"factors": {"P": 1}}, "Q": {"factors": {"Q": 1}}},
            "joints": joints,
        }
        if seed % 5 == 0 and document["design"]["code"] == "aisc360-16":
            document["design"]["fatigue_cycles"] = 2e6
            document["combinations"]["F"] = {"factors": {"P": 0.4}, "limit_state": "fatigue"}
        self.space = space = FullCheck(judge := Judge(sizer.load(document)))
        design = space.design(np.zeros(len(space.choices), dtype=int))
        self.forces = judge.joints.loads(judge.respond(design), size_members(judge.structure, design))
        self.kind = judge.joints.kind["O"]

    def designs(self, count):
        """The picks, the assembly and its loads."""
        every = list(product(*(range(len(each)) for each in self.space.choices)))
        for picks in map(np.array, self.rng.sample(every, min(count, len(every)))):
            design = self.space.design(picks)
            strengths = self.space.judge.joints.strengths(size_members(self.space.structure, design))
            try:
                assembly = self.kind.model.assembly(self.kind.nodes["O"], design.groups)
            except Misfit:
                continue
            yield picks, assembly, self.kind.loads(assembly, Site(design.groups, strengths, self.forces))

    def passing(self, assembly, loads):
        """The joint that the search finds, and on each plate some of the shortest layouts."""
        search = NodeSearch(self.kind.model.stock, assembly, loads)
        joints = [search.best(never).joint]
        for plate, _ in product(range(len(search.plates)), range(3)):
            prices = [each[plate] for each in search.prices]
            if all(np.isfinite(each).any() for each in prices):
                cheapest = (np.argsort(each)[: min(np.isfinite(each).sum(), 4)] for each in prices)
                joints.append(search._joint(plate, [int(self.rng.choice(rows)) for rows in cheapest]))
        return [each for each in joints if worst_check(each, loads)[1].ratio <= PASS_LIMIT]


def floor_of(floor, picks, plate):
    """With the least of any further terms."""
    sums = [
        sum(table[picks[group]] for group, table in zip(floor.groups, tables, strict=True))
        for tables in floor.terms().values()
    ]
    return sums[0][plate :: len(PLATES)].min() + sum(each.min() for each in sums[1:])


@pytest.mark.parametrize(
    "seed", [*range(16), *(pytest.param(n, marks=pytest.mark.slow) for n in range(16, 48))]
)
def test_no_joint_that_passes_is_below_its_floor(seed):
    star = Star(seed)
    fitter, offered = star.space.joints, star.space.offered
    real = [(picks, joint) for picks, *loaded in star.designs(6) for joint in star.passing(*loaded)]
    if not real:
        pytest.skip("no joint passes here")
    some = offered & (np.arange(offered.shape[1]) == 1)
    about = [
        None,
        *(
            SimpleNamespace(built={"O": Built(joint.design(), joint.mass, joint.price, joint)})
            for _, joint in real[:1]
        ),
    ]
    for near, refined in product(about, (offered & False, some, offered)):
        floor = fitter.floors(star.forces, offered, near, never)["O"]
        floor.refine(refined, never)
        priced = fitter.floored(star.space.price, {"O": floor})
        for picks, joint in real:
            plate = joint.node.joint.thicknesses.index(joint.thickness)
            assert floor_of(floor, picks, plate) <= joint.price * (1 + 1e-9)
            at = np.arange(len(picks)), picks
            assert max(floor.least, (priced[at] - star.space.price[at]).sum()) <= joint.price * (1 + 1e-9)


def test_the_floor_of_known_sections_is_most_of_their_joint():
    caught = []
    for star in map(Star, range(16)):
        for picks, *loaded in star.designs(2):
            own = np.arange(star.space.offered.shape[1]) == picks[:, None]
            floor = star.space.joints.floors(star.forces, own, None, never)["O"]
            floor.refine(own, never)
            caught += [floor.least / joint.price for joint in star.passing(*loaded)[:1]]
    assert len(caught) > 8
    assert np.median(caught) > 0.75


def price_of_end(joint, slot):
    """With its half of the covers. It has no price beside a section of another shape."""
    layout = joint.layouts[slot]
    covers = [piece.mass for cover, *size in joint.covered.get(slot, ()) for piece in cover.pieces(*size)]
    unmatched = inf if layout.end.has_covers and not covers else 0.0
    return layout.price(joint.thickness, joint.fillers[slot]) + sum(covers) + unmatched


@pytest.mark.parametrize("seed", range(0, 24, 2))
def test_a_table_of_many_sections_prices_and_passes_each_layout_as_it_is_built(seed):
    """It may pass more, as it takes the gusset at its most favourable, but not by the fasteners or the member."""
    star = Star(seed)
    cases = [each[1:] for each in star.designs(4)]
    for slot in range(len(star.kind.nodes["O"].slots)):
        wanted = [wanted_in(assembly, slot, loads.ends[slot]) for assembly, loads in cases]
        plates = star.kind.nodes["O"].joint.thicknesses
        for (assembly, loads), packed in zip(
            cases, star.kind.model.stock.options(wanted, plates), strict=True
        ):
            plate, own = star.rng.randrange(len(plates)), loads.ends[slot]
            prices, others = (
                packed.passing(own)[plate],
                [next(all_layouts(end)).take(0) for end in assembly.ends],
            )
            sets = list(all_layouts(assembly.ends[slot]))
            for layouts in star.rng.choices(sets, k=6):
                layout = layouts.take(star.rng.randrange(np.size(layouts.rows)))
                joint = finished(
                    assembly, (*others[:slot], layout, *others[slot + 1 :]), plates[plate], loads
                )
                if all(check.ratio <= PASS_LIMIT for check in joint.end_checks(slot, own)):
                    figures = packed.options.figures
                    row = (
                        (figures[0] == layout.diameter)
                        & (packed.options.lap == layout.lap)
                        & (figures[3] == layout.lines)
                    )
                    assert prices[row].min() <= price_of_end(joint, slot) * (1 + 1e-9)
            if prices.min(initial=inf) < inf:
                layout = packed.options.layout(int(prices.argmin()), packed.weld(plate, own))
                joint = finished(
                    assembly, (*others[:slot], layout, *others[slot + 1 :]), plates[plate], loads
                )
                covers = least_price(layout.end, layout.diameter, own.covers)
                assert layout.price(joint.thickness, joint.fillers[slot]) + covers == pytest.approx(
                    prices.min()
                )
                for action, strength, side in joint.own_strengths(slot) if not joint.fillers[slot] else ():
                    assert own.of(action, side).need <= strength.value * PASS_LIMIT


def test_ends_share_what_a_column_costs_beyond_the_best():
    """Alone, the first end would take 1 and the second 2. Together they take 6 in either column."""
    floor = Floor([0, 1], [np.array([[1.0, 4.0, inf], [3.0, 9.0, inf]]), np.array([[5.0, 2.0, 0.0]])])
    first, second = floor.shares()
    assert floor.least == 6
    assert (first + second).tolist() == [6, 8]


def test_a_hung_gusset_has_a_higher_floor_where_the_member_in_its_way_is_deep():
    """The flat is the lighter, and 400 deep. Beside it the brace is set back 170 mm more than beside the bar."""
    document = hub({0: ("", None), 180: ("", None), 90: ("", None)}, [0, -50])
    document["groups"] = {
        "chord": {"candidates": ["FLAT 400x6", "FLAT 60x60"]},
        "web90": {"candidates": ["2L 75x75x6 gap 10"]},
    }
    document["joints"] = {"plates": [10], "groups": {"chord": {"fastener": "none"}}}
    space = FullCheck(Judge(sizer.load(document)))
    fitter, found = space.joints, []
    floor = fitter.floors(fitter.least_loads(), space.offered, None, never)["O"]
    floor.refine(space.offered, never)
    for picks in np.array([[0, 0], [1, 0]]):
        found.append(
            sum(table[picks[group]] for group, table in zip(floor.groups, floor.tables, strict=True)).min()
        )
        assert found[-1] <= fitter.fit(space.design(picks), never).built["O"].price
    # The fan has the triangle from the work point to the far edge, which is 75 wide.
    assert found[0] - found[1] == pytest.approx(170 * 75 / 2 * 10 * 7.85e-6)


def test_the_floor_of_cleats_is_their_price_under_the_real_shear_and_less_under_none():
    document = {
        "format": 1,
        "braced": ["*"],
        "design": {"code": "aisc360-16"},
        "materials": {"steel": {"fy": 250, "fu": 400}},
        "groups": {"beam": {"candidates": ["WF 400x200x8x13", "WF 500x200x10x16"], "beam": True}},
        "nodes": {"A": [0, 0], "B": [3, 0]},
        "supports": {"A": "pin", "B": "roller"},
        "members": {"1": {"nodes": ["A", "B"], "group": "beam"}},
        "loads": {"P": {"span": {"groups": "beam", "load": [0, -130]}}},
        "cleats": {"ends": {"group": "beam", "bolt_diameters": [20]}},
    }
    space = FullCheck(Judge(sizer.load(document)))
    fitter, offered = space.joints, space.offered
    for choice in range(2):
        fitting, found = fitter.fit(space.design(np.array([choice])), never), []
        assert not fitting.failures
        for least in (fitter.least_loads(), fitter.least_loads(shear=fitting.loads.shear)):
            floor = fitter.floors(least, offered, None, never)["ends"]
            floor.refine(offered, never)
            found.append(floor.tables[0][choice, 0])
        assert 0 < found[0] < found[1] == pytest.approx(fitting.built["ends"].price)
