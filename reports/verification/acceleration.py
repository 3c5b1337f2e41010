"""Whether a report states the acceleration factor that its results were computed with."""

import math
from collections.abc import Iterator, Sequence

from analysis.acceptance import Assessment
from plans.acceleration import Acceleration
from plans.figures import number
from plans.text import gettext as _
from reports.proof import Proof
from reports.verification.entries import parsed_figure
from reports.verification.page_text import Piece
from reports.verification.sentences import sentence_pattern, squeezed

# What each release printed, apart from spaces. Signed pages cannot change: only add to these.
RELEASED_ACCELERATIONS = (
    "The items really ran {real}. The agreed acceleration factor of {factor} makes that "
    "equivalent to {equivalent} of normal use. The result is only as good as that factor.",
    "Les dispositifs ont réellement fonctionné {real}. Avec le facteur d’accélération convenu de "
    "{factor}, cela équivaut à {equivalent} d’utilisation normale. Le résultat ne vaut que ce que "
    "vaut ce facteur.",
)


def factor_faults(proof: Proof, factor: float) -> Iterator[str]:
    """Raises InputError if the stated factor does not follow from its Arrhenius inputs."""
    stated = proof.get("acceleration")
    agreed = Acceleration.from_json(stated).factor if stated else 1.0
    # Outside a campaign, a factor need not come with a record of its grounds.
    if agreed != factor and (stated or proof["campaign"] is not None):
        message = _("the agreed acceleration factor is %(agreed)s, but the inputs use %(used)s")
        yield message % {"agreed": number(agreed), "used": number(factor)}


def acceleration_faults(
    page: Sequence[Piece], proof: Proof, assessment: Assessment
) -> Iterator[str]:
    figures = assessment.figures
    if figures is None or figures.acceleration == 1:
        return
    computed = {
        "real": figures.real_time,
        "factor": figures.acceleration,
        "equivalent": figures.total_time,
    }
    text = "".join(squeezed(piece.text) for piece in page if piece.is_visible)
    mark = "," if proof["report"]["language"] == "fr" else "."
    for form in RELEASED_ACCELERATIONS:
        for found in sentence_pattern(form, figures.unit).finditer(text):
            printed = {key: parsed_figure(found[key], mark) for key in computed}
            if all(math.isclose(printed[key], x, rel_tol=1e-5) for key, x in computed.items()):
                return
    message = _("The sentence on the acceleration factor is missing or wrong: it is %(factor)s.")
    yield message % {"factor": number(figures.acceleration)}
