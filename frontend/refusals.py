from collections.abc import Iterator
from contextlib import contextmanager

from django.contrib import messages
from django.core.exceptions import ValidationError
from django.http import HttpRequest

from workforce.errors import ConflictError


@contextmanager
def refusals_as_messages(request: HttpRequest) -> Iterator[None]:
    """For a button with no form to show errors on: a refusal from the block appears at the top of the next page."""
    try:
        yield
    except ValidationError as error:
        messages.warning(request, " ".join(error.messages))
    except ConflictError as error:
        messages.warning(request, str(error))
