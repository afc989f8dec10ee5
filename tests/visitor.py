"""Somebody at a browser, reduced to HTTP: cookies, forms and the API."""

import json
import time
from collections.abc import Mapping
from dataclasses import dataclass
from http.cookiejar import CookieJar
from typing import Any
from urllib.error import HTTPError
from urllib.parse import urlencode, urlsplit
from urllib.request import HTTPCookieProcessor, ProxyHandler, Request, build_opener


@dataclass(frozen=True)
class Reply:
    """Where a request ended, after any redirects."""

    status: int
    path: str
    text: str
    seconds: float

    def json(self) -> Any:
        return json.loads(self.text)


class Visitor:
    def __init__(self, url: str, username: str, password: str) -> None:
        self.url, self.cookies = url, CookieJar()
        self._opener = build_opener(ProxyHandler({}), HTTPCookieProcessor(self.cookies))
        self.get("/login/")
        self.home = self.post("/login/", {"username": username, "password": password})
        if self.home.status != 200 or self.home.path == "/login/":
            raise RuntimeError(f"{username} could not log in: status {self.home.status}")

    def get(self, path: str) -> Reply:
        return self._send(path, None, {})

    def post(self, path: str, fields: Mapping[str, Any]) -> Reply:
        return self._send(path, urlencode(fields, doseq=True).encode(), {})

    def post_json(self, path: str, body: Mapping[str, Any]) -> Reply:
        return self._send(path, json.dumps(body).encode(), {"Content-Type": "application/json"})

    def start_run(self, **settings: Any) -> int:
        reply = self.post_json("/api/v1/runs/", {"period": 1, "settings": settings})
        if reply.status != 201:
            raise RuntimeError(f"The run was refused: {reply.text}")
        return int(reply.json()["id"])

    def _send(self, path: str, body: bytes | None, headers: dict[str, str]) -> Reply:
        token = next((cookie.value for cookie in self.cookies if cookie.name == "csrftoken"), None)
        request = Request(self.url + path, body, {**headers, "X-CSRFToken": token or ""})
        began = time.perf_counter()
        try:
            response = self._opener.open(request, timeout=60)
        except HTTPError as error:
            response = error
        with response:
            text = response.read().decode(errors="replace")
        return Reply(response.status, urlsplit(response.url).path, text, time.perf_counter() - began)
