"""The knpc-dss command, which is also manage.py."""

import sys
from importlib.metadata import version

from django.conf import settings
from django.core.exceptions import ImproperlyConfigured
from django.core.management import execute_from_command_line

from knpc_dss.installation import keep_demo_apart, prepare_installation, select_settings

_NEED_NO_DATA = {"solve", "generate", "help"}


def main() -> None:
    arguments = sys.argv[1:] or ["help"]
    if arguments in (["--version"], ["version"]):
        print(version("knpc-dss"))
        return
    if arguments[0] == "serve" and "--demo" in arguments:
        keep_demo_apart()
    if arguments[0] in _NEED_NO_DATA or {"-h", "--help"} & set(arguments):
        select_settings()
    else:
        try:
            prepare_installation()
        except OSError as error:
            sys.exit(f"Cannot use {error.filename}: {error.strerror}. Set KNPC_DATA_DIR to a folder you can write to.")
    try:
        settings.INSTALLED_APPS  # noqa: B018 - reading one setting loads them all
    except ImproperlyConfigured as error:
        sys.exit(str(error))
    execute_from_command_line(["knpc-dss", *arguments])
