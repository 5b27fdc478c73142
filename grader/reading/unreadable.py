"""Why an answer could not be read."""

from typing import Literal

Reason = Literal["number", "several", "unit", "direction", "formula", "symbol", "long"]


class Unreadable(Exception):
    """Not a fault of the program, nor a wrong answer: someone has to look at it."""

    def __init__(self, reason: Reason, word: str = "") -> None:
        super().__init__(reason, word)
        self.reason = reason
        self.word = word[:30]
