"""What the stand-in knows of an xArm6 controller. It shares no code with the library whose output it judges."""

import math
import struct
from collections.abc import Sequence
from typing import NamedTuple

import cfs45
from cfs45.xarm._clock import Clock

MAX_JOINT_SPEED = math.pi  # rad/s
MAX_TOOL_SPEED = 1.2  # m/s
# The vendor does not publish how speed is measured. Here the arm chases the commands at full speed, and faults when it
# is this far behind: a little over one step at 50 Hz, the slowest rate that the vendor advises.
MAX_BACKLOG = 0.025  # s

_SERVO_MODE = 1
_READY, _PAUSED, _STOPPED, _RECONFIGURED = 2, 3, 4, 5
_JOINT_LIMIT, _JOINT_OVERSPEED, _TOOL_OVERSPEED = 23, 24, 60
_BAD_PARAMETER, _UNKNOWN_REGISTER = 12, 13
_REPORT_SIZE = 245

_TURN = (-2 * math.pi, 2 * math.pi)
_RANGES = (_TURN, (-2.059488, 2.094395), (-3.92699, 0.191986), _TURN, (-1.692969, math.pi), _TURN)
_RANGES_1305 = (_TURN, (-2.042035, 2.024581), (-3.822271, 0.174532), *_RANGES[3:])
_RANGE_SLACK = 1e-5  # rad: the ranges are rounded, and so are angles on the wire

# UFACTORY's Denavit-Hartenberg parameters: angle offset, d, a, alpha.
_LINKS = (
    (0.0, 0.267, 0.0, -math.pi / 2),
    (-1.3849179, 0.0, 0.28948866, 0.0),
    (1.3849179, 0.0, 0.0775, -math.pi / 2),
    (0.0, 0.3425, 0.0, math.pi / 2),
    (0.0, 0.0, 0.076, -math.pi / 2),
    (0.0, 0.097, 0.0, 0.0),
)


def in_base_frame(angles: Sequence[float], point: Sequence[float] = (0, 0, 0)) -> tuple[float, float, float]:
    """Where a point of the flange's frame is, in metres."""
    x, y, z = point
    for angle, (offset, d, a, alpha) in zip(reversed(angles), reversed(_LINKS), strict=True):
        x, y, z = x + a, y * math.cos(alpha) - z * math.sin(alpha), y * math.sin(alpha) + z * math.cos(alpha) + d
        cos, sin = math.cos(angle + offset), math.sin(angle + offset)
        x, y = x * cos - y * sin, x * sin + y * cos
    return x, y, z


class Command(NamedTuple):
    """One servo command as it arrived, and whether the arm took it."""

    time: float
    position: tuple[float, ...]
    taken: bool


class Controller:
    """Answers the registers that servo streaming uses. Not thread-safe."""

    def __init__(self, position: Sequence[float], revision: int, lag: float, clock: Clock) -> None:
        if len(position) != 6 or not all(abs(angle) <= _TURN[1] for angle in position):
            raise cfs45.Error("the position must be six angles in radians, each within one turn")
        if not 1000 <= revision <= 9999:
            raise cfs45.Error("the revision must have four digits")
        if not 0 <= lag < math.inf:
            raise cfs45.Error("the lag must be zero or more seconds")
        self.version = f"6,6,XI{revision},AC1300,v2.5.0"
        self.mode, self.state, self.error, self.warning, self.enabled = 0, _STOPPED, 0, 0, False
        self.commands: list[Command] = []
        self._ranges = _RANGES_1305 if 1305 <= revision < 8500 else _RANGES
        self._lag, self._clock, self._time = lag, clock, clock.monotonic()
        self._position = self._target = tuple(position)
        self._backlogs = [0.0] * 7  # s, of each joint and of the tool

    @property
    def position(self) -> tuple[float, ...]:
        """The measured angles, which trail the commands by the lag."""
        self._advance()
        return self._position

    def fault(self, error: int) -> None:
        """Latches an error: the arm halts and leaves servo mode."""
        self.error, self.mode = error, 0
        self._halt(_STOPPED)

    def answer(self, register: int, request: bytes) -> bytes:
        """The status byte and the reply to one request."""
        reply = self._read(register, request)
        valid = reply is not None or self._write(register, request)
        flags = {0x40: self.error, 0x20: self.warning, 0x10: self.state >= _STOPPED, 0x08: not valid}
        return bytes([sum(bit for bit, is_set in flags.items() if is_set)]) + (reply or b"")

    def report(self) -> bytes:
        """One packet of the report that the vendor's client reads by default."""
        packet, powered = bytearray(_REPORT_SIZE), 0x3F * self.enabled
        struct.pack_into(">IB", packet, 0, _REPORT_SIZE, 16 * self.mode + self.state)
        struct.pack_into("<13f", packet, 7, *self.position, 0, *self._pose())
        struct.pack_into("4B", packet, 87, powered, powered, self.error, self.warning)
        struct.pack_into("2B", packet, 145, 6, 6)
        struct.pack_into("<5f", packet, 201, 500, 0.01, 20, 0.0001, MAX_JOINT_SPEED)
        return bytes(packet)

    def _read(self, register: int, request: bytes) -> bytes | None:
        if register == 1:
            return self.version.encode().ljust(40, b"\0")
        if register == 13:
            return bytes([self.state])
        if register == 14:
            return bytes(2)
        if register == 15:
            return bytes([self.error, self.warning])
        if register == 41:
            return struct.pack("<6f", *self._pose())
        if register == 42:
            position = self.position
            velocity = [
                (to - at) / self._lag if self._lag else 0 for at, to in zip(position, self._target, strict=True)
            ]
            rows = request[0] & 0x0F if request else 1
            return struct.pack("<21f", *position, 0, *velocity, *[0] * 8)[: 28 * rows]
        return None

    def _write(self, register: int, request: bytes) -> bool:
        if register == 11 and len(request) == 2:
            self.enabled = bool(request[1])
            self._halt(_RECONFIGURED)
        elif register == 12 and len(request) == 1:
            if request[0] != 0:
                self._halt(_PAUSED if request[0] == _PAUSED else _STOPPED)
            elif self.enabled and not self.error:
                self.state = _READY
        elif register == 16:
            self.error = 0
        elif register == 17:
            self.warning = 0
        elif register == 19 and len(request) in (1, 2) and request[0] < 8:
            self.mode = request[0]
            self._halt(_RECONFIGURED)
        elif register == 29 and len(request) == 40:
            self._servo(struct.unpack_from("<6f", request))
        else:
            self.warning = _BAD_PARAMETER if register in (11, 12, 19, 29) else _UNKNOWN_REGISTER
            return False
        return True

    def _servo(self, target: tuple[float, ...]) -> None:
        self._advance()
        # As on the real one, a command in the wrong mode is acknowledged and ignored.
        taken = self.mode == _SERVO_MODE and self.state == _READY
        if taken and (error := self._judge(target)):
            self.fault(error)
            taken = False
        if taken:
            self._target = target
        self.commands.append(Command(self._time, target, taken))

    def _judge(self, target: tuple[float, ...]) -> int:
        for angle, (low, high) in zip(target, self._ranges, strict=True):
            if not low - _RANGE_SLACK <= angle <= high + _RANGE_SLACK:
                return _JOINT_LIMIT
        times = [abs(to - at) / MAX_JOINT_SPEED for at, to in zip(self._target, target, strict=True)]
        times.append(math.dist(in_base_frame(self._target), in_base_frame(target)) / MAX_TOOL_SPEED)
        self._backlogs = [backlog + time for backlog, time in zip(self._backlogs, times, strict=True)]
        if max(self._backlogs[:6]) > MAX_BACKLOG:
            return _JOINT_OVERSPEED
        return _TOOL_OVERSPEED if self._backlogs[6] > MAX_BACKLOG else 0

    def _advance(self) -> None:
        now = self._clock.monotonic()
        elapsed, self._time = now - self._time, now
        left = math.exp(-elapsed / self._lag) if self._lag else 0
        self._position = tuple(to + left * (at - to) for at, to in zip(self._position, self._target, strict=True))
        self._backlogs = [max(0, backlog - elapsed) for backlog in self._backlogs]

    def _halt(self, state: int) -> None:
        self.state, self._target, self._backlogs = state, self.position, [0.0] * 7

    def _pose(self) -> list[float]:
        """The flange in millimetres, then its roll, pitch and yaw."""
        origin, *tips = (in_base_frame(self.position, point) for point in ((0, 0, 0), (1, 0, 0), (0, 1, 0), (0, 0, 1)))
        x, y, z = ([to - at for at, to in zip(origin, tip, strict=True)] for tip in tips)
        angles = [math.atan2(y[2], z[2]), math.atan2(-x[2], math.hypot(x[0], x[1])), math.atan2(x[1], x[0])]
        return [1000 * coordinate for coordinate in origin] + angles
