import platform

import pytest

from plans.text import InputError
from reports import pango


@pytest.mark.parametrize(
    ("system", "release", "advice"),
    [
        ("Linux", {"ID": "debian"}, "apt install libpango-1.0-0 libpangoft2-1.0-0"),
        ("Linux", {"ID": "linuxmint", "ID_LIKE": "ubuntu debian"}, "apt install"),
        ("Linux", {"ID": "rocky", "ID_LIKE": "rhel centos fedora"}, "dnf install pango"),
        ("Linux", {"ID": "alpine"}, "apk add pango"),
        ("Linux", {"ID": "arch"}, "pacman -S pango"),
        ("Linux", {"ID": "other"}, "your system's pango package"),
        ("Darwin", {}, "brew install pango"),
        ("Windows", {}, "mingw-w64-ucrt-x86_64-pango"),
    ],
)
def test_a_missing_pango_says_what_to_install_on_this_system(monkeypatch, system, release, advice):
    def fail(name):
        raise OSError("cannot load library 'libpango-1.0-0'")

    monkeypatch.setenv("DYLD_FALLBACK_LIBRARY_PATH", "")
    monkeypatch.setattr(pango, "import_module", fail)
    monkeypatch.setattr(platform, "system", lambda: system)
    monkeypatch.setattr(platform, "freedesktop_os_release", lambda: release)
    pango.require_pango.cache_clear()
    with pytest.raises(InputError, match=advice):
        pango.require_pango()
