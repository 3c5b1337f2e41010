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


def role_name(role: Role) -> str:
    names = {
        Role.AT: _("date of each row"),
        Role.FAILED_AT: _("date of failure"),
        Role.DOWN_FROM: _("start of the outage"),
        Role.DOWN_TO: _("end of the outage"),
        Role.PERIOD: _("month, week or year"),
        Role.TIME: _("running time"),
        Role.READING: _("meter's reading"),
        Role.AMOUNT: _("time or distance run"),
        Role.QUANTITY: _("number of units"),
        Role.FAILED: _("number of failures"),
        Role.CENSORED: _("mark of an item that had not failed"),
    }
    return names.get(role, role.replace("_", " "))


def taken_as(role: Role) -> str:
    """The template of the warning that a column was given this role on slight grounds."""
    role = Role.READING if role in (Role.START_READING, Role.END_READING) else role
    return _TAKEN_AS.get(role, N_("%(place)s: “%(header)s” was taken as a detail of each row."))
