"""Logging in and the pages' shell. Every upper-case name here becomes a Django setting."""

APPS: list[str] = []
EXTRA_MIDDLEWARE: list[str] = []
CONTEXT_PROCESSORS: list[str] = []

AUTHENTICATION_BACKENDS = ["django.contrib.auth.backends.ModelBackend"]
