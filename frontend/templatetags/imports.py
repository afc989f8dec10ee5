"""What the pages of imports show of a cell."""

from django import template

from workforce.sheets.columns import Column

register = template.Library()


@register.filter
def in_column(value: str, column: Column) -> str:
    return column.shown(value)
