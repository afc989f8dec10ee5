"""Swaps in the words that their pages show."""

from dataclasses import dataclass

from scheduling.models import Swap
from scheduling.notices.wording import Line, word_change
from scheduling.requests.swaps import agreed_changes
from workforce.models import Employee


@dataclass(frozen=True, slots=True)
class SwapSide:
    """A swap as one of its two people sees it."""

    swap: Swap
    employee: Employee
    partner: Employee
    lines: list[Line]

    @property
    def must_answer(self) -> bool:
        return self.swap.is_open and self.swap.state == Swap.State.PROPOSED and self.employee == self.swap.colleague


def swap_side(swap: Swap, employee: Employee) -> SwapSide:
    own = (change for change in agreed_changes(swap) if change.employee == employee.code)
    return SwapSide(swap, employee, swap.partner_of(employee), [word_change(change, swap.stations) for change in own])
