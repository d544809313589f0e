"""Linear analysis of pin-jointed trusses, in a plane or in space."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy import sparse

from sizer.analysis.cholesky import Factorisation, SymmetricPattern
from sizer.analysis.mechanism import Label, mechanism_error, moving_rows, softest_mode
from sizer.arrays import Array, Indices, Mask
from sizer.errors import InputError, MechanismError

_REFINE_ABOVE = 1e-10  # out-of-balance force, as a share of the largest load of its case
_REFUSE_ABOVE = 1e-6
_IN_LINE = 5e-4  # radians: bars that rounded coordinates put this far out of line are in line
_DENSE_UP_TO = 10_000  # entries, below which a dense product is quicker than a sparse one


@dataclass(frozen=True)
class TrussSolution:
    """A column for each load case. Rows of displacements and reactions are node x dimension + axis."""

    displacements: Array
    forces: Array  # tension is positive
    reactions: Array  # of supports and springs; 0 elsewhere
    factorisation: Factorisation


class Truss:
    """A truss's geometry, prepared once for analyses with any stiffnesses. Raises `MechanismError`.

    With elongations B u, the free displacements u solve (Bᵀ diag(EA/L) B + springs) u = loads.
    """

    def __init__(
        self,
        coordinates: Array,
        ends: Indices,
        held: Mask,
        springs: Array | None = None,
        names: Sequence[str] | None = None,
    ) -> None:
        coordinates, held = np.asarray(coordinates, float), np.asarray(held, bool)
        nodes, self.dimension = coordinates.shape
        self.ends = np.asarray(ends, np.intp).reshape(-1, 2)
        self.names = tuple(names if names is not None else map(str, range(nodes)))
        vectors = coordinates[self.ends[:, 1]] - coordinates[self.ends[:, 0]]
        self.lengths = np.linalg.norm(vectors, axis=1)
        self._require_lengths()
        self.cosines = vectors / self.lengths[:, None]
        self.free = np.flatnonzero(~held.ravel())
        self.springs = np.zeros(len(self.free)) if springs is None else np.ravel(springs)[self.free] * 1.0
        supported = held.ravel().copy()
        supported[self.free] = self.springs > 0
        self._supported = supported[:, None]

        bars, width = len(self.ends), 2 * self.dimension
        dofs = (self.ends[:, :, None] * self.dimension + np.arange(self.dimension)).reshape(bars, width)
        signed = np.hstack([-self.cosines, self.cosines])
        whole = sparse.csr_array(
            (signed.ravel(), dofs.ravel(), np.arange(bars + 1) * width), shape=(bars, held.size), copy=True
        )
        whole.eliminate_zeros()
        self.compatibility = whole[:, self.free]
        # A bar between two supports never stretches, and so takes no force from the others.
        working = np.count_nonzero(np.diff(self.compatibility.indptr)) + np.count_nonzero(self.springs)
        self.redundancy = int(working) - len(self.free)
        small = bars * held.size <= _DENSE_UP_TO
        self._elongation = self.compatibility.toarray() if small else self.compatibility
        self._equilibrium = whole.T.toarray() if small else whole.T.tocsr()
        first, second = np.triu_indices(width)
        self._dofs, self._stretching = dofs, signed[:, first] * signed[:, second]
        self._pattern, self._entry_bars, (self._entry_products,) = self._assembly(self._stretching)
        self._require_held_nodes(supported.reshape(held.shape))
        self._require_stable()

    def factorise(self, stiffness: Array) -> Factorisation:
        """The stiffness matrix of the free directions, for each bar's EA/L."""
        try:
            return self._factorise(stiffness, self.springs)
        except np.linalg.LinAlgError as error:
            raise self._lost_precision(stiffness) from error

    def solve(self, stiffness: Array, loads: Array) -> TrussSolution:
        """Analyse every column of `loads` with one factorisation, and check that each is in equilibrium."""
        factorisation = self.factorise(stiffness)
        scale = np.abs(loads[self.free]).max(0, initial=0.0)
        moved = np.zeros((len(self.free), loads.shape[1]))
        forces = np.zeros((len(self.ends), loads.shape[1]))
        unbalanced = loads[self.free]
        # The second pass corrects the forces themselves, which a slender truss's large movements would blur.
        for _ in range(2):
            step = factorisation.solve(unbalanced)
            moved += step
            forces += stiffness[:, None] * (self._elongation @ step)
            reactions = self._equilibrium @ forces - loads
            unbalanced = -reactions[self.free] - self.springs[:, None] * moved
            if (np.abs(unbalanced) <= _REFINE_ABOVE * scale).all():
                break
        else:
            if not (np.abs(unbalanced) <= _REFUSE_ABOVE * scale).all():
                raise self._lost_precision(stiffness)
        displacements = np.zeros(loads.shape)
        displacements[self.free] = moved
        return TrussSolution(displacements, forces, np.where(self._supported, reactions, 0.0), factorisation)

    def bears(self, stiffness: Array, forces: Array) -> bool:
        """Whether no node buckles under these axial forces: K + Kg is positive definite."""
        pattern, bars, (stretching, shifting) = self._leaning
        string = forces / self.lengths
        entries = (stiffness - string)[bars] * stretching + string[bars] * shifting
        return pattern.definite(np.concatenate([entries, self.springs])) is not None

    @cached_property
    def _leaning(self) -> tuple[SymmetricPattern, Indices, list[Array]]:
        """A force stiffens or softens a bar across its line too, where the elastic matrix may have no entries."""
        first, second = np.triu_indices(2 * self.dimension)
        shifting = np.kron([[1, -1], [-1, 1]], np.eye(self.dimension))[first, second]
        return self._assembly(self._stretching, np.broadcast_to(shifting, self._stretching.shape))

    def _assembly(self, *products: Array) -> tuple[SymmetricPattern, Indices, list[Array]]:
        """Each bar's entries in one triangle of the matrix, with their bars. The whole diagonal follows them."""
        diagonal = np.arange(len(self.free))
        row_of = np.full(len(self._supported), -1)
        row_of[self.free] = diagonal
        rows, columns = (row_of[self._dofs].take(index, 1) for index in np.triu_indices(2 * self.dimension))
        kept = (rows >= 0) & (columns >= 0) & np.any(products, axis=0)
        pattern = SymmetricPattern(len(diagonal), *(np.append(at[kept], diagonal) for at in (rows, columns)))
        return pattern, np.nonzero(kept)[0], [each[kept] for each in products]

    def _factorise(self, stiffness: Array, diagonal: Array) -> Factorisation:
        entries = stiffness[self._entry_bars] * self._entry_products
        return self._pattern.factorise(np.concatenate([entries, diagonal]))

    def _require_lengths(self) -> None:
        short = np.flatnonzero(~(self.lengths > 1e-9 * self.lengths.max(initial=0.0)))
        if len(short):
            first, second = (self.names[node] for node in self.ends[short[0]])
            raise InputError(f"The bar from {first} to {second} has no length. Move one node, or merge them.")

    def _require_held_nodes(self, supported: Mask) -> None:
        """Each node must be held in every direction while its neighbours stand still."""
        blocks = supported[:, :, None] * np.eye(self.dimension)
        np.add.at(blocks, self.ends, (self.cosines[:, :, None] * self.cosines[:, None, :])[:, None])
        # The least eigenvalue is at least det / trace^(d - 1), which clears nearly every node.
        doubtful = np.linalg.det(blocks) <= _IN_LINE**2 * np.einsum("nii->n", blocks) ** (self.dimension - 1)
        values, vectors = np.linalg.eigh(blocks[doubtful])
        loose = np.zeros(supported.shape, bool)
        loose[doubtful] = (np.abs(vectors) * (values < _IN_LINE**2)[:, None, :]).max(2) > 0.01
        if loose.any():
            cause = (
                "At each, the bars lie in one line or plane, or there are none: "
                "add a bar or a support across them, or remove the node."
            )
            raise mechanism_error(map(self._label, np.flatnonzero(loose).tolist()), cause)

    def _require_stable(self) -> None:
        """With unit stiffnesses only the angles count, so the answer holds for any sections and units."""
        if not len(self.free):
            return
        unit, sprung = np.ones(len(self.ends)), self.springs > 0
        mode = softest_mode(lambda shift: self._factorise(unit, sprung + shift), len(self.free))
        strain = np.linalg.norm(np.append(self.compatibility @ mode, mode[sprung]))
        # Bending a sound girder of n nodes by 1 stretches its bars by about 20 (depth / panel) / n².
        if strain < max(1e-3 / len(self.names) ** 2, 1e-8):
            raise mechanism_error(map(self._label, self.free[moving_rows(mode)]))

    def _label(self, dof: int) -> Label:
        node, axis = divmod(dof, self.dimension)
        return self.names[node], "xyz"[axis]

    def _lost_precision(self, stiffness: Array) -> MechanismError:
        first, second = (self.names[node] for node in self.ends[np.argmin(stiffness)])
        return MechanismError(
            "No equilibrium was found: the structure is nearly a mechanism. The bars' EA/L runs from "
            f"{stiffness.min():.3g} N/mm ({first} to {second}) to {stiffness.max():.3g} N/mm. "
            "Check the areas, E, any springs, and their units."
        )
