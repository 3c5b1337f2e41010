import json
import shutil
from zipfile import ZipFile

import pytest
from django.apps import apps

from accounts.codes import check_code
from accounts.models import Organisation, ProviderLink, RecoveryCode, SecondFactor
from accounts.oidc.provider import Identity
from accounts.services.provider_links import account_of
from plans.text import InputError
from reltest_site.backup.archive import checked_archive, new_archive
from reltest_site.backup.restoring import restore_backup
from reltest_site.backup.schema import carried
from reltest_site.backup.tables import load_table, write_table
from reports.keys import Keyring
from tests.accounts.authenticator import RECOVERY_CODE, code_of, give_second_factor
from tests.installation import ROOT

pytestmark = [pytest.mark.processes, pytest.mark.slow]

RELEASES = sorted((ROOT / "tests" / "fixtures").glob("version-*"))
BACKUP = RELEASES[-1] / "backup.zip"
NEW_ORGANISATION = "INSERT INTO accounts_organisation (name, kind) VALUES ('Works', 'supplier')"


def members(path):
    with ZipFile(path) as archive:
        return {name: archive.read(name) for name in archive.namelist()}


def rows(path):
    return {
        name: [json.loads(line) for line in content.splitlines()] if "tables/" in name else content
        for name, content in members(path).items()
        if name != "manifest.json"
    }


def altered(path, change):
    """The fixture with another manifest, under a checksum that is right."""
    content = members(BACKUP)
    manifest = json.loads(content["manifest.json"])
    change(manifest)
    with new_archive(path) as archive:
        for name, data in (content | {"manifest.json": json.dumps(manifest)}).items():
            archive.writestr(name, data)
    return path


def tables(installation):
    if installation.database_url:
        return installation.query("SELECT tablename FROM pg_tables WHERE schemaname = 'public'")
    return installation.query("SELECT name FROM sqlite_master")


@pytest.fixture(scope="module")
def restored(new_installation):
    installation = new_installation()
    installation.run("restore", BACKUP)
    return installation


@pytest.mark.parametrize("release", RELEASES, ids=lambda folder: folder.name)
def test_the_backup_of_each_release_opens(release, new_installation, kind):
    installation = new_installation(kind)
    assert installation.json("restore", release / "backup.zip")["signing_key"] is False

    expected = json.loads((release / "expected.json").read_text())
    assert expected["reports"]
    assert expected["attachments"]
    assert installation.json(module="tests.fixtures.describe") == expected
    assert installation.json("audit", "verify")["intact"]
    assert installation.json("verify", release / "report.pdf")["verified"]
    # New rows must get ids after the restored ones.
    [(last,)] = installation.query("SELECT max(id) FROM accounts_organisation")
    assert installation.query(NEW_ORGANISATION + " RETURNING id") == [(last + 1,)]
    with installation.connect() as connection, pytest.raises(Exception, match="append-only"):
        connection.execute("DELETE FROM campaigns_auditentry")


@pytest.mark.parametrize("release", RELEASES, ids=lambda folder: folder.name)
def test_the_report_of_each_release_verifies(release, new_installation):
    trust = ["--trust", release / "certificate.pem"]
    assert new_installation().json("verify", release / "report.pdf", *trust)["verified"]


@pytest.mark.postgresql
def test_every_value_survives_the_way_to_postgresql_and_back(
    restored, migrated_installation, tmp_path
):
    files = [tmp_path / name for name in ("first", "second", "third")]
    restored.run("backup", files[0], "--with-signing-key")
    for kind, source, target in zip(("postgresql", "sqlite"), files[:2], files[1:], strict=True):
        installation = migrated_installation(kind)  # Its tables are there already, but empty.
        installation.run("restore", source)
        installation.run("backup", target, "--with-signing-key")

    assert rows(files[0]) == rows(files[1]) == rows(files[2])
    key = installation.home / "keys" / "signing.pem"
    assert key.read_bytes() == (restored.home / "keys" / "signing.pem").read_bytes()
    assert key.stat().st_mode & 0o077 == files[0].stat().st_mode & 0o077 == 0


def test_the_private_key_is_left_out_unless_asked_for_and_that_is_said(restored, tmp_path):
    restored.run("key")
    assert "NOT the private signing key" in restored.run("backup", tmp_path / "backup").stdout
    content = members(tmp_path / "backup")
    assert not any(b"PRIVATE KEY" in data for data in content.values())
    assert content["certificates.pem"].count(b"BEGIN CERTIFICATE") == 2


def test_a_backup_from_before_later_migrations_is_upgraded(
    new_installation, migrated_installation, kind, tmp_path
):
    old, new = new_installation(), migrated_installation(kind)
    old.run("migrate", "accounts", "0001")
    old.query(NEW_ORGANISATION)
    with old.connect() as connection:
        before = list(connection.iterdump())
    old.run("backup", tmp_path / "backup")
    new.run("restore", tmp_path / "backup")

    with old.connect() as connection:
        assert list(connection.iterdump()) == before
    assert new.query("SELECT name FROM accounts_organisation") == [("Works",)]
    new.run("migrate", "--check")


def test_a_target_that_holds_data_is_refused_and_kept(site):
    trail = "SELECT hash FROM campaigns_auditentry ORDER BY id"
    before = site.query(trail), sorted(site.home.glob("keys/**/*"))
    assert "already holds data" in site.run("restore", BACKUP, status=2).stderr
    assert (site.query(trail), sorted(site.home.glob("keys/**/*"))) == before


def test_a_fault_found_while_loading_leaves_nothing(new_installation, kind, tmp_path):
    def drop_users(manifest):
        manifest["tables"]["accounts.user"] |= {"rows": 0, "parts": []}

    installation = new_installation(kind)
    refusal = installation.run("restore", altered(tmp_path / "backup", drop_users), status=2)
    assert "nothing was restored" in refusal.stderr
    assert tables(installation) == []
    assert not (installation.home / "keys").exists()


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        (lambda manifest: manifest.update(format=2), "later reltest"),
        (lambda manifest: manifest["migrations"].append(["reports", "9999"]), "later reltest"),
        (lambda manifest: manifest["tables"].pop("reports.report"), "tables are not"),
        (lambda manifest: manifest.pop("tables"), "altered"),
    ],
)
def test_a_backup_that_this_version_cannot_follow_is_refused(tmp_path, change, cause):
    """With no `db` fixture, touching the database would fail this test."""
    path = altered(tmp_path / "backup", change)
    with pytest.raises(InputError, match=cause), checked_archive(path) as archive:
        restore_backup(archive, Keyring(tmp_path / "keys"))


def test_a_table_with_rows_missing_is_refused(db, tmp_path):
    table = {"columns": ["id", "name", "kind"], "rows": 2, "parts": ["part"]}
    with ZipFile(tmp_path / "backup", "w") as archive:
        archive.writestr("part", '[1,"Works","supplier"]')
        with pytest.raises(InputError, match="does not hold the 2 rows"):
            load_table(archive, Organisation, table)


def test_a_table_is_written_in_parts_and_awkward_text_comes_back(db, tmp_path, monkeypatch):
    names = ["two\nlines\r", "tab\t\\N \\.", "\u2028 無線機 📻", "", '"%s"']
    Organisation.objects.bulk_create(Organisation(name=name, kind="auditor") for name in names)
    monkeypatch.setattr("reltest_site.backup.tables.PART_BYTES", 40)
    with ZipFile(tmp_path / "backup", "w") as archive:
        table = write_table(archive, Organisation)
        Organisation.objects.all().delete()
        load_table(archive, Organisation, table)

    assert len(table["parts"]) > 1
    assert [each.name for each in Organisation.objects.order_by("pk")] == names


def test_second_factors_and_links_work_after_a_restore_with_another_secret(
    cast, tmp_path, settings
):
    give_second_factor(cast.buyer)
    ProviderLink.objects.create(user=cast.maker, issuer="https://login.example", subject="7")
    models = (SecondFactor, RecoveryCode, ProviderLink)
    assert set(models) <= set(carried(apps.get_models()).values())
    with ZipFile(tmp_path / "backup", "w") as archive:
        written = {model: write_table(archive, model) for model in models}
        for model in models:
            model.objects.all().delete()
        settings.SECRET_KEY = "made-up " * 8
        for model, table in written.items():
            load_table(archive, model, table)

    assert check_code(cast.buyer, code_of()) == "totp"
    assert check_code(cast.buyer, RECOVERY_CODE) == "recovery_code"
    assert account_of(Identity("https://login.example", "7")) == cast.maker


def test_a_damaged_backup_is_refused_before_anything_is_made(new_installation, tmp_path):
    (tmp_path / "cut").write_bytes(BACKUP.read_bytes()[:-100])
    installation = new_installation()
    assert "damaged" in installation.run("restore", tmp_path / "cut", status=2).stderr
    assert not installation.home.exists()


def test_any_changed_missing_or_added_byte_is_noticed(tmp_path):
    with new_archive(tmp_path / "backup") as archive:
        archive.writestr("manifest.json", "{}")
    whole = (tmp_path / "backup").read_bytes()
    for place, byte in enumerate(whole):
        flipped = whole[:place] + bytes([byte ^ 1]) + whole[place + 1 :]
        for damaged in (flipped, whole[:place], whole + b"\n"):
            (tmp_path / "damaged").write_bytes(damaged)
            with pytest.raises(InputError, match="damaged"), checked_archive(tmp_path / "damaged"):
                pass


def test_a_backup_replaces_only_a_backup_and_only_when_whole(tmp_path):
    (tmp_path / "database").write_text("precious")
    with pytest.raises(InputError, match="not a reltest"), new_archive(tmp_path / "database"):
        pass
    earlier = shutil.copyfile(BACKUP, tmp_path / "backup")
    with pytest.raises(KeyboardInterrupt), new_archive(earlier):
        raise KeyboardInterrupt

    assert earlier.read_bytes() == BACKUP.read_bytes()
    assert sorted(path.name for path in tmp_path.iterdir()) == ["backup", "database"]


def test_a_mistyped_home_gives_no_empty_backup(new_installation, kind, tmp_path):
    refusal = new_installation(kind).run("backup", tmp_path / "backup", status=2)
    assert "there is no installation" in refusal.stderr
    assert not list(tmp_path.iterdir())


def test_no_table_that_is_carried_refers_to_one_left_out():
    models = carried(apps.get_models(include_auto_created=True)).values()
    fields = [field for model in models for field in model._meta.concrete_fields]
    assert {field.related_model for field in fields if field.is_relation} <= set(models)
