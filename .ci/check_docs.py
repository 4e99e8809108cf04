"""Fails if code in the docs is not an excerpt of an example, which CI runs, or if a link leads nowhere."""

import re
import sys
from pathlib import Path

TOP = Path(__file__).parent.parent
SUFFIXES = {"cpp": ".cpp", "c": ".c", "python": ".py", "rust": ".rs"}


def bare(code: str) -> str:
    """The lines without indentation or blank ones, with a line break at both ends."""
    return "\n" + "".join(f"{line.strip()}\n" for line in code.splitlines() if line.strip())


def faults_in(page: Path) -> list[str]:
    text = page.read_text()
    name = page.relative_to(TOP)
    faults = []
    for language, code in re.findall(r"^```(\w*)\n(.*?)^```", text, re.MULTILINE | re.DOTALL):
        examples = (TOP / "examples").glob(f"*{SUFFIXES.get(language)}")
        if language in SUFFIXES and not any(bare(code) in bare(example.read_text()) for example in examples):
            faults.append(f"{name}: no example has the block that begins {code.splitlines()[0]!r}")
    prose = re.sub(r"^```.*?^```|`[^`\n]*`", "", text, flags=re.MULTILINE | re.DOTALL)
    for target in re.findall(r"\]\(([^)#:]+)(?:#[^)]*)?\)", prose):
        if not (page.parent / target).exists():
            faults.append(f"{name}: the link to {target} leads nowhere")
    return faults


if __name__ == "__main__":
    pages = [TOP / "README.md", *sorted((TOP / "docs").rglob("*.md"))]
    sys.exit("\n".join(fault for page in pages for fault in faults_in(page)) or None)
