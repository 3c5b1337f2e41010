"""What approving a report means. The approver reads it on the form, and the report prints it."""

from django.utils.translation import gettext_noop

MEANINGS = {
    "interim": gettext_noop(
        "I approve this report, for the administration, as a statement of where the test stood "
        "when it was made. It does not end the campaign."
    ),
    "final": gettext_noop(
        "I approve this report, for the administration, as the final result of the campaign. "
        "To my knowledge the logs are complete through the date stated."
    ),
}
