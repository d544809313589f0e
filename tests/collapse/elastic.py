"""The quick judge: linear buckling of the space frame, by its axial forces."""

from dataclasses import dataclass

import numpy as np
from scipy import sparse
from scipy.sparse.linalg import LinearOperator, eigsh, splu

from tests.collapse.frame import twist_spring

SLACK = 1e-6  # what is left of a slack bar's stiffness
LEAST_FACTOR = 0.005  # below this, a mechanism
# An element's twelve directions are those of its two ends, along and about its axes x, y and z.
ALONG, TWIST, ABOUT_X, ABOUT_Y = [2, 8], [5, 11], [1, 3, 7, 9], [0, 4, 6, 10]
SPRING = np.array([[1, -1], [-1, 1]])
BENDING = np.array([[12, 6, -12, 6], [6, 4, -6, 2], [-12, -6, 12, -6], [6, 2, -6, 4]])
BOWING = np.array([[36, 3, -36, 3], [3, 4, -3, -1], [-36, -3, 36, -3], [3, -1, -3, 4]]) / 30


@dataclass(frozen=True, eq=False)
class State:
    """Under one loading, by element."""

    axial: np.ndarray
    moments: np.ndarray  # by end, about x and y
    taut: np.ndarray  # the share of its axial stiffness that resists buckling


class Elastic:
    def __init__(self, frame):
        self.frame = frame
        elements = frame.elements
        self.members = [member for member, _, _ in elements]
        self.ties = np.flatnonzero([member.tension_only for member in self.members])
        self.numbers = _numbered(frame)
        self.size = self.numbers.max() + 1
        self.ends = np.array([self.numbers[[start, end]].ravel() for _, start, end in elements])
        self.turning = np.array([np.kron(np.eye(4), member.axes) for member in self.members])
        matrices = {member: _element(member) for member in frame.members}
        self.stretching, self.bending, self.bowing = np.stack(
            [matrices[each] for each in self.members], axis=1
        )
        self.holds = sparse.csc_array((self.size, self.size))
        if frame.twist_holds:
            springs = [twist_spring(m) * np.outer(m.axes[2], m.axes[2]) for _, m in frame.twist_holds]
            self.holds = self._sum(np.array(springs), self.numbers[[p for p, _ in frame.twist_holds], 3:])
        self._factorised = {}

    def _sum(self, matrices, numbers):
        rows, columns = np.broadcast_arrays(numbers[:, :, None], numbers[:, None, :])
        kept = (rows >= 0) & (columns >= 0)
        return sparse.csc_array((matrices[kept], (rows[kept], columns[kept])), shape=(self.size, self.size))

    def _assembled(self, local):
        return self._sum(self.turning.transpose(0, 2, 1) @ local @ self.turning, self.ends)

    def _stiffness(self, taut, softening=1.0):
        local = self.stretching * taut[:, None, None] + self.bending * np.reshape(softening, (-1, 1, 1))
        matrix = self._assembled(local) + self.holds
        # A mechanism that the load does not drive must reach the buckling analysis.
        return (matrix + sparse.diags_array(1e-14 * matrix.diagonal() + 1e-9)).tocsc()

    def state(self, loading):
        free = self.numbers >= 0
        forces = np.bincount(self.numbers[free], loading.forces[free], self.size)
        taut = np.ones(len(self.members))
        for _ in range(30):
            if taut.tobytes() not in self._factorised:
                self._factorised[taut.tobytes()] = _factorise(self._stiffness(taut))
            moved = np.append(self._factorised[taut.tobytes()].solve(forces), 0)[self.ends]
            local = self.turning @ moved[:, :, None]
            axial = (self.stretching @ local)[:, 8, 0] * taut
            wanted = np.where(axial[self.ties] < 0, SLACK, 1.0)
            if (wanted == taut[self.ties]).all():
                break
            taut[self.ties] = wanted
        moments = (self.bending @ local)[:, [[3, 4], [9, 10]], 0]
        return State(axial, moments, self._in_sway(taut))

    def _in_sway(self, taut):
        """Where both bars of a cross hang slack, a sway tightens one of them."""
        middles = np.array([self.frame.places[self.members[tie].points].mean(axis=0) for tie in self.ties])
        swaying = taut.copy()
        for tie, middle in zip(self.ties, middles, strict=True):
            cross = self.ties[np.argsort(np.linalg.norm(middles - middle, axis=1))[:2]]
            if (taut[cross] < 1).all():
                swaying[tie] = 0.5
        return swaying

    def modes(self, state, count=1, softening=1.0):
        """The lowest buckling factors, and each one's translations by point. `softening` is on each EI."""
        stiffness = self._stiffness(state.taut, softening)
        geometric = self._assembled(self.bowing * state.axial[:, None, None])
        if not state.axial.any():
            return np.full(1, np.inf), self._translations(self._start()[:, None])
        # Starting from a part of the load lets tension hold what nothing else does, as in a pendulum.
        shift = 0.7
        while True:
            loaded = (stiffness + shift * geometric).tocsc()
            factors = _factorise(loaded)
            if (factors.U.diagonal() > 0).all():
                break
            shift /= 2
            if shift < LEAST_FACTOR:
                falling = factors.solve(geometric @ factors.solve(self._start()))
                return np.zeros(1), self._translations(falling[:, None])
        inverse = LinearOperator(loaded.shape, factors.solve, dtype=float)
        count = min(count, self.size - 1)
        values, shapes = eigsh(
            -geometric, count, loaded, Minv=inverse, which="LA", v0=self._start(), tol=1e-5
        )
        return shift + 1 / np.maximum(values[::-1], 1e-9), self._translations(shapes[:, ::-1])

    def _start(self):
        return np.random.default_rng(0).normal(size=self.size)

    def _translations(self, shapes):
        return np.array([np.append(shape, 0)[self.numbers[:, :3]] for shape in shapes.T])


def buckling(frame, loadings):
    """The lowest factor of all, with its loading and its mode."""
    elastic = Elastic(frame)
    found = [(*(each[0] for each in elastic.modes(elastic.state(loading))), loading) for loading in loadings]
    factor, shape, loading = min(found, key=lambda each: each[0])
    return float(factor), loading, shape


def _factorise(matrix):
    """Without pivoting, so that the signs of U's diagonal are those of the eigenvalues."""
    return splu(matrix, permc_spec="MMD_AT_PLUS_A", diag_pivot_thresh=0, options={"SymmetricMode": True})


def _numbered(frame):
    """The equation of each point and direction, or -1 where it is held."""
    free = np.ones((len(frame.places), 6), dtype=bool)
    free[frame.rides_on != np.arange(len(free)), :3] = False
    for point, direction in frame.held:
        free[point, direction] = False
    numbers = np.where(free, free.cumsum().reshape(free.shape) - 1, -1)
    numbers[:, :3] = numbers[frame.rides_on, :3]
    return numbers


def _element(member):
    """Its stiffness in stretching and twist, that in bending, and what a unit of tension adds."""
    length, section, modulus = member.length / (len(member.points) - 1), member.section, member.steel.E
    stretching, bending, bowing = matrices = np.zeros((3, 12, 12))
    stretching[np.ix_(ALONG, ALONG)] = modulus * section.area / length * SPRING
    if member.tension_only:
        for across in ([0, 6], [1, 7]):
            bowing[np.ix_(across, across)] = SPRING / length
        return matrices
    stretching[np.ix_(TWIST, TWIST)] = member.gj / length * SPRING
    for directions, inertia, sense in ((ABOUT_X, section.ix, -1), (ABOUT_Y, section.iy, 1)):
        arms = np.array([1, sense * length] * 2)
        bending[np.ix_(directions, directions)] = (
            modulus * inertia / length**3 * BENDING * np.outer(arms, arms)
        )
        bowing[np.ix_(directions, directions)] = BOWING * np.outer(arms, arms) / length
    return matrices
