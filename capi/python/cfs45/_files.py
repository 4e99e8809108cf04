"""Paths, samples, scenes and robots as files. What a reader takes for a mistake, but reads, is a UserWarning."""

import ctypes
from collections.abc import Iterable
from dataclasses import dataclass

from . import _structs
from ._arguments import Array, File, file_name, flag, instance, integer, number, out_of_memory, text, texts
from ._library import call, create, decode, defaults, query, read_doubles, warn
from ._robot import Robot
from ._scene import Scene
from ._status import Error
from ._trajectory import Trajectory


@dataclass(frozen=True, eq=False)
class Path:
    joint_names: list[str]
    waypoints: Array
    lines: list[int]
    """Of each waypoint in its file, counted from 1."""


@dataclass(frozen=True, eq=False)
class Samples:
    """A trajectory as a table, with a row for each time."""

    joint_names: list[str]
    time: Array
    position: Array
    velocity: Array | None
    acceleration: Array | None
    lines: list[int]


def _optional(robot: Robot | None) -> Robot | None:
    return None if robot is None else instance(robot, "robot", Robot)


def _strings(first: int | None, count: int) -> list[str]:
    return [decode(each) for each in (ctypes.c_char_p * count).from_address(first)] if first else []


def _read_table(function: str, file: File, robot: Robot | None, degrees: bool) -> Samples:
    options, first = defaults(_structs.ReadOptions, "read_options_init"), ctypes.c_void_p()
    options.degrees = flag(degrees, "degrees")
    call(function, file_name(file, "file"), _optional(robot), options, first)
    table = _structs.Table.from_address(first.value or 0)
    try:
        for warning in _strings(table.warnings, table.warning_count):
            warn(UserWarning(warning))
        return Samples(
            _strings(table.joint_names, table.joints),
            read_doubles(table.time, table.rows if table.time else 0),
            read_doubles(table.position, table.rows, table.joints),
            read_doubles(table.velocity, table.rows, table.joints) if table.velocity else None,
            read_doubles(table.acceleration, table.rows, table.joints) if table.acceleration else None,
            list((ctypes.c_int32 * table.rows).from_address(table.lines)),
        )
    except MemoryError:
        raise out_of_memory(f"the rows of {file}") from None
    finally:
        query("table_destroy", table)


def read_path(file: File, robot: Robot | None = None, *, degrees: bool = False) -> Path:
    """Reads a CSV file of waypoints. With a robot, the columns come back in the order of its joints."""
    table = _read_table("read_path", file, robot, degrees)
    return Path(table.joint_names, table.position, table.lines)


def read_samples(file: File, robot: Robot | None = None, *, degrees: bool = False) -> Samples:
    """Reads a CSV file of a sampled trajectory."""
    return _read_table("read_samples", file, robot, degrees)


def write_samples(file: File, trajectory: Trajectory, rate: float, joint_names: Iterable[str] = ()) -> None:
    """Writes `rate` rows a second as CSV, whole or not at all. The last row is exactly the final state."""
    names, motion = texts(joint_names, "joint_names"), instance(trajectory, "trajectory", Trajectory)
    call("write_samples", file_name(file, "file"), motion, number(rate, "rate"), names, len(names))


def read_scene(file: File, robot: Robot | None = None) -> Scene:
    """Reads a YAML scene. The robot gives meaning to the links that it names."""
    return create(Scene, "read_scene", file_name(file, "file"), _optional(robot))


def read_urdf(
    file: File,
    *,
    base_link: str = "",
    tip_link: str = "",
    srdf: File = "",
    joint_limits: File = "",
    package_paths: Iterable[File] = (),
    ignored_links: Iterable[str] = (),
    default_max_velocity: float | None = None,
    default_max_acceleration: float | None = None,
    default_max_jerk: float | None = None,
    max_capsules_per_link: int = 3,
) -> Robot:
    """Loads a chain and encloses it in capsules. The three limits are for joints that no file gives one."""
    options, folders = defaults(_structs.UrdfOptions, "urdf_options_init"), texts(package_paths, "package_paths")
    options.base_link, options.tip_link = text(base_link, "base_link"), text(tip_link, "tip_link")
    options.srdf, options.joint_limits = file_name(srdf, "srdf"), file_name(joint_limits, "joint_limits")
    options.package_paths, options.package_path_count = ctypes.addressof(folders), len(folders)
    links = texts(ignored_links, "ignored_links")
    options.ignored_links, options.ignored_link_count = ctypes.addressof(links), len(links)
    options.max_capsules_per_link = integer(max_capsules_per_link, "max_capsules_per_link")
    limits = {
        "default_max_velocity": default_max_velocity,
        "default_max_acceleration": default_max_acceleration,
        "default_max_jerk": default_max_jerk,
    }
    for name, limit in limits.items():
        if limit is not None:
            if number(limit, name) < 0:
                raise Error(f"{name} must not be negative")
            setattr(options, name, float(limit))
    return create(Robot, "read_urdf", file_name(file, "file"), options)
