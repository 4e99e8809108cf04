"""States and limits."""

import numpy as np
from numpy.typing import ArrayLike

from . import _structs
from ._arguments import Array, address, array, empty, instance, optional_array

# Only bounds the memory taken: the library refuses a wrong joint count.
_MOST_ENTRIES = 1_000_000


class State:
    """Position, velocity and acceleration, each with one number a joint. What is left out is zero.

    Sampling many times at once gives a State whose arrays have a row for each time.
    """

    __slots__ = ("acceleration", "position", "velocity")

    def __init__(
        self, position: ArrayLike, velocity: ArrayLike | None = None, acceleration: ArrayLike | None = None
    ) -> None:
        self.position: Array = array(position, "position", None, most_rows=_MOST_ENTRIES)
        joints = len(self.position)
        self.velocity: Array = np.zeros(joints) if velocity is None else array(velocity, "velocity", joints)
        self.acceleration: Array = (
            np.zeros(joints) if acceleration is None else array(acceleration, "acceleration", joints)
        )

    @property
    def joints(self) -> int:
        return int(np.shape(self.position)[-1])

    def __repr__(self) -> str:
        return f"State({self.position!r}, {self.velocity!r}, {self.acceleration!r})"


class Limits:
    """Each joint's limits. Lower limits that are left out mirror the upper ones, and positions are then unbounded."""

    __slots__ = (
        "max_acceleration",
        "max_jerk",
        "max_position",
        "max_velocity",
        "min_acceleration",
        "min_position",
        "min_velocity",
    )

    def __init__(
        self,
        max_velocity: ArrayLike,
        max_acceleration: ArrayLike,
        max_jerk: ArrayLike,
        min_velocity: ArrayLike | None = None,
        min_acceleration: ArrayLike | None = None,
        min_position: ArrayLike | None = None,
        max_position: ArrayLike | None = None,
    ) -> None:
        self.max_velocity: Array = array(max_velocity, "max_velocity", None, most_rows=_MOST_ENTRIES)
        joints = len(self.max_velocity)
        self.max_acceleration: Array = array(max_acceleration, "max_acceleration", joints)
        self.max_jerk: Array = array(max_jerk, "max_jerk", joints)
        self.min_velocity: Array | None = optional_array(min_velocity, "min_velocity", joints)
        self.min_acceleration: Array | None = optional_array(min_acceleration, "min_acceleration", joints)
        self.min_position: Array | None = optional_array(min_position, "min_position", joints)
        self.max_position: Array | None = optional_array(max_position, "max_position", joints)

    @property
    def joints(self) -> int:
        return len(self.max_velocity)

    def __repr__(self) -> str:
        given = (f"{name}={getattr(self, name)!r}" for name in LIMIT_NAMES if getattr(self, name) is not None)
        return f"Limits({', '.join(given)})"


LIMIT_NAMES = [field[0] for field in _structs.Limits._fields_[1:]]


def _view(state: State) -> _structs.State:
    view = _structs.State(state.joints, address(state.position), address(state.velocity), address(state.acceleration))
    view.kept = state
    return view


def c_state(state: State, name: str) -> _structs.State:
    """A view of a copy, `kept`. That checks the arrays again, since the user may have replaced them."""
    instance(state, name, State)
    return _view(State(state.position, state.velocity, state.acceleration))


def c_limits(limits: Limits) -> _structs.Limits:
    instance(limits, "limits", Limits)
    checked = Limits(*(getattr(limits, name) for name in LIMIT_NAMES))
    view = _structs.Limits(checked.joints, *(address(getattr(checked, name)) for name in LIMIT_NAMES))
    view.kept = checked
    return view


def blank_state(*shape: int) -> tuple[State, _structs.State]:
    """A State for the library to fill, and its view."""
    state = State.__new__(State)
    state.position, state.velocity, state.acceleration = (empty("the samples", *shape) for _ in range(3))
    return state, _view(state)
