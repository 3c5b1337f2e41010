"""The public names of `plans` and `analysis`, and what `importing` exports."""

import ast
import dis
import inspect
import pkgutil
from contextlib import suppress
from enum import Enum
from importlib import import_module
from pathlib import Path
from typing import TypeVar

from tests.compatibility.comparing import part

WHOLE_PACKAGES = ("plans", "analysis")
PACKAGES = (*WHOLE_PACKAGES, "importing")


def public_names():
    """Each as `module`, `module:name` or `module:Class.method`."""
    modules = list(PACKAGES)
    for package in WHOLE_PACKAGES:
        found = pkgutil.walk_packages(import_module(package).__path__, f"{package}.")
        modules += [module.name for module in found]
    for module in map(import_module, modules):
        yield module.__name__
        for name in sorted({*getattr(module, "__all__", ()), *_defined_in(module)}):
            value = getattr(module, name)
            if not name.startswith("_") and not isinstance(value, TypeVar):
                yield f"{module.__name__}:{name}"
                members = _members(value) if inspect.isclass(value) else {}
                methods = (member for member, kind in members.items() if kind == "method")
                yield from (f"{module.__name__}:{name}.{method}" for method in methods)


def describe(names):
    """Those that can be imported, wherever they are defined and whatever they call themselves."""
    parts = {}
    for name in names:
        with suppress(ImportError, AttributeError):
            parts[name] = _describe(pkgutil.resolve_name(name))
    return parts


def _defined_in(module):
    for node in ast.parse(Path(module.__file__).read_bytes()).body:
        if isinstance(node, ast.FunctionDef | ast.ClassDef):
            yield node.name
        elif isinstance(node, ast.Assign | ast.AnnAssign):
            names = (each for each in ast.walk(node) if isinstance(each, ast.Name))
            stored = (each.id for each in names if isinstance(each.ctx, ast.Store))
            yield from (name for name in stored if hasattr(module, name))


def _describe(value):
    offers, needs = [], []
    if inspect.isclass(value):
        offers += [f"{kind} {name}" for name, kind in _members(value).items()]
        bases = value.__mro__[1:-1]
        caught = issubclass(value, Exception)
        offers += [f"is a {b.__name__}" for b in bases if caught or b.__module__ == "builtins"]
        if issubclass(value, Enum):
            members = value.__members__.items()
            return part([*offers, *(f"{name} = {member.value!r}" for name, member in members)])
    for position, parameter in enumerate(_parameters(value)):
        name, default = parameter.name, parameter.default
        if parameter.kind in (parameter.VAR_POSITIONAL, parameter.VAR_KEYWORD):
            offers.append(parameter.kind.description)
            continue
        if parameter.kind is not parameter.KEYWORD_ONLY:
            offers.append(f"{name} at {position}")
        if parameter.kind is not parameter.POSITIONAL_ONLY:
            offers.append(f"{name}=")
        if default is parameter.empty:
            needs.append(name)
        elif isinstance(default, str | int | float):
            offers.append(f"{name}={getattr(default, 'value', default)!r}")
    return part(offers, needs)


def _parameters(value):
    if inspect.isclass(value) or inspect.isroutine(value):
        with suppress(ValueError):  # A class that inherits a built-in constructor has none.
            return list(inspect.signature(value).parameters.values())
    return []


def _members(cls):
    members = {}
    for base in reversed(cls.__mro__):
        if base.__module__.partition(".")[0] in PACKAGES:
            names = [*vars(base), *inspect.get_annotations(base), *_set_by_constructor(base)]
            for name in names:
                if not name.startswith("_") or name in ("__len__", "__iter__", "__getitem__"):
                    value = getattr(cls, name, None)
                    is_method = callable(value) and inspect.isroutine(value)
                    members[name] = "method" if is_method else "attribute"
    return members


def _set_by_constructor(cls):
    constructor = vars(cls).get("__init__")
    steps = dis.get_instructions(constructor) if inspect.isfunction(constructor) else ()
    return [step.argval for step in steps if step.opname == "STORE_ATTR"]
