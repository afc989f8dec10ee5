import socket
from datetime import timedelta

import pytest
from django.utils import timezone

from scheduling.models import Worker

pytestmark = pytest.mark.django_db


def test_only_live_workers_count(client):
    Worker.objects.create(name="dead", seen_at=timezone.now() - timedelta(minutes=1))
    assert client.get("/healthz").json() == {"status": "degraded", "database": "ok", "broker": "ok", "workers": 0}
    Worker.objects.create(name="alive", seen_at=timezone.now())
    assert client.get("/healthz").json() == {"status": "ok", "database": "ok", "broker": "ok", "workers": 1}


def test_a_dead_queue_is_told_but_is_no_reason_to_restart_the_web_server(client, settings):
    with socket.socket() as never_listening:
        never_listening.bind(("127.0.0.1", 0))
        settings.REDIS_URL = f"redis://127.0.0.1:{never_listening.getsockname()[1]}/0"
        response = client.get("/healthz")
    assert (response.status_code, response.json()["broker"]) == (200, "down")
