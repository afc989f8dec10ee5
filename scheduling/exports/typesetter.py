"""Typst in a process of its own: `python typesetter.py LAYOUT < data.json > out.pdf`.

Typst needs about 40 kB for each table cell and keeps it cached afterwards, which a web server could never give back.
"""

import re
import subprocess
import sys
from pathlib import Path

import fontpkg_ibm_plex_sans_arabic
import typst

_BEYOND_OUR_FONT = re.compile("[^\0-\u017f\u0600-\u06ff\u2000-\u206f]")
_MOST_SECONDS = 120


def typeset(layout: str, data: str) -> bytes:
    """`layout` names a file in layouts/. `data` is the JSON that it reads."""
    command = [sys.executable, "-P", __file__, layout]
    return subprocess.run(
        command, input=data.encode(), stdout=subprocess.PIPE, check=True, timeout=_MOST_SECONDS
    ).stdout


def _compile(layout: str, data: str) -> bytes:
    return typst.compile(
        Path(__file__).parent / "layouts" / layout,
        font_paths=[fontpkg_ibm_plex_sans_arabic.ROOT / "files"],
        # Reading the machine's fonts takes time, so they are a fallback only for names in other scripts.
        ignore_system_fonts=not _BEYOND_OUR_FONT.search(data),
        sys_inputs={"data": data},
        pdf_tags=False,
    )


if __name__ == "__main__":
    sys.stdout.buffer.write(_compile(sys.argv[1], sys.stdin.buffer.read().decode()))
