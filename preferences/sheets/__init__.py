from typing import Any

from preferences.sheets.leave import LeaveSpells
from preferences.sheets.rankings import Rankings
from workforce.sheets.employees import Employees
from workforce.sheets.importing import Kind
from workforce.sheets.stations import Stations

_IN_ORDER: tuple[Kind[Any], ...] = (Stations(), Employees(), Rankings(), LeaveSpells())
KINDS = {kind.key: kind for kind in _IN_ORDER}
"""Every table that can be imported, each after those that it refers to."""
