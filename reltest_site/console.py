"""What the terminals and shells of Linux, macOS and Windows each need."""

import codecs
import errno
import io
import os
import re
import shlex
import sys
import unicodedata
from collections.abc import Iterable
from contextlib import suppress

_SIGNS = {"≤": "<=", "≥": ">=", "×": "x", "−": "-", "–": "-", "√": "sqrt", "·": "-", "≈": "~"}
_SIGNS |= {"‘": "'", "’": "'", "′": "'", "“": '"', "”": '"', "—": "-", "→": "->", "±": "+/-"}
_WINDOWS_ADVICE = {
    errno.EACCES: "If the file is open in another program, close it there and try again.",
    errno.EINVAL: 'On Windows, the name of a file cannot hold any of < > : " | ? *',
}


def prepare_streams() -> None:
    codecs.register_error("reltest-spell", _spell)
    for stream in (sys.stdout, sys.stderr):
        if not isinstance(stream, io.TextIOWrapper):
            continue
        # Windows would redirect output in its old code page, which has no Greek letters.
        if sys.platform == "win32" and not os.environ.get("PYTHONIOENCODING"):
            stream.reconfigure(encoding="utf-8")
        stream.reconfigure(errors="reltest-spell")


def shell_words(words: Iterable[str]) -> str:
    """Quoted for pasting. Of Windows's two shells, only PowerShell knows single quotes."""
    if sys.platform != "win32":
        return shlex.join(words)
    return " ".join(
        word if re.fullmatch(r"[\w.:=/\\+-]+", word) else '"' + word.replace('"', '""') + '"'
        for word in words
    )


def with_setting(name: str, value: str, command: str) -> str:
    """A line that runs the command with an environment variable; on Windows, in PowerShell."""
    if sys.platform == "win32":
        return f'$env:{name} = "{value}"; {command}'
    return f"{name}={shlex.quote(value)} {command}"


def is_closed_pipe(error: OSError) -> bool:
    """Whether the reader of the output has gone. Windows only calls that an invalid argument."""
    if sys.platform == "win32" and error.errno == errno.EINVAL and not error.filename:
        with suppress(OSError):
            sys.stdout.flush()
            return False
        return True
    return isinstance(error, BrokenPipeError)


def explanation(error: OSError) -> str:
    cause = error.strerror or str(error)
    if not error.filename:
        return cause
    if sys.platform == "win32" and error.errno in _WINDOWS_ADVICE:
        cause = f"{cause.rstrip('.')}. {_WINDOWS_ADVICE[error.errno]}"
    return f"{error.filename}: {cause}"


def _spell(error: UnicodeError) -> tuple[str, int]:
    """In ASCII, what an encoding lacks: two risks that both read "?" could not be told apart."""
    if not isinstance(error, UnicodeEncodeError):
        raise error
    return "".join(map(_in_ascii, error.object[error.start : error.end])), error.end


def _in_ascii(letter: str) -> str:
    if greek := re.fullmatch(r"GREEK \w+ LETTER (\w+)", unicodedata.name(letter, "")):
        return greek[1].lower() if letter.islower() else greek[1].title()
    plain = unicodedata.normalize("NFKD", letter).encode("ascii", "ignore").decode()
    return _SIGNS.get(letter) or plain or "?"
