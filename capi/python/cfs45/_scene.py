"""Convex obstacles, each with a bound on the speed of its points."""

from ctypes import c_int32
from dataclasses import dataclass
from typing import Any, Literal, get_args

import numpy as np
from numpy.typing import ArrayLike

from . import _structs
from ._arguments import Array, array, flag, integer, number, optional_array, text
from ._library import CopyableHandle, call, decode, place, query, read_doubles

Shape = Literal["box", "sphere", "capsule", "cylinder", "hull"]


@dataclass(frozen=True, eq=False)
class Obstacle:
    """A copy of what a scene holds. Measures that the shape does not have are zero or empty."""

    id: int
    name: str
    shape: Shape
    center: Array
    rotation: Array
    """3 by 3."""
    size: Array
    radius: float
    length: float
    points: Array
    """Of a hull, in its own frame."""
    max_speed: float


def _quaternion(orientation: ArrayLike | None) -> Array | None:
    return optional_array(orientation, "orientation", 4)


class Scene(CopyableHandle):
    """Obstacles in the robot's base frame. Each `add_` call returns an id, which holds until the obstacle is removed.

    An orientation is a quaternion (w, x, y, z). Capsules and cylinders lie along their own z axis.
    """

    _kind = "scene"

    def __init__(self, capacity: int = 0) -> None:
        """With a capacity above zero, the scene refuses more obstacles than that and never allocates for them."""
        self._create("scene_create", integer(capacity, "capacity"))

    def add_box(
        self, center: ArrayLike, size: ArrayLike, max_speed: float = 0.0, orientation: ArrayLike | None = None
    ) -> int:
        """`size` holds the full edge lengths."""
        return self._add("box", center, [array(size, "size", 3)], max_speed, _quaternion(orientation))

    def add_sphere(self, center: ArrayLike, radius: float, max_speed: float = 0.0) -> int:
        return self._add("sphere", center, [number(radius, "radius")], max_speed)

    def add_capsule(
        self,
        center: ArrayLike,
        radius: float,
        length: float,
        max_speed: float = 0.0,
        orientation: ArrayLike | None = None,
    ) -> int:
        """`length` leaves out the two caps."""
        measures = [number(radius, "radius"), number(length, "length")]
        return self._add("capsule", center, measures, max_speed, _quaternion(orientation))

    def add_cylinder(
        self,
        center: ArrayLike,
        radius: float,
        length: float,
        max_speed: float = 0.0,
        orientation: ArrayLike | None = None,
    ) -> int:
        measures = [number(radius, "radius"), number(length, "length")]
        return self._add("cylinder", center, measures, max_speed, _quaternion(orientation))

    def add_hull(
        self, center: ArrayLike, points: ArrayLike, max_speed: float = 0.0, orientation: ArrayLike | None = None
    ) -> int:
        """The convex hull of `points`, which are relative to `center`."""
        corners = array(points, "points", None, 3, most_rows=100_000)
        return self._add("hull", center, [corners, len(corners)], max_speed, _quaternion(orientation))

    def move(self, id: int, center: ArrayLike, orientation: ArrayLike | None = None) -> None:
        """Keeps the orientation unless one is given."""
        call("scene_move", self, integer(id, "id"), array(center, "center", 3), _quaternion(orientation))

    def remove(self, id: int) -> None:
        call("scene_remove", self, integer(id, "id"))

    def clear(self) -> None:
        call("scene_clear", self)

    def set_max_speed(self, id: int, max_speed: float) -> None:
        call("scene_set_max_speed", self, integer(id, "id"), number(max_speed, "max_speed"))

    def set_name(self, id: int, name: str) -> None:
        call("scene_set_name", self, integer(id, "id"), text(name, "name"))

    def allow_contact(self, link: int, id: int, allowed: bool = True) -> None:
        """Stops checking one link of the robot against one obstacle."""
        call("scene_allow_contact", self, integer(link, "link"), integer(id, "id"), flag(allowed, "allowed"))

    def find(self, name: str) -> int | None:
        return place(query("scene_find", self, text(name, "name")))

    def obstacle(self, id: int) -> Obstacle:
        raw = _structs.Obstacle()
        call("scene_obstacle", self, integer(id, "id"), raw)
        name, points = decode(raw.name), read_doubles(raw.points, raw.point_count, 3)
        pose, shape = np.array(raw.pose).reshape(4, 4), get_args(Shape)[raw.shape]
        measures = np.array(raw.size), raw.radius, raw.length, points
        return Obstacle(raw.id, name, shape, pose[:3, 3], pose[:3, :3], *measures, raw.max_speed)

    @property
    def size(self) -> int:
        return int(query("scene_size", self))

    @property
    def obstacles(self) -> list[Obstacle]:
        """In the order of their ids."""
        return [self.obstacle(id) for id in sorted(query("scene_id_at", self, index) for index in range(self.size))]

    def _add(self, shape: Shape, center: ArrayLike, measures: list[Any], max_speed: float, *turn: Array | None) -> int:
        id = c_int32()
        call(
            f"scene_add_{shape}", self, array(center, "center", 3), *measures, number(max_speed, "max_speed"), *turn, id
        )
        return id.value

    def __repr__(self) -> str:
        return f"<Scene of {self.size} obstacles>"
