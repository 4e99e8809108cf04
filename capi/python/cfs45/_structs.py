"""The structs of cfs45.h, each named as there without the prefix."""

from ctypes import Structure, c_char, c_char_p, c_double, c_int32, c_size_t, c_void_p
from typing import Any


def _fields(*runs: tuple[Any, str]) -> list[tuple[str, Any]]:
    return [(name, kind) for kind, names in runs for name in names.split()]


_SIZE = (c_size_t, "size")


class Status(Structure):
    _fields_ = _fields((c_int32, "code joint waypoint segment link other_link obstacle"), (c_char * 996, "message"))


class State(Structure):
    """Serves as cfs45_state_out too."""

    _fields_ = _fields((c_size_t, "joints"), (c_void_p, "position velocity acceleration"))


class Limits(Structure):
    _fields_ = _fields(
        (c_size_t, "joints"),
        (c_void_p, "max_velocity max_acceleration max_jerk min_velocity min_acceleration min_position max_position"),
    )


class Options(Structure):
    _fields_ = _fields(_SIZE, (c_int32, "profile search sync control"), (c_double, "min_duration period"))


class Joint(Structure):
    _fields_ = _fields(
        _SIZE,
        (c_char_p, "name link"),
        (c_double * 16, "origin"),
        (c_double * 3, "axis"),
        (c_double, "min_position max_position max_velocity max_acceleration max_jerk"),
        (c_int32, "type reserved"),
    )


class Obstacle(Structure):
    _fields_ = _fields(
        (c_int32, "id shape"),
        (c_char_p, "name"),
        (c_double * 16, "pose"),
        (c_double * 3, "size"),
        (c_double, "radius length max_speed"),
        (c_void_p, "points"),
        (c_size_t, "point_count"),
    )


class ConvertOptions(Structure):
    _fields_ = _fields(
        _SIZE,
        (c_double, "max_deviation margin max_tool_speed max_segment"),
        (c_void_p, "stops"),
        (c_size_t, "stop_count"),
        (c_void_p, "start_velocity start_acceleration"),
        (c_int32, "profile reserved"),
    )


class CertifyOptions(Structure):
    _fields_ = _fields(_SIZE, (c_double, "margin age"), (c_int32, "max_work reserved"))


class Certificate(Structure):
    _fields_ = _fields((c_int32, "verdict link other_link obstacle"), (c_double, "free_until"))


class Clearance(Structure):
    _fields_ = _fields((c_double, "distance"), (c_int32, "link other_link obstacle"))


class SafeOptions(Structure):
    _fields_ = _fields(
        _SIZE,
        (c_double, "period margin max_tool_speed max_age switch_radius max_noise"),
        (c_int32, "profile mode max_work reserved"),
    )


class SafeStep(Structure):
    _fields_ = _fields((c_int32, "verdict link other_link obstacle waypoint safe replanned"), (c_double, "stop_at"))


class StreamOptions(Structure):
    _fields_ = _fields(_SIZE, (c_int32, "max_pending max_pieces"))


class Table(Structure):
    _fields_ = _fields(
        (c_size_t, "rows joints"),
        (c_void_p, "joint_names time position velocity acceleration lines warnings"),
        (c_size_t, "warning_count"),
    )


class ReadOptions(Structure):
    _fields_ = _fields(_SIZE, (c_int32, "degrees reserved"))


class UrdfOptions(Structure):
    _fields_ = _fields(
        _SIZE,
        (c_char_p, "base_link tip_link srdf joint_limits"),
        (c_void_p, "package_paths"),
        (c_size_t, "package_path_count"),
        (c_void_p, "ignored_links"),
        (c_size_t, "ignored_link_count"),
        (c_double, "default_max_velocity default_max_acceleration default_max_jerk"),
        (c_int32, "max_capsules_per_link reserved"),
    )
