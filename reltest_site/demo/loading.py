from campaigns.models import Campaign
from reltest_site.demo import generators, radios, routers, tubes
from reltest_site.demo.stage import Stage

STORIES = (tubes, generators, radios, routers)


def load_campaigns(stage: Stage) -> dict[str, Campaign]:
    """Each story's campaign, by the name of its module."""
    return {story.__name__.rpartition(".")[2]: story.load(stage) for story in STORIES}
