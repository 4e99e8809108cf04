"""Plots of a trajectory, and a page that plays a motion in 3D. Needs the extra `pictures`."""

from ._plot import plot
from ._recording import Recording
from ._view import view

__all__ = ["Recording", "plot", "view"]
