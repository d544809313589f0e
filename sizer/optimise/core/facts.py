"""What a problem has, as far as it decides which stages may run on it."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Facts:
    bending: bool  # beams, loads between nodes or out of the plane; or given forces, and so no truss at all
    slack_bars: bool
    second_order: bool  # asked for; a truss that turns out to sway gets it too, beside its first-order checks
    shared_members: bool
    joints_at_nodes: bool  # their weight loads the structure, and where one fails another layout might pass
    joints_on_members: bool  # each is solved exactly, and is no load
    self_weight: bool
    redundancy: int  # of a truss that has tables; otherwise 0
    members: int
    by_mass: bool = True  # the objective

    @property
    def tables(self) -> bool:
        """Whether the truss tables can forecast its designs."""
        return not (self.bending or self.shared_members or self.joints_on_members)

    @property
    def equilibrium(self) -> bool:
        """Whether every passing design balances its loads at first order, with forces that the tables allow."""
        return self.tables and not self.second_order

    @property
    def taut(self) -> bool:
        """Whether no passing truss has a slack bar. A determinate one would be a mechanism."""
        return not (self.slack_bars and self.redundancy)

    @property
    def linear(self) -> bool:
        """Whether every passing design, but for its joints' weight, passes on the tables."""
        return self.equilibrium and self.taut
