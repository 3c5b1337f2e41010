"""The address of every page and endpoint, with its methods."""

import re

from django.urls import URLResolver, get_resolver

from tests.compatibility.comparing import part


def describe():
    return dict(_routes("/", get_resolver().url_patterns))


def _routes(prefix, patterns):
    for pattern in patterns:
        # What a view calls a parameter is not part of the address.
        route = prefix + re.sub(r"<(\w+:)?\w+>", r"<\1>", str(pattern.pattern))
        if isinstance(pattern, URLResolver):
            yield from _routes(route, pattern.url_patterns)
        else:
            view = getattr(pattern.callback, "view_class", None)
            methods = view.http_method_names if view else ()
            yield route, part(method.upper() for method in methods if hasattr(view, method))
