"""What a role is called in a message. Its own name, such as `at`, makes no sentence."""

from importing.options import CLOCK_OF, Role
from plans.text import gettext as _
from plans.text import gettext_noop as N_

# Whole sentences, as a warning is translated later and its values are not.
_TAKEN_AS = {
    Role.ITEM: N_("%(place)s: “%(header)s” was taken to name the items."),
    Role.START: N_("%(place)s: “%(header)s” was taken as the start."),
    Role.END: N_("%(place)s: “%(header)s” was taken as the end."),
    Role.AT: N_("%(place)s: “%(header)s” was taken as the date of each row."),
    Role.FAILED_AT: N_("%(place)s: “%(header)s” was taken as the date of failure."),
    Role.DOWN_FROM: N_("%(place)s: “%(header)s” was taken as the start of the outage."),
    Role.DOWN_TO: N_("%(place)s: “%(header)s” was taken as the end of the outage."),
    Role.TIME: N_("%(place)s: “%(header)s” was taken as the running time."),
    Role.READING: N_("%(place)s: “%(header)s” was taken as the meter's reading."),
    Role.AMOUNT: N_("%(place)s: “%(header)s” was taken as the time or distance run."),
    Role.DURATION: N_("%(place)s: “%(header)s” was taken as the duration."),
    Role.QUANTITY: N_("%(place)s: “%(header)s” was taken as the number of units."),
    Role.FAILED: N_("%(place)s: “%(header)s” was taken as the number of failures."),
    Role.COUNT: N_("%(place)s: “%(header)s” was taken as the number of events."),
    Role.EVENT: N_("%(place)s: “%(header)s” was taken to say what happened."),
    Role.CENSORED: N_("%(place)s: “%(header)s” was taken to mark the items that had not failed."),
    Role.RELEVANT: N_("%(place)s: “%(header)s” was taken to say which periods count."),
    **dict.fromkeys(CLOCK_OF.values(), N_("%(place)s: “%(header)s” was taken as a time of day.")),
}
_NAMES = {
    Role.ITEM: N_("the item"),
    Role.START: N_("the start"),
    Role.END: N_("the end"),
    Role.AT: N_("the date of each row"),
    Role.FAILED_AT: N_("the date of failure"),
    Role.DOWN_FROM: N_("the start of the outage"),
    Role.DOWN_TO: N_("the end of the outage"),
    Role.START_TIME: N_("the time of day of the start"),
    Role.END_TIME: N_("the time of day of the end"),
    Role.AT_TIME: N_("the time of day of each row"),
    Role.FAILED_AT_TIME: N_("the time of day of the failure"),
    Role.DOWN_FROM_TIME: N_("the time of day at which the outage starts"),
    Role.DOWN_TO_TIME: N_("the time of day at which the outage ends"),
    Role.PERIOD: N_("the month, week or year"),
    Role.ZONE: N_("the time zone"),
    Role.TIME: N_("the running time"),
    Role.READING: N_("the meter's reading"),
    Role.AMOUNT: N_("the time or distance run"),
    Role.DURATION: N_("the duration"),
    Role.START_READING: N_("the meter's reading at the start"),
    Role.END_READING: N_("the meter's reading at the end"),
    Role.UNIT: N_("the unit of measure"),
    Role.QUANTITY: N_("the number of units"),
    Role.ADDED: N_("the number of units put into service"),
    Role.RELEVANT: N_("the mark of a period that counts"),
    Role.EVENT: N_("the event"),
    Role.STATE: N_("the state of the ticket"),
    Role.COUNT: N_("the number of events"),
    Role.FAILED: N_("the number of failures"),
    Role.CENSORED: N_("the mark of an item that had not failed"),
    Role.CLASS: N_("the reason not to count a failure"),
    Role.EVIDENCE: N_("the evidence"),
    Role.DESCRIPTION: N_("the description"),
    Role.REFERENCE: N_("the reference"),
    Role.FAILURE_TYPE: N_("the failure type"),
    Role.CONSEQUENCES: N_("the consequences"),
    Role.STRESS: N_("the stress beyond the limits"),
    Role.PRIMARY: N_("the failure that caused this one"),
    Role.PRIMARY_AT: N_("the date of the failure that caused this one"),
    Role.ESTIMATED_WITHIN: N_("the span of an estimated date"),
}


def role_name(role: Role) -> str:
    return _(_NAMES[role]) if role in _NAMES else "the " + role.replace("_", " ")


def taken_as(role: Role) -> str:
    """The template of the warning that a column was given this role on slight grounds."""
    role = Role.READING if role in (Role.START_READING, Role.END_READING) else role
    return _TAKEN_AS.get(role, N_("%(place)s: “%(header)s” was taken as a detail of each row."))
