"""How Django checks a login."""

from typing import Any

from django.contrib.auth.backends import BaseBackend
from django.contrib.auth.hashers import Argon2PasswordHasher, make_password
from django.http import HttpRequest

from workforce import lockout
from workforce.access import has_access
from workforce.models import User
from workforce.typed import clean_digits


class LoginBackend(BaseBackend):
    """By employee code or user name, in any case and either kind of digits."""

    def authenticate(
        self, request: HttpRequest | None, username: str | None = None, password: str | None = None, **kwargs: Any
    ) -> User | None:
        if username is None or password is None or not lockout.take_attempt(username):
            return None
        name = clean_digits(username)
        users = User.objects.select_related("employee")
        user = (
            users.filter(username__iexact=name, employee=None).first()
            or users.filter(employee__code__iexact=name).first()
        )
        if user is None:
            make_password(password)  # An unknown name must take as long as a wrong password.
            return None
        if not (user.check_password(password) and has_access(user)):
            return None
        lockout.unlock(username)
        return user

    def get_user(self, user_id: int) -> User | None:
        """Asked on every request, so a leaver's open session ends too."""
        user = User.objects.select_related("employee").filter(pk=user_id).first()
        return user if user and has_access(user) else None


class PasswordHasher(Argon2PasswordHasher):
    """Argon2id with 19 MiB and two passes. Django's own costs would not let a whole company log in within a minute."""

    time_cost = 2
    memory_cost = 19 * 1024
    parallelism = 1
