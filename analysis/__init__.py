"""From a test log to a verdict. Free of Django."""

from analysis.evaluation import evaluate
from analysis.result import Evaluation

__all__ = ["Evaluation", "evaluate"]
