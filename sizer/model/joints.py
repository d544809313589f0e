"""What every kind of joint says of itself. Its own records, in `connections`, extend these two."""

from dataclasses import dataclass
from typing import ClassVar


@dataclass(frozen=True, kw_only=True)
class Joint:
    """What a file asks of one joint. One without `members` has its section and forces given."""

    # Whether it stands at the node of its name. Its weight is then a load, and a design may pass without it.
    at_node: ClassVar[bool] = False
    # Whether it lies along its members. Its weight is then a load too, and a design may pass without it.
    between_nodes: ClassVar[bool] = False
    members: tuple[str, ...] = ()  # whose ends it holds
    continuous: bool = True  # at a node: a straight chord of one group runs through; any other is spliced


class JointDesign:
    """What is chosen for one joint: its layout."""

    at_node: ClassVar[bool] = False
