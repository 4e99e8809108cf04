import contextlib
import os
import socket
import tempfile
import warnings
from unittest import mock

import pytest
from cfs45.xarm import Arm, Settings, StandIn
from rig import START, Clock


@pytest.fixture(scope="session", autouse=True)
def scratch_home():
    """Importing the vendor's client makes a folder in the home directory."""
    with tempfile.TemporaryDirectory() as home, mock.patch.dict(os.environ, HOME=home):
        yield


@pytest.fixture(autouse=True)
def own_ports(monkeypatch):
    """The loopback ports that this test has opened. A connection to anything else is not made, and fails the test."""
    ports, strays, connect = set(), [], socket.socket.connect

    def guarded(self, address):
        if address not in {("127.0.0.1", port) for port in ports}:
            strays.append(address)
            raise ConnectionRefusedError
        connect(self, address)

    monkeypatch.setattr(socket.socket, "connect", guarded)
    yield ports
    assert not strays


@pytest.fixture(autouse=True)
def quiet_client():
    warnings.filterwarnings("ignore", "The 'warn' method", DeprecationWarning)


@pytest.fixture
def clock():
    return Clock()


@pytest.fixture
def cleanup():
    with contextlib.ExitStack() as stack:
        yield stack


@pytest.fixture
def start_stand_in(clock, own_ports, cleanup):
    def start(position=START, **options):
        stand_in = cleanup.enter_context(StandIn(position, **{"_clock": clock, **options}))
        own_ports.update({int(stand_in.address.split(":")[1]), stand_in.report_port})
        return stand_in

    return start


@pytest.fixture
def stand_in(start_stand_in):
    return start_stand_in()


@pytest.fixture
def connect(clock, cleanup):
    return lambda stand_in, **settings: cleanup.enter_context(Arm(stand_in.address, Settings(**settings), _clock=clock))
