"""Streams to a UFACTORY xArm6 through the vendor's xarm-python-sdk. Tested only against `StandIn`, never on an arm."""

from cfs45.xarm._arm import Arm
from cfs45.xarm._codes import ArmError
from cfs45.xarm._driver import Outcome
from cfs45.xarm._settings import Settings
from cfs45.xarm._stand_in import StandIn

__all__ = ["Arm", "ArmError", "Outcome", "Settings", "StandIn"]
