"""Streams a path to a stand-in xArm6, then comes back past a ball that may move. Needs cfs45[xarm]."""

import time

import cfs45
from cfs45.xarm import Arm, Settings, StandIn

home, goal = [0, -0.3, -1.2, 0, 0.6, 0], [0.3, -0.2, -1.3, 0, 0.6, 0]
# A desktop can be late by far more than a machine that drives a real arm may be.
settings = Settings(max_delay=0.2, max_stalls=100)


def sight() -> tuple[cfs45.Scene, float]:
    scene = cfs45.Scene()
    scene.add_sphere([1.5, 0, 0.5], 0.1, max_speed=0.5)
    return scene, time.monotonic()


with StandIn(home) as stand_in, Arm(stand_in.address, settings) as arm:
    arm.robot.attach("gripper", 6, [cfs45.Capsule([0, 0, 0], [0, 0, 0.15], 0.04)])
    arm.robot.set_tool_point(6, [0, 0, 0.15])
    there = arm.follow_path([goal])
    back = arm.follow_safely([home], sight)

assert there.reached and back.reached
