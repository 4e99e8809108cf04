"""A clock that tests control, and checks on what the stand-in received."""

import numpy as np

START = [0.0, -0.3, -1.2, 0.0, 0.6, 0.0]
PATH = np.array(
    [
        [0.1, -0.3, -1.2, 0.0, 0.6, 0.0],
        [0.6, 0.0, -1.5, 0.3, 0.6, 0.4],
        [1.2, -0.4, -1.1, 0.3, 0.2, 0.4],
    ]
)
ARM_LIMITS = (3.14, 19.98, 499.98)
WIRE_ROUNDING = 2.4e-7  # rad: half a float32 step below 8


class Clock:
    """Moves only when someone sleeps. Client and stand-in take turns, so a run is the same under any load."""

    def __init__(self):
        self.now = 1000.0
        self.oversleep = lambda: 0.0

    def monotonic(self):
        return self.now

    def sleep(self, seconds):
        self.now += seconds + self.oversleep()
        assert self.now < 1030, "the motion never ends"


def received(stand_in):
    """The times and positions of all servo commands."""
    commands = stand_in.commands
    return np.array([command.time for command in commands]), np.array([command.position for command in commands])


def assert_within_limits(positions, rate=250, speed=0.5, ends_at_rest=True):
    """Differences of the commands, with the rest before and after them, against the arm's limits."""
    padded = np.pad(positions, ((3, 3 * ends_at_rest), (0, 0)), mode="edge")
    for order, limit in enumerate(ARM_LIMITS, 1):
        worst = np.abs(np.diff(padded, order, axis=0)).max()
        assert worst <= speed * limit / rate**order + 2**order * WIRE_ROUNDING, f"derivative {order}"
