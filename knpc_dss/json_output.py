"""Writing a command's JSON file whole, or not at all."""

import json
import os
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from django.core.management.base import CommandError

BAD_INPUT = 2


def json_text(data: Mapping[str, Any]) -> str:
    """A line for each entry of a list, so that files can be searched and compared."""

    def text(value: Any) -> str:
        return json.dumps(value, ensure_ascii=False)

    def block(value: Any) -> str:
        return "[\n" + ",\n".join(map(text, value)) + "\n]" if value and isinstance(value, list) else text(value)

    return "{\n" + ",\n".join(f"{text(key)}: {block(value)}" for key, value in data.items()) + "\n}\n"


def check_writable(path: Path) -> None:
    """Called before the work, so that none is wasted."""
    if path.is_dir():
        raise CommandError(f"--output: {path} is a folder; name a file", returncode=BAD_INPUT)
    if not os.access(path if path.exists() else path.parent, os.W_OK):
        raise CommandError(f"--output: cannot write {path}: its folder is missing or read-only", returncode=BAD_INPUT)


def write_json(path: Path, data: Mapping[str, Any]) -> None:
    # A device or a pipe is written to, never replaced.
    in_place = path.exists() and not path.is_file()
    target = path if in_place else path.resolve()
    draft = path if in_place else target.with_name(f".{target.name}.{os.getpid()}")
    try:
        draft.write_text(json_text(data), encoding="utf-8")
        if not in_place:
            draft.replace(target)
    except OSError as error:
        if not in_place:
            draft.unlink(missing_ok=True)
        raise CommandError(f"--output: cannot write {path}: {error.strerror}") from None
