import json

import pytest
from django.core.files.base import ContentFile
from django.db import DatabaseError, connection, transaction

from campaigns.audit import ledger
from campaigns.audit.verify import campaign_faults, installation_faults
from campaigns.models import AuditEntry, Campaign, Failure, Item, Requirement
from campaigns.models.base import UnauditedWrite
from campaigns.services.attachments import attach
from campaigns.services.corrections import correct
from campaigns.services.items import add_items
from campaigns.services.periods import start_items, stop_items
from campaigns.services.requirements import remove_requirement
from reltest_site.cli import main
from tests.cast import hour
from tests.triggers import triggers_off

TRAIL, FAILURES = "campaigns_auditentry", "campaigns_failure"


def run_sql(statement):
    with connection.cursor() as cursor:
        cursor.execute(statement)


def tamper(*statements):
    with triggers_off():
        for statement in statements:
            run_sql(statement)


def faults():
    return "; ".join(fault for row in Campaign.objects.all() for fault in campaign_faults(row))


@pytest.fixture
def history(cast, fail):
    """Entries 1 to 4 set the campaign up, 5 adds the item, 6 attaches a file, 7 logs a failure."""
    attach(cast.maker, Item.objects.get(), ContentFile(b"evidence", name="note.txt"))
    return fail(5, description="Fan")


def test_an_honest_history_is_intact(cast, campaign, history, monkeypatch):
    monkeypatch.setattr(ledger, "ROWS_PER_ENTRY", 4)
    add_items(cast.maker, campaign, [f"N{number}" for number in range(10)])
    start_items(cast.maker, campaign, Item.objects.all(), at=hour(0))
    stop_items(cast.maker, campaign, Item.objects.all(), at=hour(9))
    correct(cast.buyer, history, {"at": hour(6)}, reason="A slip.")
    remove_requirement(cast.buyer, Requirement.objects.get(campaign=cast.draft()))
    assert AuditEntry.objects.filter(action="items stopped").count() == 3
    assert (faults(), list(installation_faults())) == ("", [])


def test_an_entry_says_who_when_why_and_what(cast, history):
    correct(cast.buyer, history, {"description": "Fuse"}, reason="A slip.")
    entry = AuditEntry.objects.last()
    assert (entry.actor, entry.role, entry.reason) == (cast.buyer, "administration", "A slip.")
    assert json.loads(entry.changes)[0] == {
        "record": "campaigns.failure",
        "fields": ["id", "version", "description"],
        "old": [[history.pk, 7, "Fan"]],
        "new": [[history.pk, 8, "Fuse"]],
    }


@pytest.mark.parametrize("table", [TRAIL, "accounts_accountevent"])
@pytest.mark.parametrize("statement", ["UPDATE {} SET reason = 'x'", "DELETE FROM {}"])
def test_the_database_refuses_to_change_a_trail(history, table, statement):
    with pytest.raises(DatabaseError, match="append-only"), transaction.atomic():
        run_sql(statement.format(table))


@pytest.mark.parametrize(
    ("statement", "fault"),
    [
        (f"UPDATE {TRAIL} SET actor_name = 'X' WHERE sequence = 3", "entry 3 was altered"),
        (f"UPDATE {TRAIL} SET changes = '{{' WHERE sequence = 7", "entry 7 was altered"),
        (f"DELETE FROM {TRAIL} WHERE sequence = 3", "entry 3 was removed"),
        (f"DELETE FROM {TRAIL} WHERE sequence > 5", "entries 6 to 7 were removed"),
        (f"UPDATE {FAILURES} SET at = at + 1", "differs from the trail in: at"),
        (f"UPDATE {FAILURES} SET voided = true", "differs from the trail in: voided"),
        (f"DELETE FROM {FAILURES}", "was removed without an audit entry"),
        ("UPDATE campaigns_requirement SET plan = '{}'", "differs from the trail in: plan"),
        ("UPDATE campaigns_campaign SET repairable = false", "in: repairable"),
        ("UPDATE campaigns_membership SET role = 'administration'", "in: role"),
        ("UPDATE campaigns_attachment SET content = substr(content, 2)", "in: content"),
    ],
)
def test_tampering_is_found(history, statement, fault):
    tamper(statement)
    assert fault in faults()


def test_a_row_slipped_in_is_found(history):
    columns = ", ".join(f'"{f.column}"' for f in Failure._meta.concrete_fields if not f.primary_key)
    values = columns.replace('"number"', '"number" + 1')
    run_sql(f"INSERT INTO {FAILURES} ({columns}) SELECT {values} FROM {FAILURES}")
    assert "was added without an audit entry" in faults()


def test_an_entry_rewritten_with_a_fitting_hash_is_found(history):
    entry = AuditEntry.objects.get(sequence=3)
    entry.reason = "x"
    tamper(f"UPDATE {TRAIL} SET reason = 'x', hash = '{entry.computed_hash()}' WHERE sequence = 3")
    assert faults() == "entry 4 does not follow from the one before it"


def test_a_later_honest_edit_does_not_hide_tampering(cast, history):
    run_sql(f"UPDATE {FAILURES} SET description = 'Nothing'")
    correct(cast.buyer, history, {"description": "Fuse"}, reason="A slip.")
    assert "was changed before entry 8: description" in faults()


def test_a_campaign_removed_whole_is_found(cast):
    campaign = cast.draft(plan=None)
    tamper(*(f"DELETE FROM campaigns_{name}" for name in ("auditentry", "membership", "campaign")))
    assert list(installation_faults()) == [f"campaign {campaign.pk} was removed"]


def test_code_cannot_write_around_the_ledger(history):
    for write in (
        history.save,
        history.delete,
        Failure.objects.all().delete,
        lambda: Failure.objects.update(voided=True),
        lambda: Failure.objects.bulk_create([history]),
        lambda: Item.objects.create(name="B"),
    ):
        with pytest.raises(UnauditedWrite), transaction.atomic():
            write()


@pytest.mark.django_db(transaction=True)
def test_the_command_exits_with_1_on_a_broken_trail(history, capsys):
    assert main(["audit", "verify"]) == 0
    run_sql(f"UPDATE {FAILURES} SET voided = true")
    capsys.readouterr()
    assert main(["audit", "verify", "--json"]) == 1
    assert json.loads(capsys.readouterr().out)["trails"][1]["faults"] == [
        f"failure {history.pk} differs from the trail in: voided"
    ]
