import pytest
from django.test import Client
from django.urls import reverse

from accounts.models import Organisation, User
from accounts.services.first_run import create_first_account, first_run_link
from accounts.services.links import LinkExpired
from accounts.services.users import Newcomer
from campaigns.audit.verify import installation_faults
from tests.accounts.steps import NEW_PASSWORD, NEWCOMER, events, is_signed_in, path_in
from tests.routes.world import secret_in

pytestmark = pytest.mark.django_db
FORM = NEWCOMER | {"email": "First@Example.org", "organisation": "Buying Office"}


def test_link_makes_a_site_administrator_who_can_create_campaigns(client):
    client.post(path_in(first_run_link()), FORM)
    user = User.objects.get(email="first@example.org")
    assert user.is_site_administrator
    assert user.may_create_campaigns
    assert is_signed_in(client)
    assert ("site administrator named", user.email) in events()
    assert list(installation_faults()) == []


def test_link_works_once(client):
    link = first_run_link()
    client.post(path_in(link), FORM)
    assert Client().post(path_in(link), FORM | {"email": "b@example.org"}).status_code == 404
    with pytest.raises(LinkExpired):
        create_first_account(secret_in(link), "b@example.org", "B", Newcomer("B", NEW_PASSWORD))
    assert (User.objects.count(), first_run_link()) == (1, None)


def test_link_of_another_installation_is_useless(client, settings):
    path = path_in(first_run_link())
    settings.SECRET_KEY = "the secret of this installation"
    assert client.post(path, FORM).status_code == 404
    assert not User.objects.exists()


def test_sign_in_page_says_what_to_do_but_not_the_link(client):
    page = client.get(reverse("accounts:sign-in")).text
    assert "reltest account first-run" in page
    assert secret_in(first_run_link()) not in page


@pytest.mark.parametrize(
    ("change", "complaint"),
    [
        ({"new_password": "too short", "repeated": "too short"}, "at least 12 characters"),
        ({"new_password": "1qaz2wsx3edc", "repeated": "1qaz2wsx3edc"}, "too common"),
        ({"new_password": "first@example.org", "repeated": "first@example.org"}, "too similar"),
        ({"repeated": "something else"}, "The two passwords differ."),
        ({"name": "Buyer\u202e"}, "printable characters"),
    ],
)
def test_refused_form_leaves_nothing_behind(client, change, complaint):
    assert complaint in client.post(path_in(first_run_link()), FORM | change).text
    assert (Organisation.objects.count(), User.objects.count(), events()) == (0, 0, [])
