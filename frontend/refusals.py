"""Showing the user why a function refused."""

from collections.abc import Iterator
from contextlib import contextmanager

from django import forms
from django.contrib import messages
from django.core.exceptions import NON_FIELD_ERRORS, ValidationError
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


@contextmanager
def refusals_shown_on(form: forms.BaseForm) -> Iterator[None]:
    """Put a refusal from the block on the form: beside its field where the form has one, else at the top."""
    try:
        yield
    except ValidationError as error:
        by_field = error.message_dict if hasattr(error, "error_dict") else {NON_FIELD_ERRORS: error.messages}
        for name, faults in by_field.items():
            form.add_error(name if name in form.fields else None, ValidationError(faults))
    except ConflictError as error:
        form.add_error(None, str(error))
