"""For `gunicorn --config python:knpc_dss.gunicorn_settings`."""

import os

wsgi_app = "knpc_dss.wsgi:application"
workers = int(os.environ.get("WEB_CONCURRENCY", "2"))
worker_class = "gthread"
threads = 4
timeout = 120
