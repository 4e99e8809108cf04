"""The one type that every motion has."""

from collections.abc import Iterable
from ctypes import c_size_t, c_void_p
from typing import Literal, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from ._arguments import Array, array, check_size, choice, empty, integer, items, number
from ._library import CopyableHandle, call, query, read_doubles
from ._state import State, blank_state
from ._status import Status

Derivative = Literal["position", "velocity", "acceleration", "jerk"]
MAX_JOINTS = 128


class Extrema(NamedTuple):
    min: float
    max: float
    min_time: float
    max_time: float


class Trajectory(CopyableHandle):
    """For each joint, polynomials of degree five or less that tile [0, duration]. It never changes."""

    _kind = "trajectory"

    status: Status = Status()
    """How its planning ended: `status.code` is "ok", "recovering" or "overrun"."""
    waypoint_times: Array | None = None
    """For a converted path, the time at which each waypoint is passed."""

    def __init__(self, joints: int) -> None:
        """At rest at zero, with no duration."""
        self._create("trajectory_create", integer(joints, "joints"))

    @classmethod
    def from_pieces(cls, pieces: Iterable[ArrayLike]) -> "Trajectory":
        """Takes a motion made elsewhere, for each joint rows as `pieces` gives them, if it is continuous."""
        rows = [array(each, "a joint's pieces", None, 8) for each in items(pieces, "pieces", MAX_JOINTS)]
        trajectory = cls(len(rows))
        counts = np.array([len(each) for each in rows], np.uintp)
        joined = np.concatenate(rows, out=empty("the pieces", int(counts.sum()), 8))
        call("trajectory_assign", trajectory, joined, counts, len(rows))
        return trajectory

    @property
    def joints(self) -> int:
        return int(query("trajectory_joints", self))

    @property
    def duration(self) -> float:
        return float(query("trajectory_duration", self))

    def at(self, time: ArrayLike) -> State:
        """The state at a time, clamped to [0, duration]. An array of times gives a row for each."""
        return self._sample(time, with_jerk=False)[0]

    def jerk(self, time: ArrayLike) -> Array:
        """Each joint's jerk just after a time, or after each of many; zero outside the trajectory."""
        return self._sample(time, with_jerk=True)[1]

    def sample_times(self, rate: float) -> Array:
        """The times 0, 1/rate, 2/rate and so on, and last exactly the duration."""
        count, rate = c_size_t(), number(rate, "rate")
        call("trajectory_sample_times", self, rate, None, 0, count)
        times = empty("the times", count.value)
        call("trajectory_sample_times", self, rate, times, len(times), count)
        return times

    def pieces(self, joint: int) -> Array:
        """Rows of (start, duration, c0 ... c5): the position is the sum of c[k] * (t - start)**k."""
        first, count = c_void_p(), c_size_t()
        call("trajectory_pieces", self, integer(joint, "joint"), first, count)
        return read_doubles(first.value, count.value, 8)

    def extrema(self, joint: int, derivative: Derivative = "position") -> Extrema:
        """One joint's exact least and greatest value, and when each is taken."""
        found = np.empty(4)
        call("trajectory_extrema", self, integer(joint, "joint"), choice(derivative, "derivative", Derivative), found)
        return Extrema(*found.tolist())

    def _sample(self, time: ArrayLike, with_jerk: bool) -> tuple[State, Array]:
        times, joints = array(time, "time"), self.joints
        check_size(times.size * joints, "the samples")
        state, view = blank_state(*times.shape, joints)
        jerk = empty("the samples", *(state.position.shape if with_jerk else [0]))
        call("trajectory_sample", self, times, times.size, view, jerk if with_jerk else None)
        return state, jerk

    def __repr__(self) -> str:
        return f"<Trajectory of {self.joints} joints, {self.duration:.6g} s, {self.status.code}>"
