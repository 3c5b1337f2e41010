import csv
import hashlib
import json

from campaigns.audit.export import csv_lines, json_lines


def sha256(text):
    return hashlib.sha256(text.encode()).hexdigest()


def test_the_chain_can_be_recomputed_from_the_export_as_the_manual_says(campaign, fail):
    fail(5, description="Écran cassé")
    campaign.refresh_from_db()
    head = "0" * 64
    for entry in map(json.loads, json_lines(campaign)):
        names = [
            "format",
            "chain",
            "sequence",
            "at",
            "actor_id",
            "actor_name",
            "role",
            "action",
            "subject",
            "reason",
        ]
        sealed = [*(entry[name] for name in names), sha256(entry["changes"]), head]
        head = sha256(json.dumps(sealed, separators=(",", ":")))
        assert head == entry["hash"]
    assert head == campaign.audit_head


def test_the_csv_keeps_text_from_becoming_a_formula(campaign, fail):
    fail(5, description="=1+1")
    campaign.refresh_from_db()
    rows = csv.DictReader("".join(csv_lines(campaign)).splitlines())
    values = {row["field"]: row["new"] for row in rows if row["record"] == "failure"}
    assert (values["What happened"], values["Failed at"]) == ("'=1+1", "2024-01-01 05:00")
