from celery import shared_task

from reporting.imports.work import forget_old_files, work_on_waiting


@shared_task
def sweep() -> None:
    work_on_waiting()
    forget_old_files()
