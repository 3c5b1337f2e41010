"""Text in any usual encoding, as UTF-8."""

import codecs
import re

from importing.findings import Findings, Place
from plans.text import InputError
from plans.text import gettext as _
from plans.text import gettext_noop as N_

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_OTHER_SCRIPTS = ["cp1251", "cp1253", "cp1255", "cp1256", "cp932", "gbk", "cp949", "cp950"]
_SAMPLE = 65_536
_INVISIBLE = re.compile("[\ufeff\u200b\u200e\u200f\u2060]")
_COLOUR_CODE = re.compile(rb"\x1b\[[0-9;]*m")
_CONTROL = re.compile(rb"[\x01-\x08\x0e-\x19]")
_STRAY_BYTES = {
    0xDC00 + byte: bytes([byte]).decode("cp1252", "replace") for byte in range(0x80, 0x100)
}


def to_utf8(name: str, data: bytes, encoding: str, findings: Findings) -> bytes:
    """Decode, and drop what cannot be seen: marks, padding and colour codes."""
    encoding = encoding or _declared_encoding(data)
    if encoding or not data.isascii():
        text = _decode(name, data, encoding) if encoding else _detect(name, data, findings)
        data = _INVISIBLE.sub("", text).encode(errors="replace")
    if len(_CONTROL.findall(data, 0, _SAMPLE)) > max(min(len(data), _SAMPLE) // 50, 2):
        raise InputError(
            _("%(name)s is not a table. Use CSV, TSV, xlsx, xls or ods.") % {"name": name}
        )
    if b"\x1b" in data:
        data = _COLOUR_CODE.sub(b"", data)
    return data.replace(b"\x00", b"").rstrip(b"\x1a")


def _declared_encoding(data: bytes) -> str:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    head = data[:200]
    even, odd = head[::2].count(0), head[1::2].count(0)
    if max(even, odd) > len(head) / 4 and min(even, odd) < len(head) / 20:
        return "utf-16-le" if odd > even else "utf-16-be"
    return ""


def _decode(name: str, data: bytes, encoding: str) -> str:
    try:
        return data.decode(encoding)
    except LookupError as error:
        raise InputError(
            _("There is no encoding called %(encoding)s.") % {"encoding": encoding},
            field="encoding",
        ) from error
    except UnicodeError as error:
        raise InputError(
            _("%(name)s is damaged, or is not %(encoding)s text.")
            % {"name": name, "encoding": encoding}
        ) from error


def _detect(name: str, data: bytes, findings: Findings) -> str:
    try:
        return data.decode()
    except UnicodeDecodeError as error:
        sample = data[max(error.start - _SAMPLE, 0) : error.start + _SAMPLE]
    as_utf8 = sample.decode(errors="surrogateescape")
    stray = len(re.findall("[\udc80-\udcff]", as_utf8))
    if len(re.findall("[^\x00-\x7f\udc80-\udcff]", as_utf8)) >= stray:
        encoding, text = "UTF-8, cp1252", data.decode(errors="surrogateescape")
        text = text.translate(_STRAY_BYTES)
    else:
        encoding = _code_page(sample)
        text = data.decode(encoding, "replace")
    findings.warn(
        "code_page",
        N_("%(file)s is not UTF-8 and was read as %(encoding)s. Check names that have accents."),
        Place(name),
        file=name,
        encoding=encoding,
    )
    return text


def _code_page(sample: bytes) -> str:
    """Western European, unless whole words lie outside ASCII. Detectors err on short Latin text."""
    if not re.search(rb"[\x80-\xff]{3}", sample):
        return "cp1252"
    if len(re.findall(rb"[\xe0-\xff]", sample)) > 2 * len(re.findall(rb"[\x80-\xdf]", sample)):
        return "cp1251"  # its small letters lie there
    from charset_normalizer import from_bytes

    lines = [line for line in sample.splitlines() if not line.isascii()]
    best = from_bytes(b"\n".join(lines[:200]), cp_isolation=_OTHER_SCRIPTS).best()
    return best.encoding if best else "cp1252"
