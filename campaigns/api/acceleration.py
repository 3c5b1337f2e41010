"""A campaign's acceleration factor, as its settings take it and give it."""

from typing import Any

from django.utils.translation import gettext as _
from rest_framework import serializers
from rest_framework.exceptions import ValidationError

from campaigns.api.base.serializers import Input, Output, Text
from plans.acceleration import MAX_GROUNDS, Acceleration, Arrhenius
from plans.text import InputError


class ArrheniusInput(Input):
    energy = serializers.FloatField(help_text="The activation energy, in eV.")
    use_celsius = serializers.FloatField(help_text="The temperature in normal use.")
    test_celsius = serializers.FloatField(help_text="The temperature in the test.")


class AccelerationInput(Input):
    factor = serializers.FloatField(required=False, help_text="Give this or `arrhenius`.")
    arrhenius = ArrheniusInput(required=False, allow_null=True)
    grounds = Text(
        required=False,
        allow_blank=True,
        max_length=MAX_GROUNDS,
        help_text="What the factor rests on. Required without `arrhenius`.",
    )

    def validate(self, values: dict[str, Any]) -> Acceleration:
        """Both may be given if they agree, so that what was read can be sent back."""
        grounds, given = values.get("grounds", ""), values.get("arrhenius")
        inputs = Arrhenius(**given) if given else None
        try:
            if "factor" in values:
                return Acceleration(values["factor"], grounds, inputs)
            if inputs:
                return Acceleration.by_arrhenius(inputs, grounds)
        except InputError as error:
            fault = {str(error.field): [str(error)]}
            is_input = error.field in Arrhenius._fields
            raise ValidationError({"arrhenius": fault} if is_input else fault) from error
        raise ValidationError(_("Give either `factor` or `arrhenius`."))


class ArrheniusOutput(Output):
    energy = serializers.FloatField()
    use_celsius = serializers.FloatField()
    test_celsius = serializers.FloatField()


class AccelerationOutput(Output):
    factor = serializers.FloatField(help_text="All relevant time is multiplied by it.")
    grounds = serializers.CharField()
    arrhenius = ArrheniusOutput(allow_null=True)
