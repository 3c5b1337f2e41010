"""Reading JSON so that nothing which a database would choke on gets any further."""

import json
import re
from collections import Counter
from typing import IO, Any

from django.utils.translation import gettext as _
from rest_framework.exceptions import ParseError
from rest_framework.negotiation import DefaultContentNegotiation
from rest_framework.parsers import BaseParser

from campaigns.api.base.errors import Place, refusal_at

MAX_NESTING = 10
MAX_INTEGER = 2**63 - 1
MAX_FLOAT = 1e300
UNSTORABLE = re.compile("[\0\ud800-\udfff]")


class StrictJSONParser(BaseParser):
    media_type = "application/json"

    def parse(self, stream: IO[Any], media_type: Any = None, parser_context: Any = None) -> Any:
        try:
            data = json.loads(stream.read(), object_pairs_hook=_without_repeats)
        except json.JSONDecodeError as error:
            raise ParseError(_("The body is not JSON: %s.") % error) from None
        except UnicodeDecodeError:
            raise ParseError(_("The body is not in UTF-8.")) from None
        except ValueError:
            raise ParseError(_("A number in the body has too many digits.")) from None
        except RecursionError:
            raise ParseError(_("The JSON is nested too deeply.")) from None
        check_storable(data)
        return data


class AlwaysJSON(DefaultContentNegotiation):
    """Ignores `Accept`: a client that asks for a PDF still gets its errors."""

    def select_renderer(self, request: Any, renderers: Any, format_suffix: Any = None) -> Any:
        return renderers[0], renderers[0].media_type


def check_storable(value: Any, place: Place = ()) -> None:
    if len(place) > MAX_NESTING:
        raise refusal_at(place, _("The JSON is nested too deeply."))
    match value:
        case str() if UNSTORABLE.search(value):
            raise refusal_at(place, _("The text holds a character that cannot be stored."))
        case int() if abs(value) > MAX_INTEGER:
            raise refusal_at(place, _("The number is too large."))
        case float() if not abs(value) <= MAX_FLOAT:
            raise refusal_at(place, _("Enter a finite number."))
        case list():
            for position, part in enumerate(value):
                check_storable(part, (*place, position))
        case dict():
            for key, part in value.items():
                check_storable(key, place)
                check_storable(part, (*place, key))


def _without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    values = dict(pairs)
    if len(values) < len(pairs):
        [(key, _count)] = Counter(key for key, _value in pairs).most_common(1)
        raise ParseError(_("The key “%s” appears twice in one object.") % key)
    return values
