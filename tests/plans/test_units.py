import pytest

from plans import units
from plans.text import InputError


@pytest.mark.parametrize(
    ("text", "unit", "wanted"),
    [
        ("4380", "h", 4380),
        ("4,380.5 h", "h", 4380.5),
        ("1 000 000", "km", 1e6),
        ("6 months", "h", 4380),
        ("2y", "d", 730),
        ("1.5e3 Stunden", "kh", 1.5),
        ("100 miles", "km", 160.9344),
        ("12 landings", "landings", 12),
    ],
)
def test_amounts_are_converted(text, unit, wanted):
    assert units.parse_amount(text, unit, "m0") == pytest.approx(wanted)


@pytest.mark.parametrize(
    ("text", "unit", "mtbf"),
    [
        ("1e-3", "d", 1000),
        ("1000 FIT", "h", 1e6),
        ("1000fit", "d", 1e6 / 24),
        ("0.5/year", "h", 17_520),
        ("0.5 failures per year", "y", 2),
        ("2%/y", "y", 50),
        ("1e-5/km", "km", 1e5),
    ],
)
def test_rates_become_mtbfs(text, unit, mtbf):
    assert units.parse_rate_as_mtbf(text, unit) == pytest.approx(mtbf)


def test_a_requirement_is_a_rate_only_if_it_is_written_as_one():
    texts = ("0.5", "2 years", "1000 FIT", "50%/year")
    assert [units.parse_requirement(text, "h") for text in texts] == [0.5, 17_520, 1e6, 17_520]


@pytest.mark.parametrize("text", ["0", "-1", "nan", "1e999", "900 FIT", "5 apples"])
def test_an_unusable_rate_is_refused(text):
    with pytest.raises(InputError, match="lambda0"):
        units.parse_rate_as_mtbf(text, "km")


@pytest.mark.parametrize(("text", "wanted"), [("0.1", 0.1), ("10%", 0.1), (" 12.85 %", 0.1285)])
def test_risks_are_fractions_or_percentages(text, wanted):
    assert units.parse_fraction(text, "alpha") == wanted


@pytest.mark.parametrize(
    "text", ["", "inf", "0,1", "0,100", "1,5", "1,500", "1.2.3", "10 h", "ten"]
)
def test_an_unclear_number_is_never_guessed(text):
    with pytest.raises(InputError, match="alpha"):
        units.parse_fraction(text, "alpha")


def test_rates_in_fit_and_per_year_exist_for_time_only():
    assert units.rate_in_fit(24e-6, "days") == pytest.approx(1000)
    assert units.rate_per_year(1e-3, "h") == pytest.approx(8.76)
    assert units.rate_in_fit(1e-3, "km") is None
