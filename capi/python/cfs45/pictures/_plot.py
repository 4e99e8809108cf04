"""Position, velocity, acceleration and jerk against their limits."""

import io
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

import matplotlib
import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D

from .. import Error, Limits, Robot, Samples, Trajectory
from .._arguments import Array
from ._output import File, write_whole

QUANTITIES = (("position", ""), ("velocity", "/s"), ("acceleration", "/s²"), ("jerk", "/s³"))
FORMATS = (".png", ".svg", ".pdf")
LARGEST_DRAWN = 1e100  # Matplotlib's own arithmetic overflows well before a double does.
LONGEST_TITLE, LONGEST_NAME = 200, 60


class Curves(NamedTuple):
    time: Array
    values: Array
    """A column for each joint."""
    differenced: bool = False


def _curves_of_trajectory(trajectory: Trajectory) -> list[Curves]:
    # Both sides of each joint between pieces, so that no short pulse of jerk falls between two samples.
    starts = np.concatenate([trajectory.pieces(joint)[:, 0] for joint in range(trajectory.joints)])
    edges = np.unique(np.append(starts, trajectory.duration))
    time = np.unique(np.concatenate([np.linspace(0, trajectory.duration, 2000), edges, np.nextafter(edges, 0)]))
    state = trajectory.at(time)
    return [Curves(time, each) for each in (state.position, state.velocity, state.acceleration, trajectory.jerk(time))]


def _curves_of_samples(samples: Samples) -> list[Curves]:
    curves = [Curves(samples.time, samples.position)]
    for given in (samples.velocity, samples.acceleration, None):
        if given is None:
            time, values, _ = curves[-1]
            with np.errstate(all="ignore"):
                slopes = np.diff(values, axis=0) / np.diff(time)[:, None]
            curves.append(Curves((time[1:] + time[:-1]) / 2, slopes, True))
        else:
            curves.append(Curves(samples.time, given))
    return curves


def _check_drawable(curves: list[Curves], names: list[str]) -> None:
    for (quantity, _), (time, values, _) in zip(QUANTITIES, curves, strict=True):
        if len(beyond := np.argwhere(~(np.abs(values) <= LARGEST_DRAWN))):
            row, joint = beyond[0]
            raise Error(f"the {quantity} of {names[joint]!r:.80} at {time[row]:g} s is too large to draw")


def _shortened(text: str, most: int) -> str:
    return text if len(text) <= most else text[: most - 1] + "…"


def _bounds(limits: Limits) -> list[list[Array | None]]:
    def both(lower: Array | None, upper: Array) -> list[Array | None]:
        return [-upper if lower is None else lower, upper]

    return [
        [limits.min_position, limits.max_position],
        both(limits.min_velocity, limits.max_velocity),
        both(limits.min_acceleration, limits.max_acceleration),
        both(None, limits.max_jerk),
    ]


def _draw_bound(axes: Axes, bound: Array, lines: Sequence[Line2D]) -> None:
    """Grey where all joints share it, and else in each joint's colour."""
    shared = len(bound) > 1 and bool(np.all(bound == bound[0]))
    for value, line in zip(bound[:1] if shared else bound, lines, strict=False):
        if abs(value) <= LARGEST_DRAWN:
            axes.axhline(value, color="0.35" if shared else line.get_color(), linestyle="--", linewidth=0.9)


def _unit(robot: Robot | None) -> str:
    types = {"revolute"} if robot is None else {robot.joint(index).type for index in range(robot.joints)}
    return "(rad or m)" if len(types) > 1 else "m" if "prismatic" in types else "rad"


def plot(
    file: File, motion: Trajectory | Samples, limits: Limits | None = None, robot: Robot | None = None, title: str = ""
) -> Figure:
    """Writes a .png, .svg or .pdf file. The robot gives names and units, and the limits unless they are given.

    A derivative that samples lack is drawn from their differences, and labelled so.
    """
    suffix = Path(file).suffix.lower()
    if suffix not in FORMATS:
        raise Error(f"{file}: a plot's name must end in {', '.join(FORMATS)}")
    curves = _curves_of_samples(motion) if isinstance(motion, Samples) else _curves_of_trajectory(motion)
    joints = curves[0].values.shape[1]
    if any(each is not None and each.joints != joints for each in (limits, robot)):
        raise Error(f"the motion has {joints} joints, but the limits or the robot do not")
    names = motion.joint_names if isinstance(motion, Samples) else [f"joint{joint + 1}" for joint in range(joints)]
    if robot is not None:
        names, limits = robot.joint_names, limits or robot.limits()
    _check_drawable(curves, names)

    with matplotlib.rc_context({"text.parse_math": False, "text.usetex": False, "agg.path.chunksize": 10000}):
        figure = Figure(figsize=(10, 9), layout="constrained")
        for order, axes in enumerate(figure.subplots(4, sharex=True)):
            (quantity, per_time), (time, values, differenced) = QUANTITIES[order], curves[order]
            lines = [
                axes.plot(time, column, linewidth=1.2, marker="." if len(time) < 50 else "")[0] for column in values.T
            ]
            if order == 0:
                axes.set_ylim(axes.get_ylim())  # A far end of a range would flatten the curves.
            for bound in _bounds(limits)[order] if limits else []:
                if bound is not None:
                    _draw_bound(axes, bound, lines)
            axes.autoscale(enable=order > 0, axis="y")
            axes.set_ylabel(f"{quantity} [{_unit(robot)}{per_time}]" + ("\nfrom differences" if differenced else ""))
            axes.margins(x=0)
            axes.grid(alpha=0.3)
        axes.set_xlabel("time [s]")
        # Matplotlib hides a label that starts with an underscore.
        labels = [f" {_shortened(name, LONGEST_NAME)}" for name in names]
        if limits:
            lines, labels = [*lines, Line2D([], [], color="0.35", linestyle="--")], [*labels, "limit"]
        figure.legend(lines, labels, loc="outside lower center", ncols=min(len(lines), 8), frameon=False)
        figure.suptitle(_shortened(title, LONGEST_TITLE))
        content = io.BytesIO()
        figure.savefig(content, format=suffix[1:], dpi=110)
    write_whole(file, content.getvalue())
    return figure
