"""Fails if a header includes a layer that it may not; docs/architecture.md draws the layers."""

import re
import sys
from pathlib import Path

HEADERS = Path(__file__).parent.parent / "include" / "cfs45"
LOWER = {"core", "spline", "robot", "scene"}
MAY_INCLUDE = {
    "core": set(),
    "spline": {"core"},
    "robot": {"core"},
    "scene": {"core"},
    "safety": LOWER,
    "path": LOWER | {"safety"},
    "stream": LOWER | {"safety"},
    "cfs45": LOWER | {"safety", "path", "stream"},
    "io": LOWER | {"safety", "path", "stream"},
    "fcl": LOWER,
}
LAYER_OF_ENTRY = {
    "generate": "spline",
    "online": "spline",
    "certify": "safety",
    "safe": "safety",
    "convert": "path",
    "urdf": "io",
}
COMPILED = {"io", "fcl"}
# Standard headers have neither a folder nor a suffix.
HEADER_ONLY_MAY_USE = re.compile(r"[a-z_]+|Eigen/\w+|immintrin\.h|emmintrin\.h|arm_neon\.h")


def layer_of(header: str) -> str:
    first = header.split("/")[0].removesuffix(".hpp")
    return LAYER_OF_ENTRY.get(first, first)


def faults_in(file: Path) -> list[str]:
    name = file.relative_to(HEADERS).as_posix()
    layer = layer_of(name)
    if layer not in MAY_INCLUDE:
        return [f"{name} is in no known layer"]
    faults = []
    for included in re.findall(r'^\s*#\s*include\s*[<"](.*?)[>"]', file.read_text(), re.MULTILINE):
        if included.startswith("cfs45/"):
            allowed = layer_of(included.removeprefix("cfs45/")) in MAY_INCLUDE[layer] | {layer}
        else:
            allowed = layer in COMPILED or HEADER_ONLY_MAY_USE.fullmatch(included) is not None
        if not allowed:
            faults.append(f"{name} may not include {included}")
    return faults


if __name__ == "__main__":
    sys.exit("\n".join(fault for file in sorted(HEADERS.rglob("*.hpp")) for fault in faults_in(file)) or None)
