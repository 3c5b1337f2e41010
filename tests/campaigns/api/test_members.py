from tests.api import refusal
from tests.cast import make_user

GUEST = {"email": "guest@example.org", "role": "supplier"}


def test_an_invited_user_joins_once_and_can_be_removed(api, cast, campaign, buyer):
    guest = make_user("guest", "Making Works", "supplier")
    link = {"link": buyer.post("invitations/", GUEST).json()["link"]}
    assert api(cast.rival).post("campaigns/join/", link).status_code == 403
    assert api(guest).post("campaigns/join/", link).json()["role"] == "supplier"
    assert api(guest).post("campaigns/join/", link).status_code == 403
    members = {member["name"]: member["id"] for member in buyer.get("members/").json()["results"]}
    assert buyer.post(f"members/{members['Guest']}/remove/", {"reason": "Left"}).status_code == 204
    assert api(guest, campaign).get("").status_code == 404


def test_the_list_of_invitations_holds_no_link_and_is_the_administrations(buyer, maker):
    buyer.post("invitations/", GUEST)
    [listed] = buyer.get("invitations/").json()["results"]
    assert "link" not in listed
    assert maker.get("invitations/").json()["count"] == 0
    assert buyer.delete(f"invitations/{listed['id']}/").status_code == 204
    assert buyer.get("invitations/").json()["count"] == 0


def test_a_member_is_not_invited_again(buyer):
    response = buyer.post("invitations/", GUEST | {"email": "maker@example.org"})
    assert refusal(response) == (409, "email", None)
