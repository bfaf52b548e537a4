"""Saves random colours with a profile, and writes LittleCMS's conversion of them to sRGB as RGBA."""

import random
import sys

from PIL import Image, ImageCms

path, profile, mode = sys.argv[1:]
picture = Image.frombytes(mode, (64, 64), random.Random(8).randbytes(64 * 64 * len(mode)))
with open(profile, "rb") as file:
    picture.save(path, "JPEG" if mode == "CMYK" else "PNG", icc_profile=file.read())
srgb = ImageCms.createProfile("sRGB")
converted = ImageCms.profileToProfile(Image.open(path), profile, srgb, outputMode="RGB")
sys.stdout.buffer.write(converted.convert("RGBA").tobytes())
