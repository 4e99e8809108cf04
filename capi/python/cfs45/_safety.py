"""The certificate, and safe motion among moving obstacles."""

import math
from ctypes import c_double
from dataclasses import dataclass
from typing import Any, Literal

from numpy.typing import ArrayLike

from . import _structs
from ._arguments import MOST_WAYPOINTS, array, choice, instance, integer, number
from ._library import Handle, call, create, defaults, place, query
from ._moves import Profile
from ._robot import Robot
from ._scene import Scene
from ._state import Limits, State, blank_state, c_limits, c_state
from ._status import Status, Word
from ._trajectory import Trajectory

Mode = Literal["safe", "regular"]


class Verdict(Word):
    UNKNOWN = "unknown"
    """The work bound ran out."""
    FREE = "free"
    BLOCKED = "blocked"


class SafeVerdict(Word):
    UNKNOWN = "unknown"
    REACHES = "reaches"
    """The new plan is certified all the way to the target."""
    ADVANCES = "advances"
    """The new plan goes part of the way, and then stops."""
    KEPT = "kept"
    """The last plan stands."""
    BLOCKED = "blocked"
    """At rest, with no certified way on."""
    BRAKING = "braking"
    """An assumption broke: braking at once, without a certificate."""
    UNCERTIFIED = "uncertified"
    """Regular mode."""


@dataclass(frozen=True, kw_only=True)
class _Contact:
    """The link that limits a motion, and the obstacle or the other link that it comes near."""

    link: int | None
    other_link: int | None
    obstacle: int | None


@dataclass(frozen=True, kw_only=True)
class Certificate(_Contact):
    verdict: Verdict
    free_until: float

    @property
    def free(self) -> bool:
        return self.verdict is Verdict.FREE

    def __bool__(self) -> bool:
        """As `free`, so that `if certificate:` cannot pass a blocked motion."""
        return self.free


@dataclass(frozen=True, kw_only=True)
class Clearance(_Contact):
    distance: float
    """A proven lower bound; zero or less at contact."""


@dataclass(frozen=True, kw_only=True)
class SafeStep(_Contact):
    verdict: SafeVerdict
    safe: bool
    """Whether this update found the plan certified."""
    replanned: bool
    """Whether the plan changed."""
    waypoint: int | None
    """The one being approached."""
    stop_at: float
    """When the plan's stop begins."""
    status: Status

    def __bool__(self) -> bool:
        """As `safe`."""
        return self.safe


def _contact(raw: Any) -> dict[str, Any]:
    return {name: place(getattr(raw, name)) for name in ("link", "other_link", "obstacle")}


class Certifier(Handle):
    """Proves motions of one robot free of collision, in continuous time. It copies the robot."""

    _kind = "certifier"

    def __init__(self, robot: Robot) -> None:
        self._create("certifier_create", instance(robot, "robot", Robot))

    def certify(
        self,
        trajectory: Trajectory,
        scene: Scene,
        *,
        margin: float = 0.0,
        age: float = 0.0,
        max_work: int | None = None,
    ) -> Certificate:
        """`age` is the time from the sighting of the scene to the trajectory's time 0."""
        options, raw = defaults(_structs.CertifyOptions, "certify_options_init"), _structs.Certificate()
        options.margin, options.age = number(margin, "margin"), number(age, "age")
        if max_work is not None:
            options.max_work = integer(max_work, "max_work")
        instance(trajectory, "trajectory", Trajectory)
        call("certifier_certify", self, trajectory, instance(scene, "scene", Scene), raw, options)
        return Certificate(**_contact(raw), verdict=list(Verdict)[raw.verdict], free_until=raw.free_until)

    def clearance(self, position: ArrayLike, scene: Scene) -> Clearance:
        """The least clearance at one position, self-collision included."""
        angles, raw = array(position, "position", None), _structs.Clearance()
        call("certifier_clearance", self, angles, len(angles), instance(scene, "scene", Scene), raw)
        return Clearance(**_contact(raw), distance=raw.distance)

    def tool_speed(self, trajectory: Trajectory) -> float:
        """A proven upper bound on the tool point's speed."""
        peak = c_double()
        call("certifier_tool_speed", self, instance(trajectory, "trajectory", Trajectory), peak)
        return peak.value


class SafeGenerator(Handle):
    """Moves an arm so that it is at rest before any obstacle that keeps its `max_speed` can touch it."""

    _kind = "safe_generator"
    _refused = False  # the last update never reached the library, so there is nothing to take back

    def __init__(
        self,
        robot: Robot,
        limits: Limits,
        start_position: ArrayLike,
        period: float = 0.004,
        *,
        profile: Profile = "smooth",
        mode: Mode = "safe",
        margin: float = 0.0,
        max_tool_speed: float = math.inf,
        max_age: float = 1.0,
        switch_radius: float = 1.5,
        max_noise: float = 0.0,
        max_work: int | None = None,
    ) -> None:
        """`period` is the time between updates. The robot and the limits are copied."""
        options, start = (
            defaults(_structs.SafeOptions, "safe_options_init"),
            array(start_position, "start_position", None),
        )
        options.period = number(period, "period")
        options.profile = choice(profile, "profile", Profile)
        options.mode = choice(mode, "mode", Mode)
        options.margin = number(margin, "margin")
        options.max_tool_speed = number(max_tool_speed, "max_tool_speed")
        options.max_age = number(max_age, "max_age")
        options.switch_radius = number(switch_radius, "switch_radius")
        options.max_noise = number(max_noise, "max_noise")
        if max_work is not None:
            options.max_work = integer(max_work, "max_work")
        self._create(
            "safe_generator_create", instance(robot, "robot", Robot), c_limits(limits), start, len(start), options
        )
        self._joints = len(start)

    def update(self, now: float, target: State | Trajectory | ArrayLike, scene: Scene, observed_at: float) -> SafeStep:
        """Plans anew from `now`, given the scene as it was at `observed_at`. After an `Error` the last plan stands.

        `target` is a State, rows of waypoints, or a Trajectory that begins in the state planned for `now`. Give the
        same waypoints or trajectory again to go on along them.
        """
        self._refused = True
        goal: tuple[Any, ...]
        if isinstance(target, State):
            function, goal = "safe_generator_update", (c_state(target, "target"),)
        elif isinstance(target, Trajectory):
            function, goal = "safe_generator_update_trajectory", (target,)
        else:
            path = array(target, "a target that is no State or Trajectory", None, None, most_rows=MOST_WAYPOINTS)
            function, goal = "safe_generator_update_waypoints", (path, *path.shape)
        sighting, raw = (instance(scene, "scene", Scene), number(observed_at, "observed_at")), _structs.SafeStep()
        now = number(now, "now")
        self._refused = False
        status = call(function, self, now, *goal, *sighting, raw)
        verdict = list(SafeVerdict)[raw.verdict]
        return SafeStep(
            **_contact(raw),
            verdict=verdict,
            safe=bool(raw.safe),
            replanned=bool(raw.replanned),
            waypoint=place(raw.waypoint),
            stop_at=raw.stop_at,
            status=status,
        )

    def take_back(self) -> None:
        """Undoes the last update, for a plan that a `Stream` rejected."""
        if not self._refused:
            call("safe_generator_take_back", self)

    def at(self, time: ArrayLike) -> State:
        """The committed plan, which always ends at rest, at a time or at each of many."""
        if not isinstance(time, float):
            times = array(time, "time")
            times -= self.plan_start
            return self.plan.at(times)
        state, view = blank_state(self._joints)
        call("safe_generator_at", self, time, view)
        return state

    @property
    def plan(self) -> Trajectory:
        """A copy of the committed plan, whose time 0 is `plan_start`."""
        return create(Trajectory, "trajectory_copy", query("safe_generator_plan", self))

    @property
    def plan_start(self) -> float:
        return float(query("safe_generator_plan_start", self))
