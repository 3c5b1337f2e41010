import pytest

from plans import figures, text


@pytest.mark.parametrize(
    ("value", "wanted"),
    [
        (9875.9107, "9,875.91"),
        (1240.0, "1,240"),
        (883_773_327.2, "883,773,327"),
        (0.000123456789, "0.000123457"),
        (9e-7, "9e-07"),
        (0, "0"),
        (None, "–"),
    ],
)
def test_numbers(value, wanted):
    assert figures.number(value) == wanted


def test_an_amount_still_needed_is_rounded_up():
    assert figures.amount(1240.01, "h", 4, up=True) == "1,241 h"
    assert figures.amount(2.2 * 100, "h", 3, up=True) == "220 h"
    assert figures.number(1.2341e-6, 4, up=True) == "1.235e-06"


@pytest.mark.parametrize(
    ("fraction", "wanted"),
    [
        (0.128412, "12.8 %"),
        (0.1, "10 %"),
        (0.09998, "10.0 %"),
        (0.00024, "0.024 %"),
        (1e-30, "< 0.001 %"),
        (0.99999, "> 99.9 %"),
        (0, "0 %"),
        (1, "100 %"),
    ],
)
def test_percentages(fraction, wanted):
    assert figures.percent(fraction) == wanted


def test_separators_follow_the_language(monkeypatch):
    monkeypatch.setattr(text, "_translate", lambda message: message.replace("1,234.5", "1.234,5"))
    assert figures.number(1_240_000.5, 8) == "1.240.000,5"
