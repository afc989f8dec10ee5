"""Which workers are alive."""

import logging
import os
import socket
import time
from datetime import timedelta
from typing import NoReturn

from django.db import DatabaseError, InterfaceError, connection
from django.utils import timezone

from scheduling.models import Worker

logger = logging.getLogger(__name__)

# A worker or a run that has given no sign for this long is taken for dead.
SILENCE = timedelta(seconds=15)
_SIGN_SECONDS = 3


def worker_name() -> str:
    return f"{socket.gethostname()}:{os.getpid()}"


def live_workers() -> int:
    return Worker.objects.filter(seen_at__gte=timezone.now() - SILENCE).count()


def give_signs_of_life() -> NoReturn:
    while True:
        try:
            Worker.objects.update_or_create(name=worker_name(), defaults={"seen_at": timezone.now()})
        except (DatabaseError, InterfaceError) as error:
            logger.warning("The worker cannot reach the database: %s", error)
            connection.close()
        time.sleep(_SIGN_SECONDS)


def sign_off() -> None:
    Worker.objects.filter(name=worker_name()).delete()
