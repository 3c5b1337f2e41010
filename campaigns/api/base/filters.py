"""Filters for lists. Each refuses a value that it cannot read, rather than ignoring it."""

from typing import Any

import django_filters
from django import forms
from django.db.models import Q, QuerySet
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import extend_schema_field

from campaigns.api.base.parsing import MAX_INTEGER
from campaigns.forms.fields import LocalInstantField


@extend_schema_field(OpenApiTypes.BOOL)
class FlagFilter(django_filters.Filter):
    field_class = forms.TypedChoiceField

    def __init__(self, *args: Any, **options: Any) -> None:
        self._words = {"true": True, "false": False}
        super().__init__(*args, **options)

    @property
    def field(self) -> forms.Field:
        choices = [(word, word) for word in self._words]
        return self.field_class(choices=choices, coerce=self._words.get, required=False)


@extend_schema_field(OpenApiTypes.INT)
class IdFilter(django_filters.Filter):
    field_class = forms.IntegerField

    def __init__(self, *args: Any, **options: Any) -> None:
        super().__init__(*args, min_value=0, max_value=MAX_INTEGER, **options)


@extend_schema_field(OpenApiTypes.DATETIME)
class InstantFilter(django_filters.Filter):
    field_class = LocalInstantField


class TextFilter(django_filters.CharFilter):
    def __init__(self, *args: Any, **options: Any) -> None:
        super().__init__(*args, max_length=200, **options)


class SearchFilter(TextFilter):
    def __init__(self, *searched: str) -> None:
        self.searched = searched
        super().__init__(help_text="Part of the text, in any case.")

    def filter(self, rows: QuerySet[Any], value: str) -> QuerySet[Any]:
        matches = {f"{name}__icontains": value for name in self.searched if value}
        return rows.filter(Q(**matches, _connector=Q.OR))
