import pytest
from django.core.exceptions import PermissionDenied

from accounts.errors import Conflict
from campaigns.services.invitations import accept_invitation, invite, open_invitations
from campaigns.services.members import add_member, remove_member
from tests.cast import make_user
from tests.routes.world import secret_in


def test_a_technician_joins_and_stays_out_once_the_administration_removes_them(cast, campaign):
    technician = make_user("technician", "Making Works", "supplier")
    issued = invite(cast.maker, campaign, technician.email, "supplier")
    assert list(open_invitations(campaign)) == [issued.invitation]
    membership = accept_invitation(technician, secret_in(issued.link))
    assert membership.role == "supplier"
    remove_member(cast.buyer, campaign, membership, reason="Not vetted")
    with pytest.raises(Conflict, match="was removed"):
        invite(cast.maker, campaign, technician.email, "supplier")


def test_the_supplier_brings_in_no_other_role_or_organisation(cast, campaign):
    for other in (("administration",), ("auditor", "Bureau"), ("supplier", "Rival Works")):
        with pytest.raises(PermissionDenied):
            invite(cast.maker, campaign, "new@example.org", *other)
    clerk = make_user("clerk", "Buying Office", "administration")
    for outsider in (cast.rival, clerk):
        link = invite(cast.maker, campaign, outsider.email, "supplier").link
        with pytest.raises(Conflict, match="another organisation"):
            accept_invitation(outsider, secret_in(link))
        add_member(cast.buyer, campaign, outsider, "supplier")
        with pytest.raises(PermissionDenied):
            invite(outsider, campaign, "new@example.org", "supplier")


def test_the_supplier_neither_sees_nor_replaces_the_administrations_invitation(cast, campaign):
    invite(cast.buyer, campaign, "new@example.org", "auditor", "Audit Bureau")
    assert not open_invitations(campaign, "supplier")
    with pytest.raises(Conflict, match="already invited"):
        invite(cast.maker, campaign, "new@example.org", "supplier")
