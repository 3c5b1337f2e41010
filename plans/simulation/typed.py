"""Reading frozen dataclasses back from JSON, trusting nothing about its types."""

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


def read_record(kind: type[T], document: Any, place: str = "") -> T:
    """Build a dataclass from its fields' keys. Other keys are ignored."""
    if not isinstance(document, Mapping):
        raise malformed(place or kind.__name__)
    values = {}
    for field in dataclasses.fields(kind):  # type: ignore[arg-type]
        inner = f"{place}.{field.name}".lstrip(".")
        if field.name in document:
            values[field.name] = read_value(_hints(kind)[field.name], document[field.name], inner)
        elif field.default is field.default_factory:  # Both MISSING: the field is required.
            raise InputError(_("%(key)s is missing.") % {"key": inner}, field=field.name)
    return kind(**values)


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
