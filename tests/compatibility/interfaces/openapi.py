"""The API's schema, and the ways in which a change to it breaks a client."""

from drf_spectacular.generators import SchemaGenerator

from tests.compatibility.comparing import breaks, part

# The sign of a change that makes each limit stricter.
LIMITS = {
    "minimum": 1,
    "minLength": 1,
    "minItems": 1,
    "maximum": -1,
    "maxLength": -1,
    "maxItems": -1,
}


def schema():
    return SchemaGenerator().get_schema(public=True)


def schema_breaks(released, today):
    then, now = _Parts(released), _Parts(today)
    faults = breaks(then.parts, now.parts)
    for (place, limit), value in now.limits.items():
        before = then.limits.get((place, limit))
        if place in then.parts and (before is None or (value - before) * LIMITS[limit] > 0):
            faults.append(f"{place} has a stricter {limit}: {value}")
    return faults


class _Parts:
    """A part for each operation, parameter and key, with references followed."""

    def __init__(self, document):
        self.parts, self.limits = {}, {}
        self._named = document["components"]["schemas"]
        for path, operations in document["paths"].items():
            for method, operation in operations.items():
                self._operation(f"{method.upper()} {path}", operation)

    def _operation(self, place, operation):
        parameters, body = operation.get("parameters", ()), operation.get("requestBody", {})
        needs = [parameter["name"] for parameter in parameters if parameter.get("required")]
        offers = [f"id {operation['operationId']}"]
        offers += [f"sign-in by {name}" for way in operation.get("security", ()) for name in way]
        offers += [f"status {status}" for status in operation["responses"]]
        self.parts[place] = part(offers, [*needs, "a body"] if body.get("required") else needs)
        for parameter in parameters:
            self._value(f"{place} ?{parameter['name']}", parameter["schema"], sent=True)
        for media, content in body.get("content", {}).items():
            self._value(f"{place} {media} ", content["schema"], sent=True)
        for status, response in operation["responses"].items():
            for media, content in response.get("content", {}).items():
                self._value(f"{place} {status} {media} ", content["schema"], sent=False)

    def _value(self, place, value, *, sent):
        value = self._merged(value)
        types = [f"type {name}" for name in value["type"]]
        required = [f"key {name}" for name in value.get("required", ())]
        offers = [f"value {choice}" for choice in value.get("enum", ())]
        if sent:
            offers += [f"default {value['default']}"] if "default" in value else []
            closed = ["one of the values"] if "enum" in value else []
            self.parts[place] = part([*offers, *types], [*required, *closed])
            self.limits |= {(place, limit): value[limit] for limit in LIMITS.keys() & value.keys()}
        else:  # The client must be ready for each type, and may count on each required key.
            self.parts[place] = part([*offers, *required], types)
        for name, inner in value.get("properties", {}).items():
            self._value(f"{place}.{name}", inner, sent=sent)
        for key, mark in (("items", "[]"), ("additionalProperties", ".*")):
            if value.get(key) and isinstance(value[key], dict):
                self._value(place + mark, value[key], sent=sent)

    def _merged(self, value):
        """One schema for all the alternatives, with a set of types."""
        if "$ref" in value:
            return self._merged(self._named[value["$ref"].rpartition("/")[2]])
        own = value.get("type", [])
        merged, types = {}, {own} if isinstance(own, str) else set(own)
        for inner in map(self._merged, [*value.get("oneOf", ()), *value.get("allOf", ())]):
            merged, types = merged | inner, types | inner["type"]
        return merged | value | {"type": types}
