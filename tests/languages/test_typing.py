"""Numbers and dates, as they are typed and as they are shown."""

from datetime import UTC, datetime

import pytest
from django.forms import ValidationError
from django.template import Context, Template
from django.utils import translation

from accounts.forms import numbers
from accounts.languages import browser_preference
from campaigns.forms.fields import LocalInstantField

WHEN = datetime(2027, 2, 24, 14, 5, tzinfo=UTC)


def cleaned(language, field, text):
    with translation.override(language):
        return field.clean(text)


@pytest.mark.parametrize("language", ["en", "fr"])
@pytest.mark.parametrize(
    ("text", "value"),
    [
        *((f"1{space}234,5", 1234.5) for space in " \u00a0\u202f\u2009"),
        *(("0,1", 0.1), ("0.125", 0.125), ("0,125", 0.125), ("-2,5", -2.5), ("1,5e3", 1500)),
        *(("1,234.5", 1234.5), ("1.234,5", 1234.5), ("1,234,567", 1234567), ("1234,567", 1234.567)),
        *(("50 000", 50000), ("1 500,250", 1500.25)),
    ],
)
def test_a_number_with_one_reading_is_taken_in_both_languages(language, text, value):
    assert cleaned(language, numbers.FloatField(), text) == value


@pytest.mark.parametrize("text", ["12 34", "1,2,3", "1,23.4", "1 2345", "nan", ",", "9" * 400])
def test_what_is_no_number_is_refused(text):
    with pytest.raises(ValidationError):
        cleaned("fr", numbers.FloatField(), text)


@pytest.mark.parametrize("text", ["1.500", "1,500"])
@pytest.mark.parametrize("field", [numbers.FloatField, numbers.IntegerField, numbers.AmountField])
def test_french_never_guesses_a_factor_of_a_thousand(field, text):
    with pytest.raises(ValidationError, match="soit 1500, soit 1,5"):
        cleaned("fr", field(), text)


def test_english_reads_its_own_marks_unless_there_is_doubt():
    assert [cleaned("en", numbers.FloatField(), text) for text in ("1,500", "1.500")] == [1500, 1.5]
    with pytest.raises(ValidationError, match="two ways"):
        cleaned("en", numbers.RatioField(), "1,500")
    token = browser_preference.set("de")
    try:
        with pytest.raises(ValidationError, match="two ways"):
            cleaned("en", numbers.FloatField(), "1.500")
    finally:
        browser_preference.reset(token)


@pytest.mark.parametrize("language", ["en", "fr"])
@pytest.mark.parametrize("value", [1.125, -12.345, 1500.0, 0.1, 1.5e-9, 1234567.891, 1e22])
def test_an_untouched_field_keeps_its_value(language, value):
    field = numbers.FloatField()
    with translation.override(language):
        assert field.clean(field.widget.format_value(value)) == value


def test_an_amount_keeps_its_unit():
    assert cleaned("fr", numbers.AmountField(), "1 234,5 heures") == "1234.5 heures"


@pytest.mark.parametrize("language", ["en", "fr"])
@pytest.mark.parametrize("text", ["24/02/2027 14:05", "24/2/2027 à 14h05", "2027-02-24T14:05"])
def test_a_date_with_one_reading(language, text):
    assert cleaned(language, LocalInstantField(), text) == WHEN


def test_the_day_comes_first_only_in_french():
    assert cleaned("fr", LocalInstantField(), "03/02/2027") == datetime(2027, 2, 3, tzinfo=UTC)
    for language, text in (("en", "03/02/2027"), ("fr", "02/24/2027")):
        with pytest.raises(ValidationError):
            cleaned(language, LocalInstantField(), text)


def test_figures_are_french_and_bare_values_are_not():
    template = Template(
        '{{ at|instant }}|{{ at|day }}|{{ at|date:"j F Y" }}|{{ x|number }}|{{ x|tenths }}|'
        "{{ size|filesizeformat }}|{{ x }}|{{ x|floatformat:2 }}|{{ size }}"
    )
    with translation.override("fr"):
        shown = template.render(Context({"at": WHEN, "x": 1234.5, "size": 1536}))
    assert " ".join(shown.split()).split("|") == [
        *("24/02/2027 14:05", "24/02/2027", "24 février 2027", "1 234,5", "1 234,5", "1,5 Kio"),
        *("1234.5", "1234.50", "1536"),
    ]
