"""installed_package.py ENVIRONMENT SCENE: checks an installed copy, and prints how reading the scene ends."""

import sys
from importlib import metadata
from pathlib import Path

import cfs45

environment, scene = sys.argv[1:]
package = Path(cfs45.__file__).parent
assert package.is_relative_to(environment), package
assert (package / "py.typed").exists()
assert cfs45.__version__ == metadata.version("cfs45")
assert {"xarm", "pictures"} <= set(metadata.metadata("cfs45").get_all("Provides-Extra") or ())
try:
    assert cfs45.read_scene(scene).size > 0
    print("ok")
except cfs45.Error as error:
    assert "yaml-cpp" in str(error)
    print(error.code)
