"""How endpoints are described in the OpenAPI schema."""

import inspect
from typing import Any

from django.urls import resolve
from drf_spectacular.extensions import OpenApiAuthenticationExtension
from drf_spectacular.openapi import AutoSchema
from drf_spectacular.utils import OpenApiResponse
from rest_framework import serializers


class Error(serializers.Serializer[Any]):
    message = serializers.CharField()
    field = serializers.CharField(allow_null=True, help_text="The key at fault.")
    row = serializers.IntegerField(allow_null=True, help_text="In a list: its position, from 0.")


class Refusal(serializers.Serializer[Any]):
    errors = Error(many=True)  # type: ignore[assignment]


class EndpointSchema(AutoSchema):
    view: Any

    def get_operation_id(self) -> str:
        route = resolve(self.path.format_map(_SampleParameters()))
        return f"{self.method.lower()}_{route.url_name}".replace("-", "_")

    def get_tags(self) -> list[str]:
        return [self.view.tag] if self.view.tag else super().get_tags()

    def get_summary(self) -> str:
        return self._text().partition("\n\n")[0].replace("\n", " ").removesuffix(".")

    def get_description(self) -> str:  # type: ignore[override]
        return self._text().partition("\n\n")[2]

    def get_override_parameters(self) -> list[Any]:
        return [self.view.query_class] if self.view.query_class else []

    def _text(self) -> str:
        handler = getattr(self.view, self.method.lower())
        return inspect.cleandoc(handler.__doc__ or type(self.view).__doc__ or "")

    def _is_list_view(self, serializer: Any = None) -> bool:
        is_listing = self.method == "GET" and self.view.pagination_class is not None
        return is_listing or super()._is_list_view(serializer)

    def _map_basic_serializer(self, serializer: Any, direction: Any) -> Any:
        schema = super()._map_basic_serializer(serializer, direction)
        return schema | {"additionalProperties": False} if direction == "request" else schema

    def get_serializer_name(self, serializer: Any, direction: Any) -> str:
        return type(serializer).__name__.removesuffix("Output").removesuffix("Input") or "Empty"

    def _get_response_bodies(self, direction: Any = "response") -> Any:
        refusal = OpenApiResponse(Refusal, "Refused; nothing was changed.")
        refused = {"4XX": self._get_response_for_code(refusal, "4XX")}
        return super()._get_response_bodies(direction) | refused


class _SampleParameters(dict[str, int]):
    """Fills each parameter of a route with a value that every converter accepts."""

    def __missing__(self, key: str) -> int:
        return 1


class BearerScheme(OpenApiAuthenticationExtension):
    target_class = "campaigns.api.base.authentication.BearerAuthentication"
    name = "token"

    def get_security_definition(self, auto_schema: AutoSchema) -> dict[str, str]:
        return {"type": "http", "scheme": "bearer"}
