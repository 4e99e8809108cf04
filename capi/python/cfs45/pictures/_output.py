import os
import secrets
import shutil
from pathlib import Path

from .._pipes import opener

File = str | os.PathLike[str]


def write_whole(file: File, content: bytes) -> None:
    """Replaces a file whole or not at all. A pipe or device is written directly."""
    if Path(file).exists() and not Path(file).is_file():
        with open(file, "wb", opener=opener) as device:
            device.write(content)
        return
    target = Path(file).resolve()
    draft = target.with_name(f".cfs45-{secrets.token_hex(8)}")
    try:
        with draft.open("xb") as stream:
            stream.write(content)
            stream.flush()
            os.fsync(stream.fileno())
        if target.exists():
            shutil.copymode(target, draft)
        draft.replace(target)
    except OSError as error:
        raise OSError(error.errno, error.strerror, os.fspath(file)) from None
    finally:
        draft.unlink(missing_ok=True)
