from pathlib import Path

from campaigns.models import Campaign
from reltest_site.demo import generators, radios, routers, switch, trams, tubes
from reltest_site.demo.scenario import Scenario
from reports.certificates import to_bundle
from reports.issuing import ReportOptions, issue_report, keyring

STORIES = (tubes, generators, switch, radios, trams, routers)


def load_campaigns(scenario: Scenario) -> dict[str, Campaign]:
    """Each story's campaign, by the name of its module."""
    return {story.__name__.rpartition(".")[2]: story.load(scenario) for story in STORIES}


def issue_sample_report(scenario: Scenario, campaign: Campaign, folder: Path) -> tuple[Path, Path]:
    """Issue a final report, and save it beside the certificate that checks it."""
    signer = scenario.administration
    report = issue_report(
        signer, campaign, ReportOptions("final"), password=scenario.passwords[signer.email]
    )
    pdf, certificate = folder / "report.pdf", folder / "certificate.pem"
    pdf.write_bytes(report.content)
    certificate.write_bytes(to_bundle(keyring().current_and_earlier()))
    return pdf, certificate
