import json

import pytest

from reltest_site.cli import main

LOCALISATION = "plan localisation --p1 0.85 --p2 0.10 --q1 0.65 --q2 20% --alpha 0.1"


@pytest.mark.parametrize(
    ("command", "expected"),
    [
        ("plan success-ratio --p0 90% --n 25 --alpha 0.1", {"c": 4, "true_alpha": 0.0980}),
        ("plan success-ratio --p0 0.9 --d 3 --alpha 10%", {"n": 25, "true_beta": 0.0905}),
        (LOCALISATION, {"n": 29, "criterion": 32.0986, "true_alpha": 0.0929, "true_beta": 0.099}),
    ],
)
def test_json_gives_the_worked_values(capsys, command, expected):
    assert main([*command.split(), "--json"]) == 0
    document = json.loads(capsys.readouterr().out)
    assert {key: document[key] for key in expected} == pytest.approx(expected, abs=5e-5)


def test_people_get_the_rule_and_the_advice(capsys):
    assert main(["plan", "success-ratio", "--p0", "0.9", "--n", "5", "--alpha", "0.1", "--oc"]) == 0
    text = " ".join(capsys.readouterr().out.split())
    assert "complies if at most one goes undetected" in text
    assert "More trials are required" in text


def test_a_ratio_of_one_is_refused(capsys):
    assert main(["plan", "success-ratio", "--p0", "0.9", "--d", "1", "--alpha", "0.1"]) == 2
    assert "greater than 1" in capsys.readouterr().err
