"""What a proof would cost, so that the cheaper kind is made, and one too large is refused."""

from __future__ import annotations

from typing import NamedTuple

MOST_NUMBERS = 15_000_000
"""In a file. With the lists around them, they stay below what the checker agrees to read."""

MOST_STEPS = 4_000_000_000
"""A step is one product of two numbers in Python, so this many take five to ten minutes."""


class TooLarge(ValueError):
    """A proof that is not worth making."""


class Cost(NamedTuple):
    """An estimate of the numbers in a proof's file, and of the steps to make and check it."""

    numbers: int
    steps: int

    def is_affordable(self) -> bool:
        """Tell whether both limits hold."""
        return self.numbers <= MOST_NUMBERS and self.steps <= MOST_STEPS

    def require_affordable(self, cause: str) -> None:
        """Refuse, naming the cause, if a limit is exceeded."""
        if self.numbers > MOST_NUMBERS:
            raise TooLarge(f"{cause}, and the file would hold over {MOST_NUMBERS:,} numbers")
        if self.steps > MOST_STEPS:
            raise TooLarge(f"{cause}, and checking would take over {MOST_STEPS:,} operations")
