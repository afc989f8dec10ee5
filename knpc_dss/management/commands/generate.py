"""`knpc-dss generate`: an invented problem file."""

import datetime
from argparse import ArgumentParser
from pathlib import Path
from typing import Any

from django.core.management.base import BaseCommand, CommandError

from knpc_dss.json_output import BAD_INPUT, check_writable, json_text, write_json
from scheduling.engine import GENERATOR_KINDS, generate, problem_to_json

_SIZES = ("employees", "stations", "weeks", "seed")


class Command(BaseCommand):
    help = "Write an invented problem file, the same for the same seed. Needs no database."
    requires_system_checks = []

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("--kind", choices=GENERATOR_KINDS, default=GENERATOR_KINDS[0])
        for name in _SIZES:
            parser.add_argument(f"--{name}", type=int, metavar="N")
        parser.add_argument("--start", type=datetime.date.fromisoformat, metavar="YYYY-MM-DD")
        parser.add_argument("--output", type=Path, metavar="PROBLEM.json", help="default: standard output")

    def handle(self, *args: Any, **options: Any) -> None:
        given = {name: options[name] for name in (*_SIZES, "start") if options[name] is not None}
        try:
            data = problem_to_json(generate(options["kind"], **given))
        except (ValueError, OverflowError) as error:
            raise CommandError(str(error), returncode=BAD_INPUT) from None
        if options["output"]:
            check_writable(options["output"])
            write_json(options["output"], data)
        else:
            self.stdout.write(json_text(data))
