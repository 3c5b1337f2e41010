"""Endpoints for the requirements that are verified by failure simulation or by prediction."""
