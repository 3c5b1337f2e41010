"""The report of `reltest evaluate --report`: log files judged outside any campaign."""

import hashlib
import secrets
from collections.abc import Sequence
from datetime import UTC, datetime
from pathlib import Path

from django.utils import translation

from analysis.case import Case
from plans.acceleration import Acceleration
from plans.text import InputError, Notice
from reports.files import write_whole
from reports.keys import Keyring
from reports.proof import Heading, Kind
from reports.proof_records import FileRecord, Record
from reports.rendering import render_report, require_verified


def write_report(
    path: Path,
    case: Case,
    *,
    home: Path,
    sources: Sequence[Path] = (),
    notices: Sequence[Notice] = (),
    reservations: Sequence[Notice] = (),
    language: str = "en",
    acceleration: Acceleration | None = None,
) -> None:
    """Sign with the key of the installation at `home`. `path` ends up whole or untouched."""
    if path.exists() and any(path.samefile(source) for source in sources):
        raise InputError(f"{path}: the report would overwrite this log. Choose another name.")
    now = datetime.now(UTC)
    heading = Heading(
        number=f"RT-{now:%Y%m%d}-{secrets.token_hex(4).upper()}",
        kind=Kind.STANDALONE,
        language=language,
        made_at=now.isoformat(timespec="seconds"),
        approval=None,
        supersedes=None,
    )
    with translation.override(language):
        record = Record(
            campaign=None,
            exclusions=[],
            corrections=[],
            contributions=[],
            files=[_file_record(source) for source in sources if source.is_file()],
            notices=[_without_folders(str(notice), sources) for notice in notices],
            reservations=[
                {"code": each.code, "text": _without_folders(str(each), sources)}
                for each in reservations
            ],
        )
    if acceleration:
        record["acceleration"] = acceleration.to_json()
    key = Keyring.of_installation(home).signing_key()
    pdf = render_report(heading, record, case, key).pdf
    require_verified(pdf, key)
    write_whole(path, pdf)


def _without_folders(text: str, sources: Sequence[Path]) -> str:
    """A report is passed on, and where its maker keeps files is nobody's business."""
    for source in sources:
        text = text.replace(str(source), source.name)
    return text


def _file_record(path: Path) -> FileRecord:
    with path.open("rb") as file:
        digest = hashlib.file_digest(file, "sha256").hexdigest()
    return FileRecord(name=path.name, size=path.stat().st_size, sha256=digest, supplied=None)
