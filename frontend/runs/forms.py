from dataclasses import fields

from django import forms
from django.utils.translation import gettext_lazy as _

from frontend.fields import DecimalField, Form, TextField, WholeNumberField
from scheduling.models import Period, Run
from scheduling.run_settings import RunSettings
from scheduling.runs import start_run
from workforce.models import User

_USUAL = RunSettings()


class RunForm(Form):
    """A field that is named after a field of `RunSettings` sets it."""

    label = TextField(label=_("Label"), required=False, max_length=120, help_text=_("To tell this run from others."))
    time_limit = DecimalField(label=_("Time limit, in seconds"), initial=_USUAL.time_limit)
    gap_percent = DecimalField(
        label=_("Good enough, in percent"),
        initial=_USUAL.gap_percent,
        help_text=_("The run stops once it is proven this close to the best possible."),
    )
    seed = WholeNumberField(
        label=_("Seed"), initial=_USUAL.seed, help_text=_("Another number gives another roster about as good.")
    )
    method = forms.ChoiceField(
        label=_("Method"),
        initial=_USUAL.method,
        choices=[("fast", _("Fast")), ("textbook", _("Textbook (slow, for comparison)"))],
    )

    def start(self, period: Period, *, by: User) -> Run:
        typed = self.cleaned_data
        settings = RunSettings(
            **{field.name: typed[field.name] for field in fields(RunSettings) if field.name in typed}
        )
        return start_run(period, settings, by=by, label=typed["label"])
