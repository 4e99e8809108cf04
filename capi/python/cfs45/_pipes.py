"""Opens outputs that may be named pipes, by the rule of the library's own writer."""

import errno
import os
import time
from pathlib import Path

_PATIENCE = 3.0  # s
_PAUSE = 0.01  # s


def opener(file: str, flags: int) -> int:
    """For `open`, which by itself waits for ever on a pipe that nothing reads."""
    if not Path(file).is_fifo():
        return os.open(file, flags, 0o666)
    for _ in range(round(_PATIENCE / _PAUSE)):
        try:
            descriptor = os.open(file, flags | os.O_NONBLOCK)
        except OSError as error:
            if error.errno != errno.ENXIO:
                raise
            time.sleep(_PAUSE)
        else:
            os.set_blocking(descriptor, True)
            return descriptor
    raise OSError(f"{file}: no program has opened the other end of this pipe within {_PATIENCE:g} s")
