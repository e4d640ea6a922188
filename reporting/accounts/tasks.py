from celery import shared_task

from reporting.accounts.people import forget_unclaimed_accounts


@shared_task
def tidy() -> None:
    forget_unclaimed_accounts()
