from typing import Any

from django import forms
from django.core.exceptions import ValidationError
from django.utils.translation import gettext_lazy as _

from reporting.core.text import half_width


class ErasureForm(forms.Form):
    address = forms.CharField(
        label=_("Type your email address to confirm"),
        max_length=254,
        widget=forms.EmailInput({"autocomplete": "off"}),
    )

    def __init__(self, *args: Any, email: str, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.email = email

    def clean_address(self) -> str:
        if half_width(self.cleaned_data["address"]).lower() != self.email:
            raise ValidationError(_("This is not the address of your account."))
        return self.email
