"""One analysis of the roof grid, by sizer and by OpenSeesPy."""

from time import process_time

import numpy as np

import sizer
from sizer.analysis import Truss
from sizer.evaluate import Judge
from sizer.optimise.forecast.checked import FullCheck
from tests.benchmarks.common import table
from tests.benchmarks.roof_grid import roof_grid

SOLVERS = (("BandSPD", "RCM"), ("ProfileSPD", "RCM"), ("UmfPack", "RCM"), ("SparseSYM", "Plain"))


def compare(across, along):
    try:
        import openseespy.opensees as ops
    except (ImportError, RuntimeError) as error:
        print(f"\nOpenSeesPy is left out: {error}")
        return
    space = FullCheck(Judge(sizer.load(roof_grid(across, along, 200)))).tables
    structure, linear = space.structure, space.linear
    picks = np.random.default_rng(0).integers(
        space.price.shape[1] // 3, space.price.shape[1], len(space.price)
    )
    stiffness = space.stiffness[np.arange(space.members), picks[space.group_of]]
    held, springs = np.ones(structure.coordinates.size, dtype=bool), np.zeros(structure.coordinates.size)
    held[linear.truss.free], springs[linear.truss.free] = False, linear.truss.springs
    model = structure.coordinates, structure.ends, held.reshape(-1, 3), springs.reshape(-1, 3)
    loads = linear.basis[:, :1]

    def ours():
        started = process_time()
        truss = Truss(*model)
        built = process_time()
        forces = truss.solve(stiffness, loads).forces[:, 0]
        return process_time() - built, built - started, forces

    def rows():
        solving, building, forces = min((ours() for _ in range(3)), key=lambda each: each[0])
        yield ["sizer", f"{building:.3f}", f"{solving:.3f}", "", ""]
        for solver in SOLVERS:
            runs = (_opensees(ops, *model, stiffness, loads.reshape(-1, 3), solver) for _ in range(3))
            seconds, setup, theirs = min(runs, key=lambda each: each[0])
            difference = np.abs(theirs - forces).max() / np.abs(forces).max()
            yield [
                f"OpenSeesPy, {solver[0]}",
                f"{setup:.3f}",
                f"{seconds:.3f}",
                f"{seconds / solving:.1f}",
                f"{difference:.0e}",
            ]

    header = ["Program", "Building, CPU s", "Analysis, CPU s", "Times ours", "Difference in force"]
    table(f"One analysis of {space.members:,} bars, the best of 3", header, rows())


def _opensees(ops, coordinates, ends, held, springs, stiffness, loads, solver):
    started = process_time()
    ops.wipe()
    ops.model("basic", "-ndm", 3, "-ndf", 3)
    for node, place in enumerate(coordinates.tolist(), 1):
        ops.node(node, *place)
        if held[node - 1].any():
            ops.fix(node, *held[node - 1].astype(int).tolist())
    ops.uniaxialMaterial("Elastic", 1, 1.0)
    rigidity = stiffness * np.linalg.norm(np.diff(coordinates[ends], axis=1)[:, 0], axis=1)
    for bar, (pair, own) in enumerate(zip((ends + 1).tolist(), rigidity.tolist(), strict=True), 1):
        ops.element("Truss", bar, *pair, own, 1)
    for tag, (node, axis) in enumerate(np.argwhere(springs).tolist(), len(ends) + len(coordinates) + 1):
        ops.node(tag, *coordinates[node].tolist())
        ops.fix(tag, 1, 1, 1)
        ops.uniaxialMaterial("Elastic", tag, float(springs[node, axis]))
        ops.element("zeroLength", tag, tag, node + 1, "-mat", tag, "-dir", axis + 1)
    ops.timeSeries("Constant", 1)
    ops.pattern("Plain", 1, 1)
    for node in np.flatnonzero(loads.any(axis=1)).tolist():
        ops.load(node + 1, *loads[node].tolist())
    ops.system(solver[0])
    ops.numberer(solver[1])
    ops.constraints("Plain")
    ops.integrator("LoadControl", 1.0)
    ops.algorithm("Linear")
    ops.analysis("Static")
    built = process_time()
    ops.analyze(1)
    forces = np.array([ops.basicForce(bar)[0] for bar in range(1, len(ends) + 1)])
    return process_time() - built, built - started, forces
