"""Every refusal and failure of the API has one shape: {"error": {"code", "message", "fields"}}."""

import logging
from collections.abc import Iterator, Mapping
from typing import Any

from django.core import exceptions as django_errors
from django.core.signals import got_request_exception
from django.db import InterfaceError, OperationalError
from django.http import Http404, HttpRequest, JsonResponse
from django.utils.translation import gettext as _
from django.views.decorators.csrf import csrf_exempt
from rest_framework import exceptions, serializers, status
from rest_framework.response import Response
from rest_framework.settings import api_settings

from workforce.errors import ConflictError

logger = logging.getLogger(__name__)


class ErrorDetailSerializer(serializers.Serializer[Any]):
    code = serializers.CharField(help_text="For programs; the same in every language.")
    message = serializers.CharField(help_text="For people, in the user's language.")

    def get_fields(self) -> dict[str, Any]:
        # A serializer's own attribute `fields` rules out declaring this one like the others.
        by_field = serializers.DictField(child=serializers.ListField(child=serializers.CharField()))
        return {**super().get_fields(), "fields": by_field}


class ErrorSerializer(serializers.Serializer[Any]):
    error = ErrorDetailSerializer()


def handle_exception(error: Exception, context: Mapping[str, Any]) -> Response:
    match error:
        case django_errors.ValidationError() | exceptions.ValidationError():
            return _invalid(serializers.as_serializer_error(error))
        case ConflictError():
            return _answer(status.HTTP_409_CONFLICT, "conflict", str(error))
        case Http404():
            error = exceptions.NotFound()
        case django_errors.PermissionDenied():
            error = exceptions.PermissionDenied()
        case django_errors.RequestDataTooBig() | django_errors.TooManyFieldsSent():
            return _answer(status.HTTP_413_REQUEST_ENTITY_TOO_LARGE, "too_large", _("The request is too large."))
    if isinstance(error, exceptions.APIException):
        response = _answer(error.status_code, error.default_code, str(error.detail))
        if challenge := getattr(error, "auth_header", None):
            response["WWW-Authenticate"] = challenge
        return response
    logger.error("The API view %s failed.", type(context["view"]).__name__, exc_info=error)
    got_request_exception.send(sender=None, request=context["request"])
    if isinstance(error, OperationalError | InterfaceError):
        return _answer(
            status.HTTP_503_SERVICE_UNAVAILABLE, "unavailable", _("The database does not answer. Try again.")
        )
    return _answer(
        status.HTTP_500_INTERNAL_SERVER_ERROR, "server_error", _("The server failed. Its log has the cause.")
    )


@csrf_exempt
def no_such_route(request: HttpRequest) -> JsonResponse:
    message = _("There is no such route. Routes end with a slash, and /api/docs/ lists them.")
    return JsonResponse(_body("not_found", message, {}), status=status.HTTP_404_NOT_FOUND)


def _invalid(detail: object) -> Response:
    fields: dict[str, list[str]] = {}
    sentences = []
    for path, message in _faults(detail, ()):
        if name := _encodable(".".join(path)):
            fields.setdefault(name, []).append(message)
        sentences.append(f"{name}: {message}" if name else message)
    return Response(_body("invalid", " ".join(sentences), fields), status.HTTP_400_BAD_REQUEST)


def _faults(detail: object, path: tuple[str, ...]) -> Iterator[tuple[tuple[str, ...], str]]:
    if isinstance(detail, Mapping):
        for key, inner in detail.items():
            general = key in (api_settings.NON_FIELD_ERRORS_KEY, django_errors.NON_FIELD_ERRORS)
            yield from _faults(inner, path if general else (*path, str(key)))
    elif isinstance(detail, list):
        for inner in detail:
            yield from _faults(inner, path)
    else:
        yield path, _encodable(str(detail))


def _encodable(text: str) -> str:
    """Messages quote the request, and JSON can spell half of a surrogate pair, which UTF-8 cannot."""
    return text.encode(errors="replace").decode()


def _answer(http_status: int, code: str, message: str) -> Response:
    return Response(_body(code, message, {}), http_status)


def _body(code: str, message: str, fields: Mapping[str, list[str]]) -> dict[str, object]:
    return {"error": {"code": code, "message": message, "fields": fields}}
