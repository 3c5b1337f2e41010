"""The manual's files. Only those listed here are served, so no address can reach another."""

from functools import cache
from pathlib import Path

PACKAGE = Path(__file__).resolve().parent.parent
# A checkout keeps the manual at its top; the wheel carries it, laid out alike, in this package.
_PACKED = PACKAGE / "manual" / "sources"
ROOT = _PACKED if _PACKED.is_dir() else PACKAGE.parent
CONTENTS = "index"


@cache
def page_files() -> dict[str, Path]:
    """The Markdown files, by the name in their address."""
    others = {"about": ROOT / "README.md", "examples": ROOT / "examples" / "README.md"}
    return {path.stem: path for path in ROOT.glob("docs/*.md")} | others


@cache
def other_files() -> dict[str, Path]:
    """The pictures, the sample logs and the licence, by their names."""
    paths = (*ROOT.glob("docs/*.png"), *ROOT.glob("examples/*.csv"), ROOT / "LICENSE")
    return {path.name: path for path in paths}
