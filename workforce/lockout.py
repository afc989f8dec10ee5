"""Slow down password guessing by account. A station's staff share one address, so the address plays no part."""

from datetime import timedelta

from django.db import transaction
from django.db.models import F
from django.utils import timezone
from django.utils.crypto import salted_hmac

from workforce.models import LoginAttempts
from workforce.typed import clean_digits

MOST_ATTEMPTS = 5
LOCK_MINUTES = 15


def take_attempt(name: str) -> bool:
    """Count a try, or answer False if the account is locked.

    The try is counted before the password is checked, so guesses sent all at once get no more tries.
    """
    now, digest = timezone.now(), _digest(name)
    with transaction.atomic():
        LoginAttempts.objects.filter(last_at__lte=now - timedelta(minutes=LOCK_MINUTES)).delete()
        LoginAttempts.objects.bulk_create([LoginAttempts(name_digest=digest, last_at=now)], ignore_conflicts=True)
        unlocked = LoginAttempts.objects.filter(name_digest=digest, count__lt=MOST_ATTEMPTS)
        return bool(unlocked.update(count=F("count") + 1, last_at=now))


def is_locked(name: str) -> bool:
    since = timezone.now() - timedelta(minutes=LOCK_MINUTES)
    return LoginAttempts.objects.filter(name_digest=_digest(name), count__gte=MOST_ATTEMPTS, last_at__gt=since).exists()


def unlock(name: str) -> None:
    LoginAttempts.objects.filter(name_digest=_digest(name)).delete()


def _digest(name: str) -> str:
    return salted_hmac("login attempts", clean_digits(name).casefold(), algorithm="sha256").hexdigest()
