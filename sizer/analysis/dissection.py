"""Nested dissection: cut a matrix's graph in two again and again, and eliminate each cut after its two sides."""

from typing import NamedTuple

import numpy as np
from scipy import sparse
from scipy.sparse.csgraph import connected_components, depth_first_order, dijkstra

from sizer.arrays import Indices, Mask, largest_rows

_UNCUT = 96  # rows of a piece that is quicker to treat as dense than to cut


class Dissection(NamedTuple):
    """*Blocks* of rows in their order of elimination. A block touches only its ancestors and descendants."""

    order: Indices  # the rows, block by block
    sizes: Indices  # [block]
    parents: Indices  # [block]; -1 for none


def dissect(graph: sparse.csr_array) -> Dissection:
    """All pieces of one generation are cut together. `graph` is symmetric."""
    left = np.arange(graph.shape[0])
    graph = graph + sparse.eye_array(len(left))  # so that no row is empty
    block = np.zeros(len(left), dtype=int)  # of a row that is left, the cut that last bordered it
    parents = [0]  # block 0 is an empty root
    while len(left):
        count, piece = connected_components(graph, connection="strong")
        sizes, above = np.bincount(piece), np.zeros(count, dtype=int)
        above[piece] = block[left]
        placed = (sizes <= _UNCUT)[piece] | _cuts(graph, piece)
        first, new = _gathered(sizes, above)
        block[left] = len(parents) + new[piece]
        parents += above[first].tolist()
        left, graph = left[~placed], graph[~placed][:, ~placed]
    count = len(parents)
    tree = sparse.csr_array((np.ones(count - 1), (parents[1:], np.arange(1, count))), shape=(count, count))
    blocks = depth_first_order(tree, 0, return_predecessors=False)[:0:-1]
    place = np.full(count, -1)
    place[blocks] = np.arange(count - 1)
    return Dissection(
        np.argsort(place[block], kind="stable"), np.bincount(place[block]), place[np.array(parents)[blocks]]
    )


def _gathered(sizes: Indices, above: Indices) -> tuple[Indices, Indices]:
    """A block for each piece, but small pieces under one cut share blocks: a piece of each, and each one's."""
    order = np.lexsort((sizes, above))
    before = np.cumsum(sizes[order]) - sizes[order]
    before -= before[np.searchsorted(above[order], above[order])]
    starts = (before == 0) | (np.diff(before // (_UNCUT // 2), prepend=0) != 0) | (sizes[order] > _UNCUT)
    new = np.empty(len(sizes), dtype=int)
    new[order] = np.cumsum(starts) - 1
    return order[starts], new


def _cuts(graph: sparse.csr_array, piece: Indices) -> Mask:
    """In each piece, rows at one distance from its far end: few, and with many on either side.

    A piece that no distance cuts is taken whole.
    """
    level = -np.diff(graph.indptr)
    for _ in range(2):
        ends = largest_rows(piece, level * 1.0)
        level = dijkstra(graph, indices=ends, unweighted=True, min_only=True).astype(int)
    # A row that leads no further is not needed in the cut.
    leads = np.maximum.reduceat(level[graph.indices], graph.indptr[:-1]) > level
    depths = level[largest_rows(piece, level * 1.0)] + 1
    owner, ring = np.repeat(np.arange(len(depths)), depths), (np.cumsum(depths) - depths)[piece] + level
    sizes, cut = np.bincount(piece), np.bincount(ring, leads)
    beyond = np.cumsum(sizes)[owner] - np.cumsum(np.bincount(ring))
    merit = beyond * (sizes[owner] - beyond - cut) / np.maximum(cut, 1)
    best = largest_rows(owner, merit)
    return ((ring == best[piece]) & leads) | (merit[best] == 0)[piece]
