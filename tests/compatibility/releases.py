"""The fixtures of each release."""

import gzip
import json
from pathlib import Path

import pytest

from reports.certificates import read_certificates

ROOT = Path(__file__).resolve().parents[2]
RELEASES = sorted((ROOT / "tests" / "fixtures").glob("version-*"))
FIRST_RELEASE = ROOT / "tests" / "fixtures" / "version-1.0.0"
REPORTS = [path for release in RELEASES for path in sorted(release.rglob("*.pdf"))]

each_release = pytest.mark.parametrize("release", RELEASES, ids=lambda folder: folder.name)


def load(path):
    content = path.read_bytes()
    return json.loads(gzip.decompress(content) if path.suffix == ".gz" else content)


def certificates_for(report):
    return read_certificates(report.with_name("certificate.pem").read_bytes(), report.name)
