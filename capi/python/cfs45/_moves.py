"""Moves between two states, and stops."""

from typing import Literal

from . import _structs
from ._arguments import choice, number
from ._library import call, defaults
from ._state import Limits, State, c_limits, c_state
from ._trajectory import Trajectory

Profile = Literal["smooth", "fast"]
Search = Literal["exact", "bisection"]
Sync = Literal["time", "none", "line"]
Control = Literal["position", "velocity"]


def _options(
    profile: Profile, search: Search, sync: Sync, control: Control, min_duration: float, cycle: float
) -> _structs.Options:
    options = defaults(_structs.Options, "options_init")
    options.profile = choice(profile, "profile", Profile)
    options.search = choice(search, "search", Search)
    options.sync = choice(sync, "sync", Sync)
    options.control = choice(control, "control", Control)
    options.min_duration = number(min_duration, "min_duration")
    options.cycle = number(cycle, "cycle")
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
    cycle: float = 0.0,
) -> Trajectory:
    """Plans a move within the limits. With a positive `cycle`, its duration is a whole number of those.

    A start beyond the limits brakes back inside them: see `status` of the result. If it must leave a joint's range to
    do so, an `OverrunWarning` is issued as well.
    """
    begin, options = c_state(start, "start"), _options(profile, search, sync, control, min_duration, cycle)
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
    cycle: float = 0.0,
) -> Trajectory:
    """Plans a stop, wherever in the joint range that ends. Otherwise as `generate`."""
    begin, options = c_state(start, "start"), _options(profile, "exact", sync, "position", min_duration, cycle)
    trajectory = Trajectory(begin.joints)
    trajectory.status = call("stop", begin, c_limits(limits), trajectory, options)
    return trajectory
