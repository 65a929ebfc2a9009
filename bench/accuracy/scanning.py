"""Jane Austen's novels from Debian's package, printed badly and read back by Tesseract."""

import bisect
import html
import io
import json
import os
import re
import struct
import subprocess
import tempfile
import textwrap
import zlib
from pathlib import Path

import numpy as np
from PIL import Image, ImageDraw, ImageFilter, ImageFont

CACHE = Path(__file__).resolve().parents[1] / ".cache/scans"
NOVELS = ["emma", "mansfield-park", "northanger-abbey", "persuasion", "pride-and-prejudice", "sense-and-sensibility"]
FONT = Path("/usr/share/fonts/truetype/liberation/LiberationSerif-Regular.ttf")
LINE_CHARS, PAGE_LINES, FONT_PIXELS, LINE_PIXELS, MARGIN = 72, 36, 20, 28, 20
# Tesseract's confidences crowd under 100. These part them into the levels 1 to 9.
LEVELS = [85, 92, 95, 97, 98, 98.7, 99.2, 99.45]

# Each word as it was read, with a digit for each character.
Scan = list[tuple[str, str]]


def novel(name: str) -> str:
    path = CACHE / f"{name}.txt"
    if not path.exists():
        _unpack_novels()
    return path.read_text(encoding="utf-8")


def _unpack_novels() -> None:
    CACHE.mkdir(parents=True, exist_ok=True)
    with tempfile.TemporaryDirectory() as scratch:
        subprocess.run(["apt-get", "download", "-qq", "r-cran-janeaustenr"], cwd=scratch, check=True)
        subprocess.run(["dpkg-deb", "--extract", next(Path(scratch).glob("*.deb")), scratch], check=True)
        packed = next(Path(scratch).glob("**/Rdata.rdb")).read_bytes()
    for name in NOVELS:
        # R stores each as its length, and then a zlib stream.
        stream = zlib.decompressobj()
        text = "\n".join(_r_strings(stream.decompress(packed[4:])))
        (CACHE / f"{name}.txt").write_text(text.replace("_", ""), encoding="utf-8")
        packed = stream.unused_data


def _r_strings(serialised: bytes) -> list[str]:
    """A vector of strings in version 3 of R's format: each follows its flags and its length."""
    source = io.BytesIO(serialised[14:])

    def number() -> int:
        return int(struct.unpack(">i", source.read(4))[0])

    def after_flags() -> int:
        number()
        return number()

    source.read(number())
    return [source.read(max(0, after_flags())).decode(errors="replace") for _ in range(after_flags())]


def scanned(name: str, pages: int) -> list[tuple[str, Scan]]:
    """The text of a novel's first pages, each with what Tesseract reads."""
    lines = textwrap.wrap(" ".join(novel(name).split()), LINE_CHARS, break_on_hyphens=False)
    texts = ["\n".join(lines[page * PAGE_LINES : (page + 1) * PAGE_LINES]) for page in range(pages)]
    path = CACHE / f"{name}-{pages}.json"
    if not path.exists():
        draw = np.random.default_rng(NOVELS.index(name))
        path.write_text(json.dumps([read(printed(text, draw)) for text in texts]))
    scans = json.loads(path.read_text())
    return [(text, [(word, digits) for word, digits in scan]) for text, scan in zip(texts, scans, strict=True)]


def printed(text: str, draw: np.random.Generator) -> Image.Image:
    """Blurred, speckled and cut to black and white, some pages more than others."""
    page = Image.new("L", (LINE_CHARS * FONT_PIXELS // 2 + 2 * MARGIN, PAGE_LINES * LINE_PIXELS + 2 * MARGIN), 255)
    pen, font = ImageDraw.Draw(page), ImageFont.truetype(FONT, FONT_PIXELS)
    for number, line in enumerate(text.split("\n")):
        pen.text((MARGIN, MARGIN + number * LINE_PIXELS), line, font=font, fill=0)
    grey = np.asarray(page.filter(ImageFilter.GaussianBlur(0.85)), dtype=float)
    grey += draw.normal(0, draw.uniform(14, 22), grey.shape)
    return Image.fromarray(np.where(grey < draw.uniform(150, 175), 0, 255).astype(np.uint8))


def read(page: Image.Image) -> Scan:
    image = io.BytesIO()
    page.save(image, "PNG")
    command = ["tesseract", "-", "-", "--psm", "6", "--dpi", "150", "-c", "hocr_char_boxes=1", "hocr"]
    environment = {**os.environ, "OMP_THREAD_LIMIT": "1"}
    hocr = subprocess.run(command, input=image.getvalue(), capture_output=True, check=True, env=environment).stdout
    scan = []
    for word in hocr.decode().split("class='ocrx_word'")[1:]:
        found = [(html.unescape(text), float(sure)) for sure, text in re.findall(r"x_conf ([\d.]+)'>([^<]+)<", word)]
        digits = "".join(str(1 + bisect.bisect(LEVELS, sure)) * len(text) for text, sure in found)
        scan.append(("".join(text for text, _ in found), digits))
    return scan
