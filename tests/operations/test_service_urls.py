"""DATABASE_URL and EMAIL_URL. Every piece of a password here holds Zq or Xk."""

import traceback
from contextlib import suppress

import pytest
from hypothesis import given
from hypothesis import strategies as st

from plans.text import InputError
from reltest_site.service_urls import database_settings, mail_settings

pytestmark = pytest.mark.filterwarnings("error")  # The library's warnings quote the URL.

READERS = {
    "DATABASE_URL": (database_settings, "postgres", "PASSWORD"),
    "EMAIL_URL": (mail_settings, "smtp+tls", "EMAIL_HOST_PASSWORD"),
}


def refusal_of(read, url):
    with pytest.raises(InputError) as refusal:
        read(url)
    printed = "".join(traceback.format_exception(refusal.value)).lower()
    assert "zq" not in printed
    assert "xk" not in printed
    return str(refusal.value)


@pytest.mark.parametrize("name", READERS)
@pytest.mark.parametrize(
    ("url", "cause"),
    [
        ("{}://me:Zq/Xk@host/name", "write / as %2F"),
        ("{}://me:12/Xk@host/name", "write / as %2F"),
        ("{}://me:Zq,7/Xk@host/name", "write / as %2F"),
        ("{}://me:Zq@Xk/Zq@host/name", "write / as %2F"),
        ("{}://me:Zq?Xk@host/name", "? as %3F"),
        ("{}://me:Zq%ffXk@host/name", "Write % as %25"),
        ("{}://me:Zq%00Xk@host/name", "Write % as %25"),
        ("{}://me:Zq@host:Xk/name", "its port"),
        ("{}://me:Zq@host:65536/name", "its port"),
        ("{}://me:ZqXk/name", "the @ after the password is missing"),
        ("{}://me:Zq@[Xk]/name", "Brackets"),
        ("{}://me:Zq@[::1/name", "Brackets"),
        ("mysql://me:Zq@host/name", "scheme"),
        ("://me:Zq@host/name", "scheme"),
        ("me:Zq://Xk@host/name", "scheme"),
        ("ZqXk", "scheme"),
    ],
)
def test_a_malformed_url_is_refused_with_its_cause_and_without_its_password(name, url, cause):
    read, scheme, _ = READERS[name]
    message = refusal_of(read, url.format(scheme))
    assert message.startswith(name)
    assert cause in message


@pytest.mark.parametrize(
    ("read", "url", "cause"),
    [
        (database_settings, "postgres://me:Zq@host", "name of a database"),
        (database_settings, "sqlite://me:Zq@host", "name of a database"),
        (database_settings, "sqlite://:memory:", "name of a database"),
        (mail_settings, "smtp://me:Zq@", "no host"),
        (mail_settings, "smtp://me:Zq@a:25,b:25", "more than one host"),
        (mail_settings, "smtp://me:Zqé@host", "ASCII"),
        (mail_settings, "smtp+ssl://me:Zq@host?EMAIL_USE_TLS=1", "both"),
    ],
)
def test_what_one_setting_alone_refuses(read, url, cause):
    assert cause in refusal_of(read, url)


@pytest.mark.parametrize("name", READERS)
@pytest.mark.parametrize(
    ("written", "meant"),
    [
        *((same, same) for same in ("Zq#Xk", "Zq@Xk", "Zq%Xk", "Zq[Xk]", "Zq:X k+", "Zq#%41")),
        ("Zq%2F%3F%23%40%25Xk", "Zq/?#@%Xk"),
    ],
)
def test_a_password_that_has_only_one_reading_is_taken(name, written, meant):
    read, scheme, key = READERS[name]
    assert read(f"{scheme}://me@example.org:{written}@[::1]:2525/name")[key] == meant


@pytest.mark.parametrize("name", READERS)
@given(st.text("#/@?%[]:,&=\\ 1\n℀", max_size=4))
def test_no_piece_of_a_password_lands_where_errors_would_quote_it(name, middle):
    read, scheme, key = READERS[name]
    with suppress(InputError):
        found = read(f"{scheme}://me:Zq{middle}Xk@host:2525/name")
        assert found.pop(key).endswith("Xk")
        assert "zq" not in repr(found).lower()
        assert "xk" not in repr(found).lower()


@pytest.mark.parametrize(
    ("url", "expected"),
    [
        ("postgres://a:5432,b:5433/name", {"HOST": "a,b", "PORT": "5432,5433", "USER": ""}),
        ("postgres:////run/postgresql/name", {"HOST": "/run/postgresql", "NAME": "name"}),
        ("postgres:///name?user=me@a", {"HOST": "", "OPTIONS": {"user": "me@a"}}),
        ("postgres://a/name?isolation_level=4", {"OPTIONS": {}}),
        ("sqlite:////data/me@a.sqlite3", {"NAME": "/data/me@a.sqlite3"}),
    ],
)
def test_the_other_forms_of_a_database_url(url, expected):
    assert expected.items() <= database_settings(url).items()


@pytest.mark.parametrize(
    ("url", "starttls", "from_the_start"),
    [
        ("smtp://host", False, False),
        ("smtp+tls://host:587", True, False),
        ("smtps://host:587", True, False),
        ("smtp+ssl://host:465", False, True),
        ("smtps://host:465", False, True),
    ],
)
def test_which_encryption_a_mail_url_asks_for(url, starttls, from_the_start):
    found = mail_settings(url)
    assert found.get("EMAIL_USE_TLS", False) == starttls
    assert found.get("EMAIL_USE_SSL", False) == from_the_start


@pytest.mark.processes
@pytest.mark.slow
@pytest.mark.parametrize("name", READERS)
def test_the_server_says_so_in_one_line(new_installation, name):
    installation = new_installation(**{name: f"{READERS[name][1]}://me:Zq/Xk@127.0.0.1/name"})
    [line] = installation.run("serve", "--port", 0, status=2).stderr.splitlines()
    assert line.startswith(f"reltest: {name} cannot be used")
    assert "Zq" not in line
