"""A move, a certified path and safe motion beside a moving obstacle."""

import cfs45
import numpy as np

limits = cfs45.Limits(max_velocity=[3, 3], max_acceleration=[20, 20], max_jerk=[500, 500])
trajectory = cfs45.generate(cfs45.State([0, 0], velocity=[1, 0]), cfs45.State([1, -0.5]), limits, profile="fast")
samples = trajectory.at(trajectory.sample_times(250))  # a row for each time
print(trajectory.duration, samples.position[-1], np.abs(samples.velocity).max())
assert samples.position[-1].tolist() == [1, -0.5]

robot, scene = cfs45.Robot.xarm6(), cfs45.Scene()
scene.add_box(center=[0, 0, -0.05], size=[1.5, 1.5, 0.1])
waypoints = [[-1, 0, -1.5, 0, 0, 0], [0, -0.3, -1.2, 0, 0.5, 0], [1, 0, -1.5, 0, 0, 0]]
trajectory = cfs45.convert(waypoints, robot.limits(), robot, scene, max_deviation=0.1)
print(trajectory.duration, trajectory.waypoint_times)

try:
    cfs45.convert([[0, 0, -1.5, 0, 0, 0], [0, 2, -1.5, 0, 0, 0]], robot.limits(), robot, scene)
except cfs45.Error as error:
    print(error.code, error.segment, error.link, error.obstacle)  # into the table
else:
    raise SystemExit("a path into the table was accepted")

hand = scene.add_sphere(center=[0.8, 0, 0.5], radius=0.08, max_speed=1.6)
safe = cfs45.SafeGenerator(robot, robot.limits(), waypoints[0], period=0.004)
for now in np.arange(0, 4, 0.004):
    scene.move(hand, [0.8 + 0.3 * now, 0, 0.5])
    step = safe.update(now, cfs45.State(waypoints[-1]), scene, observed_at=now)
    command = safe.at(now + 0.004).position
print(step.verdict, command)
assert command.tolist() == waypoints[-1]
