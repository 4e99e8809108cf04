"""A scene file as the source of sightings."""

import os
import time

import cfs45


class SceneFile:
    """Reads the file again whenever it changes. Its modification time is the time of the sighting."""

    def __init__(self, file: str, robot: cfs45.Robot) -> None:
        self._file, self._robot = file, robot
        self._read(os.stat(file))

    def __call__(self) -> tuple[cfs45.Scene, float]:
        status = os.stat(self._file)
        if _identity(status) != self._identity:
            self._read(status)
        # Where nothing can move, an old sighting is as good as a new one.
        return self._scene, self._seen if self._moves else time.monotonic()

    def _read(self, status: os.stat_result) -> None:
        self._scene = cfs45.read_scene(self._file, self._robot)
        self._moves = any(obstacle.max_speed > 0 for obstacle in self._scene.obstacles)
        self._identity = _identity(status)
        age = time.time() - status.st_mtime
        if self._moves and age < 0:
            raise cfs45.Error(f"{self._file} is dated {-age:.3g} s ahead of this machine's clock")
        self._seen = time.monotonic() - age


def _identity(status: os.stat_result) -> tuple[int, int, int]:
    return status.st_ino, status.st_mtime_ns, status.st_size
