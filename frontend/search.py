"""Search boxes. Matching is done here and not in SQL, which knows nothing of Arabic spelling habits."""

from typing import TypeVar

from django.db.models import Model, QuerySet

from workforce.typed import match_key

_Row = TypeVar("_Row", bound=Model)


class Search:
    """Matches a row that holds every typed word."""

    def __init__(self, typed: str) -> None:
        self._words = [word for word in map(match_key, typed[:200].split()) if word]

    def __bool__(self) -> bool:
        return bool(self._words)

    def matches(self, *texts: str | None) -> bool:
        if not self:
            return True
        key = " ".join(match_key(text) for text in texts if text)
        return all(word in key for word in self._words)

    def filter(self, rows: QuerySet[_Row], *fields: str) -> QuerySet[_Row]:
        if not self:
            return rows
        return rows.filter(pk__in=[pk for pk, *texts in rows.values_list("pk", *fields) if self.matches(*texts)])
