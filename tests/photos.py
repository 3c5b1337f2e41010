from io import BytesIO

from django.core.files.uploadedfile import SimpleUploadedFile
from PIL import Image


def photo(name="mast.jpg", size=(40, 20), kind="JPEG", **options):
    """Red on its left half, and blue on its right."""
    image, content = Image.new("RGB", size, "blue"), BytesIO()
    image.paste("red", (0, 0, size[0] // 2, size[1]))
    image.save(content, kind, **options)
    return SimpleUploadedFile(name, content.getvalue())
