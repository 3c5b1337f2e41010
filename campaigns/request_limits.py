"""Why Django refused to read a request, in the same words for the pages and the API."""

from django.conf import settings
from django.core.exceptions import RequestDataTooBig, TooManyFieldsSent, TooManyFilesSent
from django.utils.translation import gettext as _

from importing.limits import MEGABYTE
from plans.figures import number


def limit_passed(error: Exception) -> str | None:
    match error:
        case TooManyFilesSent():
            return _(
                "You can send at most %(most)d files at once. Send them in smaller groups."
            ) % {"most": settings.DATA_UPLOAD_MAX_NUMBER_FILES}
        case TooManyFieldsSent():
            return _("You sent more than %(most)s fields at once. Select or change fewer.") % {
                "most": number(settings.DATA_UPLOAD_MAX_NUMBER_FIELDS)
            }
        case RequestDataTooBig():
            return _(
                "You sent more than %(most)d MB of text. Shorten it, or send it as a file."
            ) % {"most": settings.DATA_UPLOAD_MAX_MEMORY_SIZE // MEGABYTE}
    return None
