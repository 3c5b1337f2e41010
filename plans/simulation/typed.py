"""Reading values back from JSON, trusting nothing about their types."""

import dataclasses
from collections.abc import Callable, Mapping
from enum import Enum
from functools import cache
from types import NoneType, UnionType
from typing import Any, TypeVar, get_args, get_origin, get_type_hints

from plans.text import InputError
from plans.text import gettext as _

T = TypeVar("T")
_hints: Callable[[type], dict[str, Any]] = cache(get_type_hints)


def require_format(document: Any, name: str, version: int) -> None:
    if not isinstance(document, Mapping) or document.get("format") != name:
        raise InputError(_("This is not a document of the format %(name)s.") % {"name": name})
    if document.get("version") != version:
        message = _("This reltest reads %(name)s of version %(known)d only. Upgrade it.")
        raise InputError(message % {"name": name, "known": version}, field="version")


class ObjectReader:
    """One JSON object, read by keys that the caller spells out. Other keys are ignored."""

    def __init__(self, document: Any, place: str = "") -> None:
        if not isinstance(document, Mapping):
            raise malformed(place)
        self._document, self._place = document, place

    def required(self, key: str, kind: Any) -> Any:
        if key not in self._document:
            raise InputError(_("%(key)s is missing.") % {"key": self._place_of(key)}, field=key)
        return read_value(kind, self._document[key], self._place_of(key))

    def optional(self, key: str, kind: Any, default: Any) -> Any:
        return self.required(key, kind) if key in self._document else default

    def objects(self, key: str, *, optional: bool = False) -> list["ObjectReader"]:
        """A reader for each entry of a list."""
        entries, place = self._document.get(key, [] if optional else None), self._place_of(key)
        if not isinstance(entries, list | tuple):
            raise malformed(place)
        return [ObjectReader(entry, f"{place}[{index}]") for index, entry in enumerate(entries)]

    def _place_of(self, key: str) -> str:
        return f"{self._place}.{key}" if self._place else key


def read_record(kind: type[T], document: Any, place: str = "") -> T:
    """Build a dataclass from keys named as its fields. Stored formats use `ObjectReader`."""
    if not isinstance(document, Mapping):
        raise malformed(place or kind.__name__)
    stored = ObjectReader(document, place)
    return kind(
        **{
            field.name: stored.required(field.name, _hints(kind)[field.name])
            for field in dataclasses.fields(kind)  # type: ignore[arg-type]
            # With both MISSING, the field is required.
            if field.name in document or field.default is field.default_factory
        }
    )


def read_value(kind: Any, value: Any, place: str) -> Any:
    origin, arguments = get_origin(kind), get_args(kind)
    if origin is UnionType:
        (inner,) = (argument for argument in arguments if argument is not NoneType)
        return None if value is None else read_value(inner, value, place)
    if origin is tuple and isinstance(value, list | tuple):
        kinds = arguments[:1] * len(value) if arguments[-1] is Ellipsis else arguments
        if len(kinds) == len(value):
            pairs = enumerate(zip(kinds, value, strict=True))
            return tuple(read_value(k, entry, f"{place}[{i}]") for i, (k, entry) in pairs)
    if origin is dict and isinstance(value, Mapping):
        return {
            read_value(arguments[0], key, place): read_value(arguments[1], entry, f"{place}.{key}")
            for key, entry in value.items()
        }
    if origin is None:
        return _read_plain(kind, value, place)
    raise malformed(place)


def _read_plain(kind: Any, value: Any, place: str) -> Any:
    if isinstance(kind, type) and dataclasses.is_dataclass(kind):
        return read_record(kind, value, place)
    if issubclass(kind, Enum) and value in tuple(kind):
        return kind(value)
    if kind is float and type(value) in (int, float) and abs(value) < 1e300:
        return float(value)
    if kind is str and isinstance(value, str):
        return value
    if kind in (int, bool) and type(value) is kind:
        return value
    raise malformed(place)


def malformed(place: str) -> InputError:
    return InputError(_("%(place)s holds a value of the wrong kind.") % {"place": place})
