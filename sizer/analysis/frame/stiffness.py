"""The stiffness matrix of cubic elements, with the geometric stiffness of their axial forces."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
from scipy import sparse

from sizer.analysis.cholesky import Factorisation, SymmetricPattern
from sizer.analysis.frame.condensed import CondensedPattern
from sizer.analysis.frame.mesh import CHORD_SLOPES, END_SLOPES, STRAINS, STRETCH, TWIST, Mesh, scatter
from sizer.analysis.mechanism import mechanism_error
from sizer.arrays import Array, Indices, Mask, Numbers
from sizer.errors import MechanismError

STRAINS_OF = [STRETCH], [TWIST], list(END_SLOPES[0]), list(END_SLOPES[1])  # that EA, GJ, EIx and EIy resist
_WORTH_CONDENSING = 300  # inner freedoms
_UNBALANCED = 1e-5  # of the largest load
_UNHELD_MOMENT = 1e-3  # of the largest load times a member's length: rounded coordinates leave less


def _patterns() -> Array:
    """[term, strain, strain]. The terms are EA/L, GJ/L, EIx/L, EIy/L, EIxy/L, and NL for P-Δ and for P-δ."""
    patterns = np.zeros((7, STRAINS, STRAINS))
    patterns[0, STRETCH, STRETCH] = patterns[1, TWIST, TWIST] = 1
    y, x = END_SLOPES
    for term, rows, columns in ((2, y, y), (3, x, x), (4, x, y), (4, y, x)):
        patterns[term][np.ix_(rows, columns)] = [[4, 2], [2, 4]]
    for slopes, chord in zip(END_SLOPES, CHORD_SLOPES, strict=True):
        patterns[5, chord, chord] = 1
        patterns[6][np.ix_(slopes, slopes)] = np.array([[4, -1], [-1, 4]]) / 30
    return patterns


_PATTERNS = _patterns()


@dataclass(frozen=True)
class Rigidity:
    """By element, about the member's own axes. A moment about x bends it towards y."""

    ea: Array
    gj: Array
    eix: Array
    eiy: Array
    eixy: Array  # E ∫xy dA
    springs: float = 1.0  # factor on the supports' springs

    def times(self, factor: float, bending: Numbers = 1.0) -> "Rigidity":
        """Everything times `factor`, and EI times `bending` too."""
        eix, eiy, eixy = (factor * bending * each for each in (self.eix, self.eiy, self.eixy))
        return Rigidity(factor * self.ea, factor * self.gj, eix, eiy, eixy, factor * self.springs)

    @staticmethod
    def least(several: Sequence["Rigidity"]) -> "Rigidity":
        """No stiffer than any of these, in which an element's three EI differ by one factor."""
        figures = np.array([[each.ea, each.gj, each.eix, each.eiy, each.eixy] for each in several])
        eixy = np.copysign(np.abs(figures[:, 4]).min(axis=0), figures[0, 4])
        ea, gj, eix, eiy = figures[:, :4].min(axis=0)
        return Rigidity(ea, gj, eix, eiy, eixy, min(each.springs for each in several))


@dataclass(frozen=True)
class Loads:
    """A column for each load. The matrices are sparse until `times` has combined them."""

    nodal: Any  # [freedom, column]
    fixed: Any  # [element × strain, column]: the spans' loads, as they work on the strains
    local: Any  # [effect × station, column]: of simple spans; deflections of fixed ones, times EI

    def equivalent(self, mesh: Mesh) -> Array:
        """[freedom, column]: the nodal loads that give the same displacements."""
        return self.nodal + mesh.gather @ self.fixed

    def plus(self, nodal: Array) -> "Loads":
        """With more load at the nodes. One column of these loads serves any number of those."""
        spans = (np.broadcast_to(each, (len(each), nodal.shape[1])) for each in (self.fixed, self.local))
        return Loads(self.nodal + nodal, *spans)

    def times(self, factors: Array) -> "Loads":
        return Loads(self.nodal @ factors, self.fixed @ factors, self.local @ factors)

    def take(self, columns: Any) -> "Loads":
        return Loads(self.nodal[:, columns], self.fixed[:, columns], self.local[:, columns])


@dataclass(frozen=True)
class Solution:
    """A column for each load."""

    displacements: Array  # [freedom, column]
    strains: Array  # [element, strain, column]
    forces: Array  # [element, strain, column]; the first is the mean axial force, tension positive
    reactions: Array  # [freedom, column], springs' too


class MatrixMap:
    """The matrix's entries as one linear map of the elements' terms. `idle` rotations are left out."""

    def __init__(self, mesh: Mesh, idle: Indices) -> None:
        self.mesh, self.idle = mesh, idle
        self.free: Indices = np.setdiff1d(np.flatnonzero(~mesh.held), idle)
        self.per_arm: Array = 1 / np.where(mesh.turns, mesh.member_length.mean(), 1.0)  # a moment as a force
        self.stretch = mesh.strain[STRETCH::STRAINS]
        size, elements = len(self.free), len(mesh.member)
        rank = np.full(mesh.size, -1)
        rank[self.free] = np.arange(size)
        at = rank[mesh.freedoms]
        first, second = np.broadcast_arrays(at[:, :, None], at[:, None, :])
        lower = (second >= 0) & (first >= second)
        keys, sources, values = [np.arange(size) * (size + 1)], [], []
        for term, pattern in enumerate(_PATTERNS):
            blocks = mesh.strain_blocks.transpose(0, 2, 1) @ pattern @ mesh.strain_blocks
            kept = lower & (blocks != 0)
            keys.append(first[kept] * size + second[kept])
            sources.append(term * elements + np.nonzero(kept)[0])
            values.append(blocks[kept])
        distinct, entries = np.unique(np.concatenate(keys), return_inverse=True)
        self._diagonal = entries[:size]
        shape = len(distinct), len(_PATTERNS) * elements
        self._map = scatter(entries[size:], np.concatenate(sources), np.concatenate(values), shape)
        rows, columns = np.divmod(distinct, max(size, 1))
        self.pattern = self._quickest_pattern(rows, columns)
        # How many of the free freedoms, from the first, can be solved for without the others.
        self.outer = self.pattern.outer if isinstance(self.pattern, CondensedPattern) else size
        numbers = scatter(rows, columns, np.arange(1, len(rows) + 1), (size, size))
        self._mirror = sparse.csr_array(numbers + sparse.tril(numbers, -1).T)
        self._mirrored = self._mirror.data.astype(int) - 1

    def entries(self, terms: Array, springs: float) -> Array:
        entries = self._map @ terms.ravel()
        entries[self._diagonal] += springs * self.mesh.springs[self.free]
        return entries

    def matrix(self, entries: Array) -> Any:
        """Sparse and symmetric, over the free freedoms."""
        mirror = self._mirror
        return sparse.csr_array((entries[self._mirrored], mirror.indices, mirror.indptr), shape=mirror.shape)

    def geometric_terms(self, axial: Array, bowing: bool = True) -> Array:
        """[term, element]. Without `bowing` only the chords' slopes count: P-Δ without P-δ."""
        terms = np.zeros((len(_PATTERNS), len(axial)))
        terms[5] = axial * self.mesh.length
        terms[6] = terms[5] * bowing
        return terms

    @cached_property
    def slopes(self) -> tuple[sparse.csr_array, Indices]:
        """[slope, free freedom], and each one's element: its geometric stiffness is N L times their squares."""
        values, vectors = np.linalg.eigh(_PATTERNS[5] + _PATTERNS[6])
        roots = (vectors[:, values > 1e-9] * np.sqrt(values[values > 1e-9])).T
        blocks = roots @ self.mesh.strain_blocks
        rows = np.arange(len(blocks) * len(roots)).reshape(len(blocks), -1, 1)
        every = scatter(rows, self.mesh.freedoms[:, None], blocks, (rows.size, self.mesh.size))[:, self.free]
        kept = np.flatnonzero(np.diff(every.indptr))
        return every[kept], kept // len(roots)

    def _quickest_pattern(self, rows: Indices, columns: Indices) -> SymmetricPattern | CondensedPattern:
        mesh, size = self.mesh, len(self.free)
        start = mesh.size - 6 * len(mesh.inner)
        owner = mesh.member[mesh.inner][(self.free[self.free >= start] - start) // 6]
        if _WORTH_CONDENSING < len(owner) < size:
            return CondensedPattern(size, rows, columns, owner)
        return SymmetricPattern(size, rows, columns)


class Stiffness:
    """One matrix: elastic, or with the geometric stiffness of the elements' `axial` forces."""

    def __init__(
        self, assembly: MatrixMap, rigidity: Rigidity, axial: Array | None = None, bowing: bool = True
    ) -> None:
        self.assembly, self.rigidity, self.axial = assembly, rigidity, axial
        elastic = [rigidity.ea, rigidity.gj, rigidity.eix, rigidity.eiy, rigidity.eixy]
        self._terms = assembly.geometric_terms(0 * rigidity.ea if axial is None else axial, bowing)
        self._terms[:5] = np.divide(elastic, assembly.mesh.length)
        self._entries = assembly.entries(self._terms, rigidity.springs)

    @cached_property
    def matrix(self) -> Any:
        return self.assembly.matrix(self._entries)

    @cached_property
    def blocks(self) -> Array:
        """[element, force, strain]"""
        return (self._terms.T @ _PATTERNS.reshape(len(_PATTERNS), -1)).reshape(-1, STRAINS, STRAINS)

    @cached_property
    def _factorisation(self) -> Factorisation | None:
        return self.assembly.pattern.definite(self._entries)

    @property
    def is_stable(self) -> bool:
        """Whether the matrix is positive definite."""
        return self._factorisation is not None

    def energies(self, displacements: Array) -> Array:
        """[(EA, GJ, EIx, EIy), member, column]: twice the strain energy of these [freedom, column]."""
        mesh = self.assembly.mesh
        strains = mesh.strains(displacements)
        each = strains * (self.blocks @ strains)
        return np.add.reduceat([each[:, own].sum(axis=1) for own in STRAINS_OF], mesh.first, axis=1)

    def solve_free(self, loads: Array) -> Array:
        """Displacements from loads, both over the free freedoms or over the `outer` ones alone."""
        if self._factorisation is None:
            raise MechanismError(_TOO_SOFT)
        return self._factorisation.solve(loads)

    def displace(self, loads: Array) -> Array:
        """[freedom, column], in and out."""
        free, displacements = self.assembly.free, np.zeros(loads.shape)
        displacements[free] = self.solve_free(loads.take(free, axis=0))
        return displacements

    def axial_under(self, applied: Array) -> Array:
        """[element]: the mean forces under these loads [freedom], and no more of the solution."""
        return self._terms[0] * (self.assembly.stretch @ self.displace(applied[:, None])[:, 0])

    def solve(self, loads: Loads) -> Solution:
        """The solution, whose equilibrium has been checked."""
        mesh = self.assembly.mesh
        applied = loads.equivalent(mesh)
        displacements = self.displace(applied)
        strains = mesh.strains(displacements)
        forces = self.blocks @ strains - loads.fixed.reshape(strains.shape)
        reactions = mesh.gather @ forces.reshape(loads.fixed.shape) - loads.nodal
        self._require_equilibrium(applied, displacements, reactions)
        supported: Mask = mesh.held | (mesh.springs > 0)
        return Solution(displacements, strains, forces, reactions * supported[:, None])

    def _require_equilibrium(self, applied: Array, displacements: Array, reactions: Array) -> None:
        assembly, mesh, idle = self.assembly, self.assembly.mesh, self.assembly.idle
        largest = _largest(applied * (per_arm := assembly.per_arm[:, None]))
        left = (reactions + (self.rigidity.springs * mesh.springs)[:, None] * displacements) * per_arm
        if len(unheld := idle[(np.abs(left[idle]) > _UNHELD_MOMENT * largest).any(axis=1)]):
            cause = "A moment acts there, and no beam or support holds that rotation."
            raise mechanism_error(map(mesh.label, unheld), cause)
        # Rounding grows with the displacements, which have no bound near a buckling load.
        rounding = 1e-13 * self._terms[0].max() * _largest(displacements)
        if not (_largest(left.take(assembly.free, axis=0)) <= _UNBALANCED * largest + rounding).all():
            raise MechanismError(_TOO_SOFT)


def _largest(table: Array) -> Array:
    """[column]: the largest size. numpy is slow across short rows."""
    return np.abs(table, order="F" if table.shape[1] < 32 else "C").max(axis=0, initial=0.0)


def block_diagonal(blocks: Array) -> Any:
    """Sparse [element × strain, element × strain], of each element's block."""
    at = np.arange(len(blocks) + 1)
    matrix = sparse.csr_array(sparse.bsr_array((blocks, at[:-1], at)))
    matrix.eliminate_zeros()
    return matrix


_TOO_SOFT = (
    "The structure is so nearly a mechanism that its forces cannot be brought into equilibrium. Look for "
    "a member that is far shorter or far softer than its neighbours, or a spring that is nearly 0."
)
