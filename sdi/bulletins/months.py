"""Calendar months, each held as its first day."""

from datetime import date, timedelta

from django.utils import timezone


def get_this_month() -> date:
    return timezone.localdate().replace(day=1)


def get_month_before(month: date) -> date:
    return (month - timedelta(days=1)).replace(day=1)


def get_month_after(month: date) -> date:
    return (month + timedelta(days=31)).replace(day=1)


def get_last_day(month: date) -> date:
    return get_month_after(month) - timedelta(days=1)
