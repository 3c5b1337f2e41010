"""Base classes and fields for what endpoints take and give."""

import math
from collections.abc import Callable, Mapping
from datetime import UTC, datetime
from functools import cached_property
from itertools import islice
from typing import Any

from django.http import QueryDict
from django.utils.translation import gettext as _
from drf_spectacular.utils import OpenApiExample, extend_schema_serializer
from rest_framework import serializers
from rest_framework.exceptions import ValidationError

from accounts.forms.fields import MAX_CODE_LENGTH, MAX_PASSWORD_LENGTH
from accounts.models.users import Role
from campaigns.api.base.errors import MAX_ERRORS
from campaigns.api.base.parsing import MAX_INTEGER
from campaigns.forms.fields import LocalInstantField
from campaigns.models import Item
from campaigns.models.base import MAX_TEXT_LENGTH, CampaignRecord, State
from campaigns.services.campaigns import MAX_NAMES
from campaigns.services.items import item_named
from plans.text import InputError

NUMBERS = (serializers.IntegerField, serializers.FloatField)


class Input(serializers.Serializer[Any]):
    # A request. It refuses unknown keys, and in JSON a value of another type than its field's.

    def to_internal_value(self, data: Any) -> Any:
        if isinstance(data, Mapping):
            found = ((key, [fault]) for key in data if (fault := self._fault(key, data)))
            if faults := dict(islice(found, MAX_ERRORS)):
                raise ValidationError(faults)
        values = super().to_internal_value(data)
        for key, value in values.items():
            if isinstance(value, float) and not math.isfinite(value):
                raise ValidationError({key: [_("Enter a finite number.")]})
        return values

    def _fault(self, key: str, data: Mapping[str, Any]) -> str | None:
        if key not in self.fields:
            return _("Unknown key. These are known: %s.") % (", ".join(self.fields) or _("none"))
        field, value = self.fields[key], data[key]
        if isinstance(data, QueryDict):
            repeated = len(data.getlist(key)) > 1 and not isinstance(field, serializers.ListField)
            return _("Give this only once.") if repeated else None
        if isinstance(field, serializers.BooleanField) and not isinstance(value, bool | None):
            return _("Give true or false.")
        if isinstance(field, NUMBERS) and isinstance(value, bool | str):
            return _("Give a number, without quotes.")
        if isinstance(field, serializers.ListField) and isinstance(value, list):
            # Here, because the field would read every element before it counted them.
            too_many = field.max_length and len(value) > field.max_length
            return _("Give at most %d.") % field.max_length if too_many else None
        return None


def example(**values: Any) -> Callable[[Any], Any]:
    """Gives an `Input` a made-up example, for the docs page to start from."""
    return extend_schema_serializer(examples=[OpenApiExample("Made up", values)])


class Output(serializers.Serializer[Any]):
    pass


class _IsoInstantField(LocalInstantField):
    as_iso = staticmethod(str.strip)  # A program has no language to tell the day from the month.


class Instant(serializers.DateTimeField):
    """Read as the forms read it, in the campaign's zone if it has no offset. Given in UTC."""

    def __init__(self, **options: Any) -> None:
        super().__init__(default_timezone=UTC, **options)

    def to_internal_value(self, value: Any) -> datetime:
        instant = _IsoInstantField().to_python(value) if isinstance(value, str) else None
        if instant is None:
            raise ValidationError(_("Give a time as text, like 2025-03-31T14:30:00Z."))
        return instant


class Name(serializers.CharField):
    def __init__(self, *, max_length: int = 200, **options: Any) -> None:
        super().__init__(max_length=max_length, **options)


class Names(serializers.ListField):
    child = Name()

    def __init__(self, **options: Any) -> None:
        super().__init__(required=False, max_length=MAX_NAMES, **options)


class Text(serializers.CharField):
    def __init__(self, *, max_length: int = MAX_TEXT_LENGTH, **options: Any) -> None:
        super().__init__(max_length=max_length, **options)


class Password(serializers.CharField):
    def __init__(self, **options: Any) -> None:
        super().__init__(
            max_length=MAX_PASSWORD_LENGTH, trim_whitespace=False, write_only=True, **options
        )


class ItemName(Name):
    """An item of the view's campaign, by its serial number."""

    def __init__(self, **options: Any) -> None:
        options.setdefault("help_text", "The item's serial number.")
        super().__init__(**options)

    def run_validation(self, data: Any = serializers.empty) -> Item | None:
        name = super().run_validation(data)
        found = self._known
        if name and name not in found:
            try:
                found[name] = item_named(self.context["view"].campaign, name)
            except InputError as error:
                raise ValidationError(str(error)) from error
        return found.get(name)

    @cached_property
    def _known(self) -> dict[str, Item]:
        """The items of a whole bulk, in one query."""
        sent = self.root.initial_data if isinstance(self.root, serializers.ListSerializer) else ()
        names = {str(row.get(self.field_name)) for row in sent if isinstance(row, dict)}
        live = Item.objects.filter(campaign=self.context["view"].campaign, voided=False)
        return {item.name: item for item in live.filter(name__in=names)}


class RecordId(serializers.IntegerField):
    """A record of the view's campaign, by its id."""

    def __init__(self, model: type[CampaignRecord], **options: Any) -> None:
        self.model = model
        super().__init__(min_value=1, max_value=MAX_INTEGER, **options)

    def run_validation(self, data: Any = serializers.empty) -> Any:
        pk = super().run_validation(data)
        record = pk and self.context["view"].records(self.model).filter(pk=pk).first()
        if pk and record is None:
            raise ValidationError(_("The campaign has no such %s.") % self.model.kind_label())
        return record


class ReasonInput(Input):
    reason = Text(help_text="Every member of the campaign can read it.")


class Version(serializers.IntegerField):
    def __init__(self, **options: Any) -> None:
        text = "The record's `version` as you read it. If it has changed since, the answer is 409."
        options.setdefault("help_text", text)
        super().__init__(min_value=0, **options)


class RecordOutput(Output):
    # The keys of every CampaignRecord. A list must select_related("logged_by").
    id = serializers.IntegerField()
    version = serializers.IntegerField()
    logged_by = serializers.CharField()
    logged_as = serializers.ChoiceField(Role.values)
    logged_at = Instant()


class ProposalOutput(RecordOutput):
    # The keys of every Proposal. A list must select_related("decided_by") too.
    state = serializers.ChoiceField(State.values)
    approver = serializers.ChoiceField(Role.values, help_text="The party that decides it.")
    decided_by = serializers.CharField(allow_null=True)
    decided_at = Instant(allow_null=True)
    decision_reason = serializers.CharField()


class CredentialsInput(Input):
    password = Password(
        help_text="Your own. With single sign-on, a one-time password from your account page."
    )
    code = serializers.CharField(
        max_length=MAX_CODE_LENGTH,
        default="",
        allow_blank=True,
        write_only=True,
        help_text="If you have a second factor: the app's code, or a recovery code.",
    )
