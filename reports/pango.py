"""Pango, which sets a report's text, is the one thing that pip cannot install."""

import platform
from contextlib import redirect_stderr, redirect_stdout
from functools import cache
from importlib import import_module
from io import StringIO

from plans.text import InputError

DEBIAN = "sudo apt install libpango-1.0-0 libpangoft2-1.0-0 libharfbuzz-subset0"
FEDORA = "sudo dnf install pango"
ADVICE = {
    "debian": DEBIAN,
    "ubuntu": DEBIAN,
    "fedora": FEDORA,
    "rhel": FEDORA,
    "alpine": "apk add pango fontconfig harfbuzz-subset font-dejavu",
    "arch": "sudo pacman -S pango",
    "suse": "sudo zypper install libpango-1_0-0",
    "darwin": "brew install pango\n"
    'export DYLD_FALLBACK_LIBRARY_PATH="$(brew --prefix)/lib:$DYLD_FALLBACK_LIBRARY_PATH"',
    "windows": "install MSYS2, and in its shell run: pacman -S mingw-w64-x86_64-pango\n"
    "then, where you run reltest: set WEASYPRINT_DLL_DIRECTORIES=C:\\msys64\\mingw64\\bin",
}
ANY_SYSTEM = "install your system's pango package (1.44 or later), with pangoft2 and fontconfig"


@cache
def require_pango() -> None:
    """Raise an InputError that says what to install, unless PDFs can be made here."""
    try:
        # WeasyPrint prints its own, general, advice before it fails.
        with redirect_stdout(StringIO()), redirect_stderr(StringIO()):
            import_module("weasyprint")
    except OSError as error:
        advice = next((ADVICE[name] for name in _system_names() if name in ADVICE), ANY_SYSTEM)
        steps = "".join(f"\n    {line}" for line in advice.splitlines())
        raise InputError(
            f"making PDF reports needs the Pango library, which is missing. To get it:{steps}"
        ) from error


def _system_names() -> list[str]:
    """This system's name, then those of the systems that it derives from."""
    if platform.system() != "Linux":
        return [platform.system().lower()]
    try:
        release = platform.freedesktop_os_release()
    except OSError:
        return []
    return [release["ID"], *release.get("ID_LIKE", "").split()]
