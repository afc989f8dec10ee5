"""Runs inside the installation that is being measured."""

import json

from django.db import connection
from django.test import Client
from django.test.utils import CaptureQueriesContext

from workforce.models import User


def print_counts(username: str, paths: list[str]) -> None:
    client, counts = Client(SERVER_NAME="localhost"), []
    client.force_login(User.objects.get(username=username))
    for path in paths:
        client.get(path, follow=True)
        with CaptureQueriesContext(connection) as queries:
            client.get(path, follow=True)
        counts.append(len(queries))
    print(json.dumps(counts))
