"""Pango, which sets a report's text, is the one thing that pip cannot install."""

import os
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
    "darwin": "brew install pango",
    "windows": "install MSYS2, and in its UCRT64 shell run: pacman -S mingw-w64-ucrt-x86_64-pango\n"
    "if MSYS2 is not in C:\\msys64, set WEASYPRINT_DLL_DIRECTORIES to its folder ucrt64\\bin",
}
ANY_SYSTEM = "install your system's pango package (1.44 or later), with pangoft2 and fontconfig"

# Those of Homebrew, on Apple's and on Intel's processors, and of MacPorts.
MACOS_FOLDERS = ("/opt/homebrew/lib", "/usr/local/lib", "/opt/local/lib")


@cache
def require_pango() -> None:
    """Raise an InputError that says what to install, unless PDFs can be made here."""
    if platform.system() == "Darwin":
        _search_macos_folders()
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


def _search_macos_folders() -> None:
    """Python's own search for a library reads this variable each time, so it is not too late."""
    given = os.environ.get("DYLD_FALLBACK_LIBRARY_PATH")
    folders = filter(None, (given, *MACOS_FOLDERS, "/usr/lib"))
    os.environ["DYLD_FALLBACK_LIBRARY_PATH"] = ":".join(folders)


def _system_names() -> list[str]:
    """This system's name, then those of the systems that it derives from."""
    if platform.system() != "Linux":
        return [platform.system().lower()]
    try:
        release = platform.freedesktop_os_release()
    except OSError:
        return []
    return [release["ID"], *release.get("ID_LIKE", "").split()]
