"""An image file as colours that can be sampled at any scale."""

from __future__ import annotations

import warnings
from collections.abc import Iterator
from pathlib import Path

import numpy as np
from numpy.typing import NDArray
from PIL import Image, ImageOps, UnidentifiedImageError

from tapes.common.errors import InputError

Points = NDArray[np.complex128]
Indices = NDArray[np.intp]
Values = NDArray[np.floating]
Colours = NDArray[np.float32]  # the last axis holds red, green and blue, or grey, from 0 to 255

MOST_PIXELS = 150_000_000  # an A4 sheet at 1,200 dpi has 139 million
_FORMATS = ("PNG", "JPEG", "TIFF")
_DEEP_GREY = ("I", "F", "I;16", "I;16L", "I;16B", "I;16N")


class Picture:
    """An image, with reduced copies that are made when they are first needed."""

    def __init__(self, image: Image.Image, name: str) -> None:
        self.name = name
        self.width, self.height = image.size
        self._copies = {1: _eight_bit(image)}
        self._samples: dict[int, NDArray[np.uint8]] = {}

    def reduced(self, factor: int) -> Image.Image:
        """The image with each square of `factor` pixels averaged to one, in grey or in colour."""
        if factor not in self._copies:
            nearest = max(known for known in self._copies if factor % known == 0)
            self._copies[factor] = self._copies[nearest].reduce(factor // nearest)
        return self._copies[factor]

    def samples(self, factor: int) -> NDArray[np.uint8]:
        """The same as an array, with a last axis of one colour or three."""
        if factor not in self._samples:
            self._samples[factor] = np.atleast_3d(np.asarray(self.reduced(factor)))
        return self._samples[factor]

    def margin(self, points: Points) -> Values:
        """How far inside the picture each point lies, in pixels."""
        x, y = points.real, points.imag
        return np.minimum(np.minimum(x, self.width - x), np.minimum(y, self.height - y))


def factor_for(pitch: float, least: float) -> int:
    """The largest power of two by which a picture can be reduced while `pitch` is still `least` pixels."""
    return 1 << max(0, int(pitch / least).bit_length() - 1)


def colours_of(image: Image.Image) -> Colours:
    return np.atleast_3d(np.asarray(image)).astype(np.float32)


def length(colours: Values) -> Values:
    """The size of each difference of colour, in grey levels."""
    size: Values = np.sqrt(np.einsum("...c,...c->...", colours, colours) / colours.shape[-1])
    return size


def open_pictures(path: Path) -> Iterator[Picture]:
    """The picture of a PNG or JPEG file, or each page of a TIFF file, turned as a viewer shows it."""
    with path.open("rb") as file:
        try:
            with warnings.catch_warnings():
                warnings.simplefilter("ignore")  # of a size that is checked below, or of tags that are not needed
                image = Image.open(file, formats=_FORMATS)
                pages = getattr(image, "n_frames", 1) if image.format == "TIFF" else 1
            for page in range(pages):
                name = f"{path}, page {page + 1}" if pages > 1 else str(path)
                image.seek(page)
                if page and getattr(image, "tag_v2", {}).get(254, 0) & 1:  # NewSubfileType says it is a thumbnail
                    continue
                size = _with_square_pixels(image)
                if size[0] * size[1] > MOST_PIXELS:
                    raise _too_large(name)
                with warnings.catch_warnings():
                    warnings.simplefilter("ignore")
                    even = image if size == image.size else _eight_bit(image).resize(size)
                    ImageOps.exif_transpose(even, in_place=True)
                    picture = Picture(even, name)
                yield picture
        except Image.DecompressionBombError:
            raise _too_large(str(path)) from None
        except UnidentifiedImageError:
            raise InputError(f"{path} is not a PNG, JPEG or TIFF picture; save the scan as one of these") from None
        except InputError:
            raise
        except (OSError, SyntaxError, ValueError, EOFError, TypeError) as error:  # as Pillow's decoders raise them
            raise InputError(f"{path} is a damaged picture ({error}); save or copy it again") from None


def _with_square_pixels(image: Image.Image) -> tuple[int, int]:
    """The size at which a scan of, say, 600 by 300 dpi has its true shape."""
    across, down = map(float, image.info.get("dpi", (0, 0)))
    if not (min(across, down) > 0 and 1.2 < max(across, down) / min(across, down) < 5):
        return image.size
    return round(image.width * max(1, down / across)), round(image.height * max(1, across / down))


def _too_large(name: str) -> InputError:
    return InputError(f"{name} has more than {MOST_PIXELS:,} pixels; reduce it or scan at 300 dpi, which is enough")


def _eight_bit(image: Image.Image) -> Image.Image:
    image.load()
    if image.mode in _DEEP_GREY:
        levels = np.asarray(image)
        top = float(np.nanmax(levels)) or 1.0
        grey = np.empty(levels.shape, np.uint8)
        for row in range(0, len(levels), 256):  # in bands, to hold no second copy in floating point
            grey[row : row + 256] = np.nan_to_num(levels[row : row + 256] * (255 / top)).clip(0, 255)
        return Image.fromarray(grey)
    if image.has_transparency_data:
        layer = image if image.mode == "RGBA" else image.convert("RGBA")
        backed = Image.new("RGB", image.size, (255, 0, 255))  # holes that were cut out show a colour that no tape has
        backed.paste(layer, mask=layer)
        return backed
    if image.mode in ("L", "RGB"):
        return image
    return image.convert("L" if image.mode == "1" else "RGB")
