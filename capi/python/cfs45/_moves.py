"""Moves between two states, and stops: whole, or one control cycle at a time."""

from typing import Any, Literal

from . import _structs
from ._arguments import choice, integer, number
from ._library import Handle, call, call_quietly, create, defaults, query, warn_of_overrun
from ._state import Limits, State, c_limits, c_state
from ._status import Status
from ._trajectory import Trajectory

Profile = Literal["smooth", "fast"]
Search = Literal["exact", "bisection"]
Sync = Literal["time", "none", "line"]
Control = Literal["position", "velocity"]


def _options(
    profile: Profile, search: Search, sync: Sync, control: Control, min_duration: float, period: float
) -> _structs.Options:
    options = defaults(_structs.Options, "options_init")
    options.profile = choice(profile, "profile", Profile)
    options.search = choice(search, "search", Search)
    options.sync = choice(sync, "sync", Sync)
    options.control = choice(control, "control", Control)
    options.min_duration = number(min_duration, "min_duration")
    options.period = number(period, "period")
    return options


def generate(
    start: State,
    target: State,
    limits: Limits,
    profile: Profile = "smooth",
    *,
    search: Search = "exact",
    sync: Sync = "time",
    control: Control = "position",
    min_duration: float = 0.0,
    period: float = 0.0,
) -> Trajectory:
    """Plans a move within the limits. With a positive `period`, its duration is a whole number of those.

    A start beyond the limits brakes back inside them: see `status` of the result. If it must leave a joint's range to
    do so, an `OverrunWarning` is issued as well.
    """
    begin, options = c_state(start, "start"), _options(profile, search, sync, control, min_duration, period)
    trajectory = Trajectory(begin.joints)
    trajectory.status = call("generate", begin, c_state(target, "target"), c_limits(limits), trajectory, options)
    return trajectory


def stop(
    start: State,
    limits: Limits,
    profile: Profile = "smooth",
    *,
    sync: Sync = "time",
    min_duration: float = 0.0,
    period: float = 0.0,
) -> Trajectory:
    """Plans a stop, wherever in the joint range that ends. Otherwise as `generate`."""
    begin, options = c_state(start, "start"), _options(profile, "exact", sync, "position", min_duration, period)
    trajectory = Trajectory(begin.joints)
    trajectory.status = call("stop", begin, c_limits(limits), trajectory, options)
    return trajectory


class OnlineGenerator(Handle):
    """Steps a state towards a target, one control cycle a call. It plans again only when its input changes."""

    _kind = "online_generator"

    plan_status: Status = Status()
    """How the planning of the running plan ended: its `code` is "ok", "recovering" or "overrun"."""

    def __init__(self, period: float, joints: int) -> None:
        self._create("online_generator_create", number(period, "period"), integer(joints, "joints"))

    def update(
        self,
        state: State,
        target: State,
        limits: Limits,
        profile: Profile = "smooth",
        *,
        search: Search = "exact",
        sync: Sync = "time",
        control: Control = "position",
        min_duration: float = 0.0,
    ) -> State:
        """The set-point one period after `state`. Give it back as the next `state` to go on with the running plan."""
        options = _options(profile, search, sync, control, min_duration, 0.0)
        return self._step("online_generator_update", state, c_state(target, "target"), c_limits(limits), options)

    def stop(self, state: State, limits: Limits, profile: Profile = "smooth", *, sync: Sync = "time") -> State:
        """As `update`, towards rest wherever that is."""
        options = _options(profile, "exact", sync, "velocity", 0.0, 0.0)
        return self._step("online_generator_stop", state, c_limits(limits), options)

    @property
    def finished(self) -> bool:
        """True from the set-point that equals the target on, until the next new plan."""
        return bool(query("online_generator_finished", self))

    @property
    def replanned(self) -> bool:
        return bool(query("online_generator_replanned", self))

    @property
    def trajectory(self) -> Trajectory:
        """A copy of the running plan."""
        trajectory = create(Trajectory, "trajectory_copy", query("online_generator_trajectory", self))
        trajectory.status = self.plan_status
        return trajectory

    @property
    def time(self) -> float:
        """Of the last set-point, in the running plan."""
        return float(query("online_generator_time", self))

    def _step(self, function: str, state: State, *arguments: Any) -> State:
        view = c_state(state, "state")
        self.plan_status = call_quietly(function, self, view, *arguments)
        warn_of_overrun(self.plan_status)
        following: State = view.kept
        return following
