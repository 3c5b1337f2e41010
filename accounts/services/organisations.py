from accounts.events import ORGANISATION_ADDED, account_event, describe
from accounts.models import Organisation, User
from accounts.models.users import Role
from accounts.services.rules import checked_name


def named_organisation(actor: User | None, name: str, kind: Role) -> Organisation:
    """Find an organisation or found it: a step of a service that has checked permission.

    Both cases look alike to the caller, so nobody learns who else uses the installation.
    """
    name = checked_name(name, field="organisation")
    if known := Organisation.objects.filter(kind=kind, name__iexact=name).first():
        return known
    with account_event(actor, ORGANISATION_ADDED) as event:
        organisation, _created = Organisation.objects.get_or_create(kind=kind, name=name)
        event.subject = name
        event.changes = describe(organisation=organisation.pk, kind=kind)
    return organisation
