"""A two-bar truss whose lightest design follows by hand."""

from math import ceil, hypot

TEXT = """format = 1
[parameters]
depth = 2
load = 100
stock = "bars"
[design]
code = "allowable-stress"
[materials.steel]
density = 7850
allowable_tension = 100
allowable_compression = 100
[catalogs.bars]
areas = { min = 100, max = 3000, step = 100 }
[nodes]
A = [0, 0]
B = [8, 0]
C = [4, "depth"]
[supports]
A = "pin"
B = "pin"
[groups.legs]
candidates = ["{stock}"]
section = 3000
[members]
1 = { nodes = ["A", "C"], group = "legs" }
2 = { nodes = ["B", "C"], group = "legs" }
[loads.P]
nodal = { C = [0, "-load"] }
"""


def write(folder):
    path = folder / "triangle.toml"
    path.write_text(TEXT)
    return path


def lightest(depth, load=100):
    """Each leg carries P L / 2h at 100 MPa, and takes the next 100 mm²."""
    length = hypot(4, depth)
    area = 100 * ceil(load * length / (2 * depth) * 1000 / 100 / 100 - 1e-9)
    return 2 * length * area * 7850e-6
