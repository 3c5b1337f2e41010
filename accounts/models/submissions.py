from django.db import models


class Submission(models.Model):
    """A form that was carried out, so that sending it again does nothing twice."""

    fingerprint = models.CharField(max_length=64, primary_key=True)
    next_url = models.TextField(blank=True)
