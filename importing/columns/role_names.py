"""What a role is called in a question. Its own name, such as `at`, makes no sentence."""

from importing.options import Role
from plans.text import gettext as _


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
