"""Loads libcfs45 and calls it."""

import ctypes
import functools
import os
import sys
import warnings
from collections.abc import Callable
from ctypes import Structure, c_void_p
from pathlib import Path
from types import FrameType
from typing import Any, ClassVar, NoReturn, TypeVar

import numpy as np

from . import _structs
from ._arguments import empty
from ._signatures import SIGNATURES
from ._status import Code, Error, OverrunWarning, Status

_FOLDER = os.path.dirname(__file__)
_TYPES = {
    "p": c_void_p,
    "d": ctypes.c_double,
    "z": ctypes.c_size_t,
    "i": ctypes.c_int32,
    "s": ctypes.c_char_p,
    "v": None,
}
CODES = dict(zip([0, 1, 2, *range(-1, -10, -1), *range(-100, -104, -1)], Code, strict=True))
_PLAIN_SUCCESS = Status()

# These may run for seconds, so they let other threads run. The rest hold the interpreter lock, which keeps two threads
# out of one object, and spares a control loop the wait to get the lock back.
_SLOW = {"convert", "read_urdf"}


def _load() -> ctypes.CDLL:
    beside = (Path(folder, "libcfs45.so") for folder in sys.modules[__package__ or "cfs45"].__path__)
    file = os.environ.get("CFS45_LIBRARY") or next((str(each) for each in beside if each.exists()), None)
    if file is None:
        raise ImportError("libcfs45.so is not in the package: install it with pip, or set CFS45_LIBRARY to a built one")
    try:
        return ctypes.CDLL(file)
    except OSError as cause:
        raise ImportError(f"cannot load {file}: {cause}") from cause


_LIBRARY = _load()


@functools.cache
def _function(name: str) -> Callable[..., Any]:
    result, parameters = SIGNATURES[name].split(":")
    letters = (result or "i") + parameters + ("" if result else "p")
    prototype = ctypes.CFUNCTYPE if name in _SLOW else ctypes.PYFUNCTYPE
    return prototype(*(_TYPES[letter] for letter in letters))((f"cfs45_{name}", _LIBRARY))  # type: ignore[arg-type]


def _argument(value: Any) -> Any:
    if isinstance(value, np.ndarray):
        return value.ctypes.data
    if isinstance(value, Handle):
        return value._owner.address
    if isinstance(value, (Structure, ctypes._SimpleCData)):
        return ctypes.byref(value)
    return value


def query(name: str, *arguments: Any) -> Any:
    """Calls a function that takes no status. Arrays, handles, structs and ctypes numbers go by address."""
    return _function(name)(*map(_argument, arguments))


def call(name: str, *arguments: Any) -> Status:
    """Calls a function that takes a status. Raises on a failure, and warns of an overrun."""
    status = call_quietly(name, *arguments)
    warn_of_overrun(status)
    return status


def call_quietly(name: str, *arguments: Any) -> Status:
    raw = _structs.Status()
    code = query(name, *arguments, raw)
    if code == 0 and raw.joint < 0:
        return _PLAIN_SUCCESS
    places = (raw.joint, raw.waypoint, raw.segment, raw.link, raw.other_link, raw.obstacle)
    status = Status(CODES[code], decode(raw.message), *map(place, places))
    if code < 0:
        raise Error(status.message, status)
    return status


def warn_of_overrun(status: Status) -> None:
    if status.code is Code.OVERRUN:
        warn(OverrunWarning(status.message))


def warn(warning: Warning) -> None:
    """Warns at the line that called into the package."""
    level = 1
    frame: FrameType | None = sys._getframe()
    while frame is not None and frame.f_code.co_filename.startswith(os.path.join(_FOLDER, "_")):
        frame, level = frame.f_back, level + 1
    warnings.warn(warning, stacklevel=level)


def place(index: int) -> int | None:
    return index if index >= 0 else None


def decode(text: bytes | None) -> str:
    return (text or b"").decode(errors="replace")


def read_doubles(address: int | None, *shape: int) -> np.ndarray[Any, np.dtype[np.float64]]:
    """A copy of an array that the library lends out."""
    values = empty("the result", *shape)
    ctypes.memmove(values.ctypes.data, address or 0, values.nbytes)
    return values


_Struct = TypeVar("_Struct", bound=Structure)


def defaults(kind: type[_Struct], init: str) -> _Struct:
    options = kind()
    query(init, options, ctypes.sizeof(options))
    return options


class _Owner:
    def __init__(self, address: int | None, kind: str) -> None:
        self.address = address
        self._destroy = _function(f"{kind}_destroy")

    def __del__(self) -> None:
        self._destroy(self.address)


class Handle:
    """Owns one object of the library, whose functions begin with `_kind`."""

    _kind: ClassVar[str]
    _owner: _Owner

    def _create(self, function: str, *arguments: Any) -> None:
        address = c_void_p()
        call(function, *arguments, address)
        self._owner = _Owner(address.value, self._kind)

    def __reduce__(self) -> NoReturn:
        raise TypeError(f"cannot pickle or copy a {type(self).__name__}")


_Handle = TypeVar("_Handle", bound=Handle)


def create(kind: type[_Handle], function: str, *arguments: Any) -> _Handle:
    """Makes a handle with another function than its constructor's."""
    handle = kind.__new__(kind)
    handle._create(function, *arguments)
    return handle


class CopyableHandle(Handle):
    def __copy__(self: _Handle) -> _Handle:
        twin = create(type(self), f"{self._kind}_copy", self)
        twin.__dict__ = self.__dict__ | twin.__dict__
        return twin

    def __deepcopy__(self, memo: object) -> "CopyableHandle":
        return self.__copy__()
