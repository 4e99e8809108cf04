"""From a planner's path to a trajectory."""

import copy
import math
from collections.abc import Iterable

import numpy as np
from numpy.typing import ArrayLike

from . import _structs
from ._arguments import MOST_WAYPOINTS, address, array, choice, empty, instance, integer, items, number, optional_array
from ._library import call, defaults
from ._moves import Profile
from ._robot import Robot
from ._scene import Scene
from ._state import Limits, c_limits
from ._trajectory import Trajectory


def convert(
    waypoints: ArrayLike,
    limits: Limits,
    robot: Robot | None = None,
    scene: Scene | None = None,
    max_deviation: float = 0.1,
    profile: Profile = "smooth",
    *,
    margin: float = 0.0,
    max_tool_speed: float = math.inf,
    max_segment: float = math.inf,
    stops: Iterable[int] = (),
    start_velocity: ArrayLike | None = None,
    start_acceleration: ArrayLike | None = None,
) -> Trajectory:
    """A trajectory within `max_deviation` of the polyline through `waypoints`, which has a row for each.

    With a robot it is certified free of self-collision, and with a scene too, of contact with that. It comes to rest
    at the waypoints listed in `stops`. See `waypoint_times` of the result.
    """
    path = array(waypoints, "waypoints", None, None, most_rows=MOST_WAYPOINTS)
    count, joints = path.shape
    rests = np.array([integer(stop, "a stop") for stop in items(stops, "stops", MOST_WAYPOINTS)], np.int32)
    velocity = optional_array(start_velocity, "start_velocity", joints)
    acceleration = optional_array(start_acceleration, "start_acceleration", joints)
    options = defaults(_structs.ConvertOptions, "convert_options_init")
    options.max_deviation = number(max_deviation, "max_deviation")
    options.profile = choice(profile, "profile", Profile)
    options.margin = number(margin, "margin")
    options.max_tool_speed = number(max_tool_speed, "max_tool_speed")
    options.max_segment = number(max_segment, "max_segment")
    options.stops, options.stop_count = address(rests), len(rests)
    options.start_velocity, options.start_acceleration = address(velocity), address(acceleration)
    # Other threads run during the call, and may change the originals.
    robot = None if robot is None else copy.copy(instance(robot, "robot", Robot))
    scene = None if scene is None else copy.copy(instance(scene, "scene", Scene))

    trajectory = Trajectory(joints)
    times = empty("the waypoints' times", count)
    trajectory.status = call("convert", path, count, joints, c_limits(limits), robot, scene, trajectory, options, times)
    trajectory.waypoint_times = times
    return trajectory
