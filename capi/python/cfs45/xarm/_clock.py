"""The time source, an argument so that a test or a simulation can supply its own."""

from typing import Protocol


class Clock(Protocol):
    """The part of the `time` module that is used; that module is the default."""

    def monotonic(self) -> float: ...

    def sleep(self, seconds: float, /) -> None: ...
