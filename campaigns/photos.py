"""Photos as pages show them: encoded anew, so that a browser never opens the bytes as sent."""

import threading
from enum import StrEnum
from functools import cache
from io import BytesIO

from PIL import Image, ImageOps

MAX_MEGAPIXELS = 64
# Raster formats only: Pillow would hand some others to an outside program.
FORMATS = ("JPEG", "PNG", "WEBP", "GIF", "BMP", "HEIF")

_decoding = threading.Semaphore(2)  # Each can take some hundred megabytes.


class Size(StrEnum):
    SMALL = "small"
    LARGE = "large"


LONGEST_SIDE = {Size.SMALL: 480, Size.LARGE: 2000}


def is_photo(content: bytes) -> bool:
    """By its header alone, whatever the file's name."""
    return _opened(content) is not None


def as_jpeg(content: bytes, size: Size) -> bytes | None:
    """Upright, scaled down and without metadata. None if the file is no sound photo."""
    image, side = _opened(content), LONGEST_SIDE[size]
    if image is None:
        return None
    with _decoding:
        try:
            image.draft(None, (side, side))  # A JPEG then decodes at a fraction of the cost.
            if image.mode not in ("RGB", "L"):
                image = image.convert("RGBA")
            image.thumbnail((side, side))
            upright = ImageOps.exif_transpose(image).convert("RGBA")
        except Exception:  # Decoders raise errors of every kind on a damaged file.
            return None
    # Only pixels are copied to a new image. White shows through what was transparent.
    plain, encoded = Image.new("RGB", upright.size, "white"), BytesIO()
    plain.paste(upright, mask=upright)
    plain.save(encoded, "JPEG", quality=85)
    return encoded.getvalue()


def _opened(content: bytes) -> Image.Image | None:
    _register_heif()
    try:
        image = Image.open(BytesIO(content), formats=FORMATS)
    except Exception:
        return None
    return image if image.width * image.height <= MAX_MEGAPIXELS * 1_000_000 else None


@cache
def _register_heif() -> None:
    """The format of an iPhone's photos, which most browsers cannot show."""
    from pi_heif import register_heif_opener

    register_heif_opener(thumbnails=False, depth_images=False, aux_images=False)
