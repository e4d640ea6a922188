"""Photos are drawn afresh, so that nothing but their pixels is kept: no location, no camera, no time."""

import hashlib
import io
from collections.abc import Sequence

from django.core.exceptions import ValidationError
from django.core.files.uploadedfile import UploadedFile
from django.db import transaction
from django.http import HttpResponse
from django.utils.translation import gettext as _
from PIL import Image, ImageOps

from reporting.accounts.models import User
from reporting.fishery.audit import audit
from reporting.fishery.models import Verb
from reporting.sheets.models import Photo, Sheet

MOST_PHOTOS = 4
MOST_MEGABYTES = 15
MOST_MEGAPIXELS = 64
LONGEST_SIDE = 1280


def clean_photo(upload: UploadedFile) -> bytes:
    too_large = ValidationError(
        _("A photo may be at most %(megabytes)s MB and %(megapixels)s megapixels.")
        % {"megabytes": MOST_MEGABYTES, "megapixels": MOST_MEGAPIXELS}
    )
    if (upload.size or 0) > MOST_MEGABYTES * 1_000_000:
        raise too_large
    try:
        with Image.open(upload, formats=["JPEG", "PNG", "WEBP"]) as source:
            if source.width * source.height > MOST_MEGAPIXELS * 1_000_000:
                raise too_large
            source.thumbnail((LONGEST_SIDE, LONGEST_SIDE))
            upright = ImageOps.exif_transpose(source).convert("RGB")
    except Image.DecompressionBombError:
        raise too_large from None
    except (OSError, ValueError, SyntaxError):
        raise ValidationError(_("This is not a JPEG, PNG or WebP photo.")) from None
    jpeg = io.BytesIO()
    Image.frombytes("RGB", upright.size, upright.tobytes()).save(jpeg, "JPEG", quality=80)
    return jpeg.getvalue()


def attach_photos(*, sheet: Sheet, jpegs: Sequence[bytes]) -> None:
    """A photo sent again is stored once. Call it inside a transaction, which too many photos undo."""
    if not jpegs or sheet.voided:
        return
    photos = [Photo(sheet=sheet, jpeg=jpeg, digest=hashlib.sha256(jpeg).hexdigest()) for jpeg in jpegs]
    Photo.objects.bulk_create(photos, ignore_conflicts=True)
    check_photo_count(sheet.photos.count())


def check_photo_count(count: int) -> None:
    if count > MOST_PHOTOS:
        raise ValidationError(_("A sheet holds at most %(most)s photos.") % {"most": MOST_PHOTOS})


@transaction.atomic
def remove_photo(*, photo: Photo, actor: User | None) -> None:
    audit(photo.sheet.fishery, actor, Verb.REMOVED, photo, sheet=photo.sheet_id)
    photo.delete()


def photo_response(photo: Photo) -> HttpResponse:
    headers = {"Cache-Control": "private, no-store"}
    return HttpResponse(bytes(photo.jpeg), content_type="image/jpeg", headers=headers)
