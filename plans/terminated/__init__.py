"""Tailor-made time/failure terminated plans (IEC 605-7 Amendment 1, 6.7, 6.8 and Annex A)."""

from plans.terminated.design import Design, design_terminated
from plans.terminated.request import Request

__all__ = ["Design", "Request", "design_terminated"]
