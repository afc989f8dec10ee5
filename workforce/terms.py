"""The trade's fixed vocabulary, with the labels that pages and files show."""

from django.db import models
from django.utils.translation import gettext_lazy as _


class Shift(models.IntegerChoices):
    MORNING = 1, _("Morning")
    EVENING = 2, _("Evening")
    NIGHT = 3, _("Night")


class Weekday(models.TextChoices):
    SATURDAY = "sat", _("Saturday")
    SUNDAY = "sun", _("Sunday")
    MONDAY = "mon", _("Monday")
    TUESDAY = "tue", _("Tuesday")
    WEDNESDAY = "wed", _("Wednesday")
    THURSDAY = "thu", _("Thursday")
    FRIDAY = "fri", _("Friday")


class Role(models.TextChoices):
    CASHIER = "cashier", _("Cashier")
    SUPERVISOR = "supervisor", _("Supervisor")
