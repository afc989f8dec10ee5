"""The product's settings in a throwaway data folder. DATABASE_URL and REDIS_URL choose the stack, as they do in use."""

import atexit
import os
import shutil
import tempfile
import time

import time_machine

if "KNPC_TESTS_FOLDER" not in os.environ:  # else this is a server that a test has started
    os.environ["KNPC_TESTS_FOLDER"] = os.environ["KNPC_DATA_DIR"] = tempfile.mkdtemp(prefix="knpc-tests-")
    atexit.register(shutil.rmtree, os.environ["KNPC_DATA_DIR"], ignore_errors=True)
os.environ["SECRET_KEY"] = "for-tests-only"

from knpc_dss.settings import *  # noqa: F403
from knpc_dss.settings import DATA_DIR, DATABASES

PASSWORD_HASHERS = ["django.contrib.auth.hashers.MD5PasswordHasher"]
WHITENOISE_AUTOREFRESH = True  # or every test client would scan all static files

if DATABASES["default"]["ENGINE"].endswith("sqlite3"):
    # A file, so that threads and real workers can share it.
    DATABASES["default"]["TEST"] = {"NAME": str(DATA_DIR / "test.sqlite3")}
    DATABASES["default"]["OPTIONS"]["init_command"] = "PRAGMA journal_mode=WAL; PRAGMA synchronous=OFF"
else:
    DATABASES["default"]["CONN_MAX_AGE"] = 0

# The tests' usual period starts on 2 January 2027 and must lie ahead, so the clock is set to noon in Kuwait on
# 20 December 2026. It runs on from there, and the servers that tests start share it.
_shift = float(os.environ.setdefault("KNPC_TESTS_CLOCK", str(1_797_757_200 - time.time())))
time_machine.travel(time.time() + _shift).start()
time.time()  # the first reading sets it going
