"""How the client asks its owner whether the unit on the line is the right one."""

from collections.abc import Mapping, Sequence

# What a unit says of itself that no other unit would, by the key of its row.
type Marks = Mapping[str, str]


class Gate:
    """Lets every unit through. A subclass raises `StrangerError` to keep one out.

    The client gathers the evidence, and the gate alone decides.
    """

    @property
    def marks(self) -> Marks:
        """What the right unit says. It is asked again after each break in the link."""
        return {}

    @property
    def missing_marks(self) -> Sequence[str]:
        """The keys that have yet to be read, if the unit has them."""
        return ()

    @property
    def suspects_stranger(self) -> bool:
        """Whether the unit may be asked for nothing but its power and its marks."""
        return False

    def connecting(self) -> None:
        """Raise if no connection is to be made now."""

    async def connected(self) -> None:
        """Raise if a new connection is to get nothing, not even the login."""

    def judge(self, told: Marks) -> None:
        """Raise unless a unit that has told this much, perhaps nothing, may pass.

        It may have told marks that were missing, which the gate can then keep.
        """

    def answered(self) -> None:
        """Note that a unit which has passed has answered its power query."""
