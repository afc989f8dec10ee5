"""Markdown tables, printed a row at a time so that a long run shows its progress."""


def heading(title: str, method: str) -> None:
    print(f"\n## {title}\n\n{method}", flush=True)


def columns(*names: str) -> None:
    print()
    row(*names)
    row(*["---"] * len(names))


def row(*cells: object) -> None:
    print("| " + " | ".join(_text(cell) for cell in cells) + " |", flush=True)


def note(text: str) -> None:
    print(f"\n{text}", flush=True)


def verdict(met: bool) -> str:
    return "met" if met else "MISSED"


def percent_above(value: float, base: float) -> float:
    return 100 * (value - base) / max(base, 1)


def _text(cell: object) -> str:
    if cell is None:
        return "–"
    if isinstance(cell, bool):
        return "yes" if cell else "no"
    if isinstance(cell, int):
        return f"{cell:,}"
    return f"{cell:.2f}" if isinstance(cell, float) else str(cell)
