from django import forms
from django.core.exceptions import ValidationError
from django.http import QueryDict
from django.utils.translation import gettext_lazy as _

from workforce.models import Upload, User
from workforce.sheets.cells import SheetError
from workforce.sheets.files import check_size
from workforce.sheets.tables import Choices
from workforce.typed import DateOrder, clean_text

_MATCH = "column-"


class UploadForm(forms.Form):
    file = forms.FileField(
        label=_("File"),
        help_text=_("Excel (.xlsx, .xls), .ods or CSV, up to 10 MB."),
        widget=forms.FileInput(attrs={"accept": ".xlsx,.xlsm,.xls,.ods,.csv,.tsv,.txt"}),
    )

    def clean_file(self) -> tuple[str, bytes]:
        file = self.cleaned_data["file"]
        try:
            check_size(file.size or 0)
        except SheetError as error:
            raise ValidationError(str(error)) from error
        return clean_text(file.name or ""), file.read()

    def save(self, user: User) -> Upload:
        name, content = self.cleaned_data["file"]
        return user.uploads.create(name=name, content=content)


def choices_in(query: QueryDict) -> Choices:
    """A preview keeps the user's choices in its address, so that the import is of exactly what was shown."""
    return Choices(
        sheet=query.get("sheet", ""),
        columns={name.removeprefix(_MATCH): query.get(name, "") for name in query if name.startswith(_MATCH)},
        date_order=next((order for order in DateOrder if order == query.get("order")), None),
    )
