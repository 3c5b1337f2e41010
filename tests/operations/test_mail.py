"""Mail from a running installation to a real mail server."""

import socket

import pytest

from tests.accounts.steps import path_in
from tests.installation import Client, wait_for
from tests.mail_server import running_mail_server
from tests.operations.test_interrupted_work import check_imported_once, upload
from tests.operations.writers import stored

pytestmark = [pytest.mark.processes, pytest.mark.slow]

GUEST = {"email": "guest@example.org", "role": "supplier"}


def resets_mailed(site):
    return site.query("SELECT 1 FROM accounts_accountevent WHERE action = 'reset link mailed'")


@pytest.mark.parametrize("kind", ["sqlite"], indirect=True)
def test_a_reset_link_outlasts_a_451_and_a_restart(site):
    with running_mail_server() as mail:
        mail.script["DATA"].append("451 Try later")
        with site.serving(EMAIL_URL=mail.url) as server:
            Client(server.url).submit("/accounts/reset/", email="auditor@example.org")
            server.awaited("451.*Try later")
            assert resets_mailed(site) == []
        with site.connect() as connection:  # A minute passes.
            connection.execute(
                "UPDATE django_tasks_database_dbtaskresult SET run_after = enqueued_at "
                "WHERE task_path = 'accounts.mail.queue.attempt'"
            )
        with site.serving(EMAIL_URL=mail.url) as server:
            wait_for(lambda: resets_mailed(site))
            [message] = mail.taken
            assert Client(server.url).get(path_in(message.get_content())).status_code == 200


@pytest.mark.parametrize("kind", ["sqlite"], indirect=True)
def test_a_silent_mail_server_holds_up_no_request_and_no_import(site, campaign_id, api):
    """The worker's call is still open at the end, so nothing waited for it to time out."""
    with socket.create_server(("127.0.0.1", 0)) as silent:
        silent.settimeout(60)
        url = f"smtp://127.0.0.1:{silent.getsockname()[1]}"
        with site.serving(EMAIL_URL=url, TESTS_EMAIL_TIMEOUT="600") as server:
            assert api(server, "buyer").post("invitations/", json=GUEST).status_code == 201
            with silent.accept()[0] as call:
                client = api(server)
                check_imported_once(site, campaign_id, client, upload(site, client))
                call.setblocking(False)
                with pytest.raises(BlockingIOError):
                    call.recv(1)


@pytest.mark.parametrize("kind", ["postgresql"], indirect=True)
def test_losing_the_database_as_a_message_is_taken_does_not_repeat_it(site, campaign_id, api):
    state = "SELECT state FROM accounts_mail WHERE address = 'guest@example.org'"
    with running_mail_server() as mail, site.serving(EMAIL_URL=mail.url) as server:
        mail.may_answer.clear()
        api(server, "buyer").post("invitations/", json=GUEST).raise_for_status()
        wait_for(lambda: mail.taken)
        site.query(
            "SELECT pg_terminate_backend(pid, 5000) FROM pg_stat_activity "
            "WHERE datname = current_database() AND pid <> pg_backend_pid()"
        )
        mail.may_answer.set()
        wait_for(lambda: site.query(state) == [("sent",)])
        server.awaited("sending mail", count=2)
        assert [message["To"] for message in mail.taken].count(GUEST["email"]) == 1
        assert stored(site, campaign_id, "auditentry", "action")[-1] == ("invitation mailed",)
