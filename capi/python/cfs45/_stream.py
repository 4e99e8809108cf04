"""The hand-over from a planner thread to a control thread."""

from numpy.typing import ArrayLike

from . import _structs
from ._arguments import array, instance, integer, number
from ._library import Handle, call, defaults, query
from ._state import State, blank_state
from ._trajectory import Trajectory


class Stream(Handle):
    """The motion that the controller samples is continuous and ends at rest, whatever the planner does."""

    _kind = "stream"

    def __init__(self, start_position: ArrayLike, *, max_pending: int = 64) -> None:
        """`max_pending` accepted plans may wait to take over."""
        options, start = (
            defaults(_structs.StreamOptions, "stream_options_init"),
            array(start_position, "start_position", None),
        )
        options.max_pending = integer(max_pending, "max_pending")
        self._create("stream_create", start, len(start), options)
        self._joints = len(start)

    @property
    def time(self) -> float:
        """The time of the controller's latest sample; minus infinity before the first."""
        return float(query("stream_time", self))

    def submit(self, plan: Trajectory, start: float) -> None:
        """Planner: `plan` takes over at `start`. It must begin in the state `planned(start)` and end at rest.

        After an `Error`, such as one with the code "too_late", the controller never sees the plan.
        """
        call("stream_submit", self, instance(plan, "plan", Trajectory), number(start, "start"))

    def planned(self, time: float) -> State:
        """Planner: the state at `time` under the plans accepted so far."""
        return self._state("stream_planned", time)

    def sample(self, time: float) -> State:
        """Controller: the state to command at `time`, which must not run backwards."""
        return self._state("stream_sample", time)

    def _state(self, function: str, time: float) -> State:
        state, view = blank_state(self._joints)
        call(function, self, number(time, "time"), view)
        return state
