"""Robots, scenes, paths, safety and files, mostly on a planar arm whose geometry can be worked out by hand."""

import copy
import math
import threading

import cfs45
import numpy as np
import pytest
from cfs45 import Capsule, State

QUARTER_TURN = [math.sqrt(0.5), 0, 0, math.sqrt(0.5)]


@pytest.fixture
def arm():
    return cfs45.Robot.planar(1, 1, 0.025)


@pytest.fixture
def ball():
    """The stretched arm touches it when its first joint is at about 1.49."""
    scene = cfs45.Scene()
    scene.add_sphere([0, 1.5, 0], 0.1)
    return scene


@pytest.fixture
def readers(tmp_path):
    with pytest.raises(cfs45.Error) as caught:
        cfs45.read_scene(tmp_path / "absent.yaml")
    if caught.value.code == "unavailable":
        pytest.skip("built without the file readers")
    assert caught.value.code == "file_error"


def test_a_robot_built_by_hand():
    robot, origin = cfs45.Robot("floor"), np.eye(4)
    origin[:3, 3] = [0, 0, 0.5]
    robot.add_joint(cfs45.Joint(name="turn", origin=origin, max_velocity=1, max_acceleration=2, max_jerk=3))
    slide = robot.add_joint(cfs45.Joint(link="ram", type="prismatic", axis=[1, 0, 0], min_position=0, max_position=2))
    robot.add_capsule("ram", Capsule([0, 0, 0], [0.1, 0, 0], 0.05))
    tool = robot.attach("pen", slide, [Capsule([0, 0, 0], [0, 0, 0.2], 0.01)], pose=origin)
    robot.set_tool_point(tool, [0, 0, 0.2])

    assert (robot.joint_names, robot.link_names) == (["turn", "joint2"], ["floor", "link1", "ram", "pen"])
    assert (robot.joint(1).type, robot.joint(0).origin.tolist()) == ("prismatic", origin.tolist())
    limits = robot.limits()
    assert (limits.max_jerk.tolist(), limits.max_position.tolist()) == ([3, 0], [math.inf, 2])
    position = [math.pi / 2, 1]
    assert robot.tool_point(position) == pytest.approx([0, 1, 1.2])
    np.testing.assert_allclose(robot.link_pose(position, "ram")[:2], [[0, -1, 0, 0], [1, 0, 0, 1]], atol=1e-12)
    assert robot.place_capsules(position)[0].b == pytest.approx([0, 1.1, 0.5])
    twin = copy.copy(robot)
    robot.detach("pen")
    assert (len(robot.capsules(tool)), twin.capsules(tool)[0].radius) == (0, 0.01)


def test_a_scene_gives_back_what_it_was_given():
    scene = cfs45.Scene(capacity=5)
    box = scene.add_box([1, 2, 3], [0.1, 0.2, 0.3], 0.5, QUARTER_TURN)
    scene.add_sphere([0, 0, 1], 0.4)
    scene.add_capsule([0, 0, 1], 0.1, 0.6)
    scene.add_cylinder([0, 0, 1], 0.2, 0.7, max_speed=2)
    scene.add_hull([0, 0, 1], np.eye(3))
    with pytest.raises(cfs45.Error, match="capacity"):
        scene.add_sphere([0, 0, 0], 1)
    scene.set_name(box, "crate")
    scene.move(box, [4, 5, 6])
    scene.set_max_speed(1, 3)

    measures = [(each.shape, each.radius, each.length, each.max_speed) for each in scene.obstacles]
    assert measures == [
        ("box", 0, 0, 0.5),
        ("sphere", 0.4, 0, 3),
        ("capsule", 0.1, 0.6, 0),
        ("cylinder", 0.2, 0.7, 2),
        ("hull", 0, 0, 0),
    ]
    crate = scene.obstacle(scene.find("crate"))
    assert (crate.center.tolist(), crate.size.tolist()) == ([4, 5, 6], [0.1, 0.2, 0.3])
    assert crate.rotation @ [1, 0, 0] == pytest.approx([0, 1, 0])
    assert scene.obstacle(4).points.tolist() == np.eye(3).tolist()
    scene.remove(box)
    assert (scene.find("crate"), [each.id for each in scene.obstacles]) == (None, [1, 2, 3, 4])
    scene.clear()
    assert scene.size == 0


def test_the_certificate(arm, ball):
    certifier, swing = cfs45.Certifier(arm), cfs45.generate(State([0, 0]), State([2, 0]), arm.limits())
    clearance = certifier.clearance([0, 0], ball)
    assert (clearance.distance, clearance.link, clearance.obstacle) == (pytest.approx(1.375), 1, 0)
    certificate = certifier.certify(swing, ball)
    assert (certificate.verdict, certificate.link, certificate.other_link, bool(certificate)) == (
        "blocked",
        2,
        None,
        False,
    )
    assert swing.at(certificate.free_until).position[0] == pytest.approx(math.acos(0.125 / 1.5), abs=1e-3)
    assert certifier.certify(swing, ball, margin=0.2).free_until < certificate.free_until
    assert certifier.certify(swing, ball, max_work=1).verdict == "unknown"
    assert 1 <= certifier.tool_speed(swing) / (2 * swing.extrema(0, "velocity").max) < 1.02
    ball.allow_contact(2, 0)
    assert certifier.certify(swing, ball).free
    ball.set_max_speed(0, 0.01)
    assert not certifier.certify(swing, ball, age=100)


def test_conversion(arm, ball):
    path, limits = [[0, 0], [0.5, 0.1], [1, 0]], arm.limits()
    plain = cfs45.convert(path, limits, arm, ball, profile="fast")
    assert plain.waypoint_times[[0, -1]].tolist() == [0, plain.duration]
    assert plain.duration < cfs45.convert(path, limits, max_deviation=0, profile="fast").duration
    stopping = cfs45.convert(path, limits, stops=[1])
    assert stopping.at(stopping.waypoint_times[1]).velocity == pytest.approx([0, 0], abs=1e-9)
    assert cfs45.convert(path, limits, start_velocity=[0.5, 0]).at(0).velocity == pytest.approx([0.5, 0])
    assert cfs45.convert(path, limits, arm, max_tool_speed=1).duration > 1.8
    with pytest.raises(cfs45.Error) as caught:
        cfs45.convert([*path, [2, 0]], limits, arm, ball)
    assert (caught.value.code, caught.value.segment, caught.value.link, caught.value.obstacle) == ("collision", 2, 2, 0)
    with pytest.raises(cfs45.Error, match="needs a robot"):
        cfs45.convert(path, limits, scene=ball)


def test_a_scene_may_change_while_another_thread_converts(arm, ball):
    path = np.linspace([0, 0], [1, 0.5], 2000)
    results = []
    worker = threading.Thread(
        target=lambda: results.extend(cfs45.convert(path, arm.limits(), arm, ball) for _ in range(5))
    )
    worker.start()
    while worker.is_alive() and ball.size < 2000:
        ball.add_sphere([9, 9, 9], 0.1)
    worker.join()
    assert len(results) == 5


@pytest.mark.parametrize("kind", ["state", "waypoints", "trajectory"])
def test_the_safe_generator_stops_short_of_an_obstacle_and_resumes(arm, ball, kind):
    safe, stream = cfs45.SafeGenerator(arm, arm.limits(), [0, 0], period=0.02), cfs45.Stream([0, 0])
    whole = cfs45.generate(State([0, 0]), State([2, 0]), arm.limits())
    target = {"state": State([2, 0]), "waypoints": [[1, 0], [2, 0]], "trajectory": whole}[kind]
    for tick in range(500):
        now = 0.02 * tick
        step = safe.update(now, target, ball, observed_at=now)
        if step.replanned:
            stream.submit(safe.plan, safe.plan_start)
        assert stream.sample(now).position == pytest.approx(safe.at(now).position)
        if tick == 300:
            assert (step.verdict, step.link, step.obstacle) == ("blocked", 2, 0)
            assert 1.3 < stream.planned(now).position[0] < math.acos(0.125 / 1.5)
            ball.clear()
    assert safe.at([now, now + 1]).position.tolist() == [[2, 0], [2, 0]]
    with pytest.raises(cfs45.Error) as caught:
        stream.submit(cfs45.Trajectory(2), stream.time - 1)
    assert caught.value.code == "too_late"


def test_taking_back_undoes_only_the_last_update(arm, ball):
    safe = cfs45.SafeGenerator(arm, arm.limits(), [0, 0])
    assert safe.update(0, State([1, 0]), ball, 0)
    with pytest.raises(cfs45.Error):
        safe.update(0.1, State([-1, 0]), None, 0.1)
    safe.take_back()
    assert safe.at(9.0).position.tolist() == [1, 0]
    safe.update(0.1, State([-1, 0]), ball, 0.1)
    safe.take_back()
    assert safe.at(9.0).position.tolist() == [1, 0]


def test_noise_keeps_the_arm_further_from_what_can_move(arm):
    scene = cfs45.Scene()
    scene.add_sphere([0, 1.5, 0], 0.1, max_speed=0.001)
    ends = []
    for noise in (0, 0.3):
        safe = cfs45.SafeGenerator(arm, arm.limits(), [0, 0], max_noise=noise)
        assert safe.update(0, State([2, 0]), scene, 0)
        ends.append(safe.at(99.0).position[0])
    assert 0 < ends[1] < ends[0] - 0.1


def test_regular_mode_is_never_called_safe(arm, ball):
    step = cfs45.SafeGenerator(arm, arm.limits(), [0, 0], mode="regular").update(0, State([2, 0]), ball, 0)
    assert (step.verdict, bool(step)) == ("uncertified", False)


def test_tables_as_files(arm, tmp_path, readers):
    file = tmp_path / "pfad ü.csv"
    file.write_text("joint2,joint1\n0,90\n\n45,0\n")
    path = cfs45.read_path(file, arm, degrees=True)
    np.testing.assert_allclose(path.waypoints, [[math.pi / 2, 0], [0, math.pi / 4]])
    assert (path.joint_names, path.lines) == (["joint1", "joint2"], [2, 4])
    with pytest.warns(UserWarning, match="degrees"):
        cfs45.read_path(file)

    trajectory = cfs45.convert(path.waypoints, arm.limits())
    cfs45.write_samples(file, trajectory, 100, ["a", "b"])
    samples = cfs45.read_samples(file)
    assert samples.joint_names == ["a", "b"]
    np.testing.assert_allclose(samples.velocity, trajectory.at(samples.time).velocity, atol=1e-9)


def test_a_urdf(tmp_path, readers):
    file = tmp_path / "arm.urdf"
    file.write_text("""<robot name="r"><link name="a"/>
        <link name="b"><collision><geometry><sphere radius="0.1"/></geometry></collision></link>
        <joint name="j" type="revolute"><parent link="a"/><child link="b"/>
        <limit lower="-1" upper="1" velocity="2" effort="1"/></joint></robot>""")
    limits = cfs45.read_urdf(
        file, tip_link="b", package_paths=[tmp_path], default_max_acceleration=3, default_max_jerk=4
    ).limits()
    assert np.concatenate([limits.max_velocity, limits.max_acceleration, limits.max_jerk]).tolist() == [2, 3, 4]
    with pytest.raises(cfs45.Error, match=r"arm\.urdf"):
        cfs45.read_urdf(file)
