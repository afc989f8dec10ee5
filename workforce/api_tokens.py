"""Making, checking and revoking the tokens with which programs use the API."""

import hashlib
import secrets

from django.core.exceptions import ValidationError
from django.db import transaction
from django.utils import timezone
from django.utils.translation import gettext as _

from workforce.access import has_access
from workforce.models import ApiToken, User

MAX_TOKENS = 20


@transaction.atomic
def create_token(user: User, name: str) -> str:
    """Returns the secret, which cannot be read again."""
    if user.api_tokens.count() >= MAX_TOKENS:
        raise ValidationError(_("You have %(most)s tokens, the most allowed. Revoke one first.") % {"most": MAX_TOKENS})
    secret = f"knpc_{secrets.token_urlsafe(32)}"
    token = ApiToken(user=user, name=name, digest=_digest(secret))
    token.full_clean()
    token.save()
    return secret


def revoke_token(token: ApiToken) -> None:
    token.delete()


def user_of_token(secret: str) -> User | None:
    token = ApiToken.objects.select_related("user__employee").filter(digest=_digest(secret)).first()
    if token is None or not has_access(token.user):
        return None
    # A date, not a time, so that reading through the API writes to the database once a day at most.
    if token.last_used_on != (today := timezone.localdate()):
        ApiToken.objects.filter(pk=token.pk).update(last_used_on=today)
    return token.user


def _digest(secret: str) -> str:
    # The secret is 256 random bits, so a slow password hash would add nothing.
    return hashlib.sha256(secret.encode()).hexdigest()
