"""Real processes on loopback, for the journeys, the fault drills and the load benchmark."""

import json
import os
import re
import signal
import socket
import subprocess
import sys
import time
from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from pathlib import Path
from typing import Any, TypeVar
from urllib.error import HTTPError
from urllib.request import ProxyHandler, build_opener

ROOT = Path(__file__).resolve().parent.parent
KNPC_DSS = [sys.executable, "-m", "knpc_dss"]
COMPILE_SECONDS = 600  # a worker's first start on a busy machine

_T = TypeVar("_T")
_STEERING = ("KNPC_", "DATABASE_URL", "REDIS_URL", "SECRET_KEY", "EMAIL_", "DJANGO_")


def clean_environment(**variables: str) -> dict[str, str]:
    """This process's environment, less whatever would point a child at existing data."""
    inherited = {name: value for name, value in os.environ.items() if not name.startswith(_STEERING)}
    return {**inherited, "PYTHONPATH": str(ROOT), **variables}


def free_port() -> int:
    with socket.create_server(("127.0.0.1", 0)) as listener:
        return int(listener.getsockname()[1])


def wait_for(condition: Callable[[], _T | None], what: str, seconds: float = 60) -> _T:
    give_up_at = time.monotonic() + seconds
    while not (found := condition()):
        if time.monotonic() > give_up_at:
            raise TimeoutError(f"Waited {seconds} s for {what}.")
        time.sleep(0.05)
    return found


def health(url: str) -> dict[str, Any]:
    """What /healthz says, or nothing if the server does not answer."""
    try:
        with build_opener(ProxyHandler({})).open(f"{url}/healthz", timeout=10) as response:
            return dict(json.load(response))
    except HTTPError as error:
        return dict(json.load(error))
    except OSError:
        return {}


class Process:
    def __init__(self, command: Sequence[str], environment: Mapping[str, str], log: Path, **options: Any) -> None:
        self.log = log
        with log.open("w") as output:
            self.popen = subprocess.Popen(
                command, env=environment, stdin=subprocess.DEVNULL, stdout=output, stderr=output, **options
            )

    @property
    def output(self) -> str:
        return self.log.read_text(errors="replace")

    def wait_to_print(self, pattern: str, seconds: float = 120) -> str:
        def printed() -> re.Match[str] | None:
            ended = self.popen.poll() is not None
            if not (match := re.search(pattern, self.output)) and ended:
                raise RuntimeError(f"The process ended without printing {pattern!r}:\n{self.output}")
            return match

        return wait_for(printed, f"{pattern!r} in {self.log}", seconds)[0]

    def wait_for_address(self) -> str:
        return self.wait_to_print(r"http://127\.0\.0\.1:\d+(?=[/ ])")

    def wait_for_worker(self) -> None:
        self.wait_to_print("The optimiser is ready", COMPILE_SECONDS)

    def stop(self, how: int = signal.SIGTERM) -> int:
        self.popen.send_signal(how)
        with suppress(subprocess.TimeoutExpired):
            self.popen.wait(15)
        return self.kill()

    def kill(self) -> int:
        self.popen.kill()
        return self.popen.wait()
