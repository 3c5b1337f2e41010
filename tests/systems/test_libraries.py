import errno
import os
import platform
import resource
import sys
from ctypes.macholib.dyld import dyld_find

import pytest

from importing import limits
from importing.files import workbooks
from plans.text import InputError
from reltest_site.serving.web import allow_more_open_files
from reports import pango

WORKBOOK = b"\xd0\xcf\x11\xe0"  # It only has to pass for a workbook.


def test_on_macos_pango_is_found_where_homebrew_puts_it(monkeypatch):
    """cffi looks for it with dyld_find, which on Apple's processors misses Homebrew's folder."""
    found = []
    monkeypatch.setattr(os, "environ", {})
    monkeypatch.setattr(platform, "system", lambda: "Darwin")
    monkeypatch.setattr(os.path, "isfile", "/opt/homebrew/lib/libpango-1.0.dylib".__eq__)
    monkeypatch.setattr(
        pango, "import_module", lambda _name: found.append(dyld_find("libpango-1.0.dylib"))
    )
    pango.require_pango.__wrapped__()
    assert found == ["/opt/homebrew/lib/libpango-1.0.dylib"]


def test_a_greedy_workbook_is_stopped_where_the_system_sets_no_limit(monkeypatch):
    greedy = (
        "import pickle, sys, time; held = b'x' * 60_000_000; time.sleep(20); "
        "pickle.dump(('done',), sys.stdout.buffer)"
    )
    monkeypatch.setattr(sys, "platform", "darwin")
    monkeypatch.setattr(workbooks, "_UNPACK", greedy)
    monkeypatch.setattr(limits, "MAX_WORKBOOK_MEMORY", 50 * limits.MEGABYTE)
    with pytest.raises(InputError, match="too large"):
        workbooks.read_workbook("book.xls", WORKBOOK)


def test_an_unpacker_that_dies_on_windows_means_a_damaged_workbook(monkeypatch):
    def closed_pipe(_pipe):
        raise OSError(errno.EINVAL, "Invalid argument")

    monkeypatch.setattr(workbooks, "_UNPACK", "input()")
    monkeypatch.setattr(workbooks.pickle, "load", closed_pipe)
    with pytest.raises(InputError, match="cannot be read as a workbook"):
        workbooks.read_workbook("book.xls", WORKBOOK)


def test_the_server_makes_room_for_the_open_files_of_an_upload(monkeypatch):
    chosen = []
    monkeypatch.setattr(resource, "getrlimit", lambda _kind: (256, resource.RLIM_INFINITY))
    monkeypatch.setattr(resource, "setrlimit", lambda _kind, pair: chosen.append(pair))
    allow_more_open_files()
    assert chosen == [(10_240, resource.RLIM_INFINITY)]
