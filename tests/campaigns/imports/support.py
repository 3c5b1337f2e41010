import re

import pytest

from campaigns.audit.verify import campaign_faults
from campaigns.forms.uploads import ChoicesForm
from campaigns.models import Correction, Upload
from campaigns.results import result_of
from campaigns.services.approvals import approve
from campaigns.services.imports import logs
from importing import Options, UnreadableError
from tests.cast import hour
from tests.importing.support import sources

PERIODS = "item,start,end,event\n"


def at(text):
    """`@5` stands for five hours into 2024."""
    return re.sub(r"@(\d+)", lambda match: f"{hour(int(match[1])):%Y-%m-%d %H:%M}", text)


def files(*texts):
    return sources(*(at(text) if isinstance(text, str) else text for text in texts))


def bring(user, campaign, *texts, **options):
    """Import the files, and return the import."""
    prepared = logs.parse_files(campaign, files(*texts), Options(**options))
    return logs.import_logs(user, campaign, prepared)[0]


def added(record):
    return {name: count for name, count in record.counts.items() if count}


def standing(campaign):
    """T* and the relevant failures, from a campaign whose audit trail holds."""
    campaign.refresh_from_db()
    assert list(campaign_faults(campaign)) == []
    (evaluation,) = result_of(campaign).assessment.evaluations
    return round(evaluation.total_time, 6), evaluation.relevant_failures


def answers_to(user, campaign, *texts, **options):
    """The options of each answer to the one question that stops the import."""
    with pytest.raises(UnreadableError) as stopped:
        bring(user, campaign, *texts, **options)
    (question,) = stopped.value.findings.questions
    assert not stopped.value.findings.faults
    return [answer.options.stated() for answer in question.answers]


def approve_all(user):
    for correction in Correction.objects.filter(state="proposed").order_by("pk"):
        approve(user, correction, reason="Seen")


def send_form(client, upload, **changes):
    """Send the page's form as it is shown, but for these fields."""
    form = ChoicesForm(upload=upload)
    shown = {name: form[name].value() for name in form.fields}
    sent = {name: value for name, value in shown.items() if value not in (None, False)}
    client.post(upload.get_absolute_url(), sent | changes)
    return Upload.objects.get(pk=upload.pk)
