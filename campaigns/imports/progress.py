"""How far the worker is with an upload.

It is kept in a file, because nothing written inside the import's transaction shows before its
end. A web process that does not share the worker's folder shows progress without a figure.
"""

from contextlib import suppress
from pathlib import Path

from django.conf import settings

from campaigns.models import Upload


def _path(upload: Upload) -> Path:
    return Path(settings.RELTEST_HOME) / "progress" / f"{upload.pk}-{upload.revision}"


def note(upload: Upload, fraction: float) -> None:
    with suppress(OSError):
        _path(upload).parent.mkdir(exist_ok=True)
        _path(upload).write_text(str(int(100 * fraction)))


def percent(upload: Upload) -> int | None:
    with suppress(OSError, ValueError):
        return int(_path(upload).read_text())
    return None


def forget(upload: Upload) -> None:
    with suppress(OSError):
        _path(upload).unlink()
