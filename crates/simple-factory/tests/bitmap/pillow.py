"""Writes Pillow's reading of a picture at each size given as WxH: upright, straight RGBA.

Prints the bytes of each in turn, after one byte that says whether the file is exact in 8 bits.
"""

import struct
import sys

from PIL import Image, ImageOps

path, *sizes = sys.argv[1:]
with open(path, "rb") as file:
    content = file.read()
if content[:2] == b"BM" and content[28] == 32 and content[30] == 3:
    # Pillow knows only some layouts of bit fields, so these are read by their masks.
    start, header, width, height = struct.unpack_from("<IIii", content, 10)
    masks = struct.unpack_from("<4I" if header > 52 else "<3I", content, 54)
    words = struct.unpack_from(f"<{width * abs(height)}I", content, start)
    level = lambda word, mask: round((word & mask) * 255 / mask) if mask else 255
    rgba = bytes(level(word, mask) for word in words for mask in (*masks, 0)[:4])
    picture = Image.frombytes("RGBA", (width, abs(height)), rgba)
    picture = ImageOps.flip(picture) if height > 0 else picture
else:
    picture = Image.open(path)
is_jpeg = picture.format == "JPEG"
lossy = is_jpeg or (picture.format == "WEBP" and b"VP8 " in content)
# Decoders widen 5 and 6 bits, and narrow 16, each in their own way.
other_depth = {"PNG": content[24], "BMP": content[28]}.get(picture.format) == 16

if picture.mode == "I;16":
    # Pillow would clip these, and drop their transparent level.
    clear = picture.info.get("transparency")
    levels = memoryview(picture.tobytes()).cast("H")
    rgba = bytes(b for v in levels for b in [v >> 8] * 3 + [0 if v == clear else 255])
    picture = Image.frombytes("RGBA", picture.size, rgba)
elif picture.format == "PNG" and picture.mode == "L" and "transparency" in picture.info:
    # Pillow widens the levels to 8 bits, but not the transparent one.
    picture.info["transparency"] *= 255 // (2 ** content[24] - 1)
picture = ImageOps.exif_transpose(picture).convert("RGBA")

sys.stdout.buffer.write(bytes([not lossy and not other_depth]))


def draft(divisor):
    """A JPEG shrinks by whole blocks, the last of which overhangs its edge."""
    small = Image.open(path)
    small.draft(None, (small.width // divisor, small.height // divisor))
    return ImageOps.exif_transpose(small).convert("RGBA")


by_blocks = [draft(divisor) for divisor in (2, 8) if is_jpeg]
for size in sizes:
    width, height = size = tuple(map(int, size.split("x")))
    result = next((same for same in [picture, *by_blocks] if same.size == size), None)
    if result is None:
        # Pillow's box filter takes whole pixels. Enlarging first lets it take parts of them.
        fine = picture.width * min(width, 6), picture.height * min(height, 6)
        result = picture.resize(fine, Image.Resampling.NEAREST).resize(size, Image.Resampling.BOX)
    sys.stdout.buffer.write(result.tobytes())
