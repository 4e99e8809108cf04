"""The arm as a program sees it."""

import time

import numpy as np
from numpy.typing import ArrayLike

import cfs45
from cfs45._arguments import MOST_WAYPOINTS, array
from cfs45.xarm._client import Angles, Client
from cfs45.xarm._clock import Clock
from cfs45.xarm._driver import Driver, Outcome
from cfs45.xarm._motions import Motion, PathMotion, SafeMotion, Sight
from cfs45.xarm._settings import Settings


class Arm:
    """An xArm6 at `address`, "IP" or "IP:PORT". Connecting neither enables nor moves it.

    `robot` is the model that fits its serial number; attach the tool to it before moving. A motion starts from the
    measured pose and leaves the controller stopped. Ctrl-C brakes within the limits, and is raised after that.
    """

    def __init__(self, address: str, settings: Settings | None = None, *, _clock: Clock = time) -> None:
        self.settings = settings or Settings()
        self._client = Client(address, _clock)
        self._driver: Driver | None = None
        self.serial = self._client.serial
        # A serial number that names no revision gets the narrower, thicker model.
        digits = self.serial[2:6]
        is_earlier = digits.isdecimal() and not 1305 <= int(digits) < 8500
        self.robot = cfs45.Robot.xarm6() if is_earlier else cfs45.Robot.xarm6_1305()

    def position(self) -> Angles:
        """The measured joint angles."""
        return self._client.position()

    def follow_path(self, waypoints: ArrayLike, scene: cfs45.Scene | None = None) -> Outcome:
        """Moves to the first waypoint and along the rest, certified against a scene that stands still."""
        return self._run(
            PathMotion(self.robot, _rows(waypoints), cfs45.Scene() if scene is None else scene, self.settings)
        )

    def follow_safely(self, waypoints: ArrayLike, sight: Sight) -> Outcome:
        """Moves through the waypoints with a SafeGenerator. `sight()` returns the latest scene and when it was seen."""
        return self._run(SafeMotion(self.robot, _rows(waypoints), sight, self.settings))

    def brake(self) -> None:
        """From any thread: ends the running motion with a certified stop."""
        if driver := self._driver:
            driver.brake()

    def close(self) -> None:
        self._client.close()

    def __enter__(self) -> "Arm":
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def _run(self, motion: Motion) -> Outcome:
        if self._driver:
            raise RuntimeError("the arm is already running a motion")
        self._driver = Driver(self._client, motion, self.settings)
        try:
            return self._driver.run()
        finally:
            self._driver = None


def _rows(waypoints: ArrayLike) -> Angles:
    rows = np.atleast_2d(array(waypoints, "the waypoints", most_rows=MOST_WAYPOINTS))
    if rows.ndim != 2 or rows.shape[1] != 6 or len(rows) == 0:
        raise cfs45.Error(f"the waypoints must be one or more rows of six angles, not of shape {rows.shape}")
    return rows
