"""Answers that a browser saves as a file."""

import json

from django.http import HttpResponse
from django.utils.http import content_disposition_header


def attachment(content: bytes, content_type: str, name: str) -> HttpResponse:
    return HttpResponse(content, content_type, headers={"Content-Disposition": content_disposition_header(True, name)})


def json_attachment(data: object, name: str) -> HttpResponse:
    return attachment(json.dumps(data, ensure_ascii=False).encode(), "application/json", name)
