"""Which arm it is, and everything that is refused before it moves."""

import math
import socket
import sys

import cfs45
import numpy as np
import pytest
from cfs45.xarm import Arm, ArmError, Settings, _client
from rig import PATH, START


@pytest.mark.parametrize(
    ("serial", "is_1305"), [("XI1202", False), ("XI1304", False), ("XI1305", True), ("XS8500", False), ("", True)]
)
def test_the_serial_number_picks_the_model(stand_in, connect, serial, is_1305):
    stand_in._controller.version = f"6,6,{serial},AC1300,v2.5.0"
    assert connect(stand_in).robot.limits().max_position[1] == pytest.approx(2.024581 if is_1305 else 2.0944)


def test_revision_1305_has_narrower_ranges(start_stand_in, connect):
    start, goal = [0, 0, -3.7, 0, 0, 0], [0, 0, -3.85, 0, 0, 0]
    assert connect(start_stand_in(start, revision=1300)).follow_path([goal]).reached
    stand_in = start_stand_in(start, revision=1305)
    with pytest.raises(cfs45.Error, match=r"waypoint 0 has joint3 at -3.85 rad, outside"):
        connect(stand_in).follow_path([goal])
    assert not stand_in._controller.enabled


def test_revision_1305_has_thicker_links(start_stand_in, connect):
    goal, scene = [-0.1, *START[1:]], cfs45.Scene()
    # A ceiling 2 mm above the earlier model's highest point.
    top = max(max(a[2], b[2]) + radius for a, b, radius in cfs45.Robot.xarm6().place_capsules(START))
    scene.add_box([0, 0, top + 0.052], [2, 2, 0.1])
    assert connect(start_stand_in(revision=1300)).follow_path([goal], scene).reached
    with pytest.raises(cfs45.Error):
        connect(start_stand_in(revision=1305)).follow_path([goal], scene)


@pytest.mark.parametrize(
    ("version", "message"),
    [
        ("7,7,XS1305,AC1300,v2.5.0", "not an xArm6"),
        ("6,9,LI1000,DL1000,v2.5.0", "not an xArm6"),
        ("6,6,XI1202,AC1202,v1.8.4", "firmware"),
    ],
)
def test_refuses_another_arm(stand_in, connect, version, message):
    stand_in._controller.version = version
    with pytest.raises(ArmError, match=message):
        connect(stand_in)


def test_does_not_move_while_the_emergency_stop_is_held(stand_in, connect, monkeypatch):
    answer = stand_in._controller.answer

    def held(register, request):
        stand_in.fault(1)
        return answer(register, request)

    monkeypatch.setattr(stand_in._controller, "answer", held)
    with pytest.raises(ArmError, match="C1: the emergency stop button"):
        connect(stand_in).follow_path(PATH)
    assert not stand_in.commands


def test_does_not_move_from_outside_the_range(start_stand_in, connect):
    with pytest.raises(ArmError, match="joint2 stands"):
        connect(start_stand_in([0, 2.06, -3, 0, 0, 0], revision=1305)).follow_path(PATH)


@pytest.mark.parametrize(
    ("reply", "message"), [(b"\x08", "wrong length"), (b"\0" + np.full(7, np.nan, "<f4").tobytes(), "not a number")]
)
def test_a_bad_reading_is_an_error(stand_in, connect, monkeypatch, reply, message):
    arm = connect(stand_in)
    monkeypatch.setattr(stand_in._controller, "answer", lambda *_: reply)
    with pytest.raises(ArmError, match=message):
        arm.position()


@pytest.mark.parametrize("code", [-2, -1, -8, 3, 4, 5, 6, 7, 8, 9, 10, 99])
def test_every_return_code_ends_the_motion(stand_in, connect, monkeypatch, code):
    arm = connect(stand_in)
    monkeypatch.setattr("xarm.wrapper.XArmAPI.set_servo_angle_j", lambda *_, **__: code)
    with pytest.raises(ArmError, match=f"return code {code}") as raised:
        arm.follow_path(PATH)
    assert (raised.value.return_code, stand_in._controller.state) == (code, 4)


@pytest.mark.parametrize("listens", [False, True], ids=["closed port", "silent peer"])
def test_says_soon_that_no_controller_answers(own_ports, monkeypatch, listens):
    with socket.socket() as peer:
        peer.bind(("127.0.0.1", 0))
        own_ports.add(port := peer.getsockname()[1])
        if listens:
            peer.listen()
            monkeypatch.setattr(_client, "_CONNECT_TIMEOUT", 0.5)
        with pytest.raises(ArmError, match="no xArm controller answers"):
            Arm(f"127.0.0.1:{port}")


@pytest.mark.parametrize("address", ["", "arm", "127.0.0", "127.0.0.1:", "127.0.0.1:0", "127.0.0.1:65536"])
def test_a_bad_address_never_reaches_the_client(monkeypatch, address):
    monkeypatch.setattr(_client, "_connect", lambda *_: pytest.fail("connected"))
    with pytest.raises(cfs45.Error, match="IPv4"):
        Arm(address)


def test_says_how_to_get_the_vendors_client(stand_in, monkeypatch):
    monkeypatch.setitem(sys.modules, "xarm.wrapper", None)
    with pytest.raises(ArmError, match="pip install xarm-python-sdk"):
        Arm(stand_in.address)


@pytest.mark.parametrize("waypoints", [[], [[0] * 7], [[math.nan] * 6], [[math.inf] * 6], np.zeros((2, 2, 6))])
def test_bad_waypoints_leave_the_arm_disabled(stand_in, connect, waypoints):
    with pytest.raises(cfs45.Error, match="waypoint"):
        connect(stand_in).follow_path(waypoints)
    assert not stand_in._controller.enabled


@pytest.mark.parametrize(
    "setting", [{"rate": 1000}, {"speed": math.nan}, {"max_tool_speed": 1.3}, {"margin": -1}, {"profile": "quick"}]
)
def test_bad_settings_are_named(setting):
    with pytest.raises(cfs45.Error, match=next(iter(setting))):
        Settings(**setting)
