"""The worker's task for uploads. The queue stores a task's import path, so it stays here."""

from django_tasks import task

from campaigns.services.imports.processing import process_upload


@task()
def work_on_upload(upload_id: int, revision: int) -> None:
    process_upload(upload_id, revision)
