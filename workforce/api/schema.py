"""Adds to each operation of the OpenAPI schema who may call it, and the errors that it can give."""

from typing import Any, cast

from drf_spectacular.openapi import AutoSchema
from drf_spectacular.utils import OpenApiResponse

from workforce.api.base import ApiViewSet
from workforce.api.errors import ErrorSerializer

_ERRORS = {
    "400": "The request is faulty. `fields` names each fault.",
    "401": "No valid token.",
    "403": "The user's role may not do this.",
    "404": "No such row or page, or one that the user may not see.",
    "409": "The present state does not allow this. Nothing was changed.",
}


class Schema(AutoSchema):
    def get_description(self) -> str:  # type: ignore[override]
        view = cast(ApiViewSet, self.view)
        roles = ", ".join(sorted(view.roles.get(view.action, ())))
        return f"{super().get_description()}\n\nRoles: {roles}.".strip()

    def _get_response_bodies(self, direction: Any = "response") -> dict[str, Any]:
        describe: Any = self._get_response_for_code
        described = {
            code: describe(OpenApiResponse(ErrorSerializer, text), code, ["application/json"])
            for code, text in _ERRORS.items()
        }
        return dict(sorted({**described, **super()._get_response_bodies(direction)}.items()))
