"""Serial arms whose links are enclosed in capsules."""

import math
from collections.abc import Iterable
from ctypes import c_int32, c_size_t
from dataclasses import dataclass
from typing import Any, Literal, NamedTuple, get_args

import numpy as np
from numpy.typing import ArrayLike

from . import _structs
from ._arguments import Array, array, choice, flag, integer, items, number, optional_array, text
from ._library import CopyableHandle, call, create, decode, defaults, query, read_doubles
from ._state import LIMIT_NAMES, Limits
from ._status import Error

JointType = Literal["revolute", "prismatic"]
_JOINT_LIMITS = ("min_position", "max_position", "max_velocity", "max_acceleration", "max_jerk")


class Capsule(NamedTuple):
    """The points within `radius` of the segment from `a` to `b`."""

    a: ArrayLike
    b: ArrayLike
    radius: float


@dataclass(frozen=True, eq=False, kw_only=True)
class Joint:
    """As in a URDF: the link's frame is its parent's, then `origin` (4 by 4), then the motion on `axis`."""

    name: str = ""
    link: str = ""
    type: JointType = "revolute"
    origin: ArrayLike = ((1, 0, 0, 0), (0, 1, 0, 0), (0, 0, 1, 0), (0, 0, 0, 1))
    axis: ArrayLike = (0, 0, 1)
    min_position: float = -math.inf
    max_position: float = math.inf
    max_velocity: float = 0.0
    max_acceleration: float = 0.0
    max_jerk: float = 0.0


def _row(capsule: Capsule) -> Array:
    if not isinstance(capsule, tuple) or len(capsule) != 3:
        raise Error("a capsule must be a cfs45.Capsule(a, b, radius)")
    a, b, radius = capsule
    return np.concatenate([array(a, "a", 3), array(b, "b", 3), [number(radius, "radius")]])


class Robot(CopyableHandle):
    """Link 0 is the base, link i is moved by joint i - 1, and attached links follow. Give a link by index or name."""

    _kind = "robot"

    def __init__(self, base_link: str = "base") -> None:
        """A base without joints or capsules."""
        self._create("robot_create", text(base_link, "base_link"))

    @classmethod
    def xarm6(cls) -> "Robot":
        """The UFACTORY xArm6 before revision 1300, without a tool. The tool point is the flange."""
        return create(cls, "robot_xarm6")

    @classmethod
    def xarm6_1305(cls) -> "Robot":
        """Revision 1305, with its narrower joint ranges and thicker links."""
        return create(cls, "robot_xarm6_1305")

    @classmethod
    def planar(cls, first_length: float = 1.0, second_length: float = 1.0, radius: float = 0.025) -> "Robot":
        """Two links in the xy plane, with the tool point at the tip."""
        lengths = number(first_length, "first_length"), number(second_length, "second_length")
        return create(cls, "robot_planar", *lengths, number(radius, "radius"))

    @property
    def joints(self) -> int:
        return int(query("robot_joints", self))

    @property
    def links(self) -> int:
        return int(query("robot_links", self))

    @property
    def joint_names(self) -> list[str]:
        return [self.joint(index).name for index in range(self.joints)]

    @property
    def link_names(self) -> list[str]:
        return [decode(query("robot_link_name", self, link)) for link in range(self.links)]

    def joint(self, index: int) -> Joint:
        raw = defaults(_structs.Joint, "joint_init")
        call("robot_joint", self, integer(index, "index"), raw)
        return Joint(
            name=decode(raw.name),
            link=decode(raw.link),
            type=get_args(JointType)[raw.type],
            origin=np.array(raw.origin).reshape(4, 4),
            axis=np.array(raw.axis),
            **{name: getattr(raw, name) for name in _JOINT_LIMITS},
        )

    def find_link(self, name: str) -> int | None:
        link: int = query("robot_find_link", self, text(name, "name"))
        return link if link >= 0 else None

    def limits(self) -> Limits:
        """The joints' limits and ranges."""
        raw = _structs.Limits()
        call("robot_limits", self, raw)
        return Limits(
            **{name: read_doubles(getattr(raw, name), raw.joints) for name in LIMIT_NAMES if getattr(raw, name)}
        )

    def add_joint(self, joint: Joint) -> int:
        """Extends the chain, and returns the new link. Joints come before any `attach`."""
        if not isinstance(joint, Joint):
            raise Error("joint must be a cfs45.Joint")
        raw, link = defaults(_structs.Joint, "joint_init"), c_int32()
        raw.name, raw.link = text(joint.name, "name"), text(joint.link, "link")
        raw.type = choice(joint.type, "type", JointType)
        raw.origin[:] = array(joint.origin, "origin", 4, 4).ravel()
        raw.axis[:] = array(joint.axis, "axis", 3)
        for name in _JOINT_LIMITS:
            setattr(raw, name, number(getattr(joint, name), name))
        call("robot_add_joint", self, raw, link)
        return link.value

    def add_capsule(self, link: int | str, capsule: Capsule) -> None:
        """`capsule` is in the link's frame."""
        call("robot_add_capsule", self, self._link(link), _row(capsule))

    def attach(self, name: str, parent: int | str, capsules: Iterable[Capsule], pose: ArrayLike | None = None) -> int:
        """Fixes a tool or a held object to `parent` at `pose` (4 by 4), as a link of its own, which it returns."""
        rows, link = np.array([_row(each) for each in items(capsules, "capsules", 1024)]), c_int32()
        offset = optional_array(pose, "pose", 4, 4)
        call("robot_attach", self, text(name, "name"), self._link(parent), rows, len(rows), offset, link)
        return link.value

    def detach(self, link: int | str) -> None:
        """Takes away an attached link's capsules. No index changes."""
        call("robot_detach", self, self._link(link))

    def allow_self_contact(self, link: int | str, other_link: int | str, allowed: bool = True) -> None:
        call("robot_allow_self_contact", self, self._link(link), self._link(other_link), flag(allowed, "allowed"))

    def set_tool_point(self, link: int | str, point: ArrayLike) -> None:
        """The point, in the link's frame, whose speed `max_tool_speed` limits."""
        call("robot_set_tool_point", self, self._link(link), array(point, "point", 3))

    def capsules(self, link: int | str) -> list[Capsule]:
        """One link's capsules, in its own frame."""
        return self._capsules("robot_capsules", self._link(link))

    def place_capsules(self, position: ArrayLike) -> list[Capsule]:
        """Every capsule in the base frame, from the base outward."""
        angles = array(position, "position", None)
        return self._capsules("robot_place_capsules", angles, len(angles))

    def link_pose(self, position: ArrayLike, link: int | str) -> Array:
        """A link's frame in the base frame, 4 by 4."""
        angles, pose = array(position, "position", None), np.empty((4, 4))
        call("robot_link_pose", self, angles, len(angles), self._link(link), pose)
        return pose

    def tool_point(self, position: ArrayLike) -> Array:
        """The tool point in the base frame."""
        angles, point = array(position, "position", None), np.empty(3)
        call("robot_tool_point", self, angles, len(angles), point)
        return point

    def _link(self, link: int | str) -> int:
        found = self.find_link(link) if isinstance(link, str) else integer(link, "link")
        if found is None:
            raise Error(f"the robot has no link {link!r:.80}")
        return found

    def _capsules(self, function: str, *arguments: Any) -> list[Capsule]:
        count = c_size_t()
        call(function, self, *arguments, None, 0, count)
        rows = np.empty((count.value, 7))
        call(function, self, *arguments, rows, len(rows), count)
        return [Capsule(row[:3], row[3:6], float(row[6])) for row in rows]

    def __repr__(self) -> str:
        return f"<Robot of {self.joints} joints and {self.links} links>"
