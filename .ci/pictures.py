"""Makes docs/pictures/ from the pages' own examples: `make pictures [ARGS="PAGE..."]`.

examples.py says how a page names the chart that a picture shows. The picture of docs/workbench.md is a screenshot.
That and a chart in SVG need Chromium. Look at each picture before you commit it.
"""

import os
import sys
import tempfile
from contextlib import chdir, contextmanager
from io import BytesIO
from itertools import islice
from pathlib import Path

from examples import chosen_pages, run_steps, steps
from PIL import Image
from playwright.sync_api import sync_playwright
from sources import ROOT

sys.path.insert(0, str(ROOT))
from tests.saik3_ui.workbench.driver import User, chromium, server

WIDTH = 1100
LARGEST_BYTES = 150_000


@contextmanager
def browser():
    if chromium() is None:
        sys.exit("this picture needs Chromium; install it, or name it in SAIK3_CHROMIUM")
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=chromium())


def opened(chart):
    if chart.suffix != ".svg":
        return Image.open(chart)
    with browser() as running:
        page = running.new_page(viewport={"width": WIDTH, "height": WIDTH})
        page.set_content("<style>body {margin: 0} svg {width: 100%; height: auto}</style>" + chart.read_text("utf-8"))
        return Image.open(BytesIO(page.locator("svg").screenshot()))


def workbench():
    """The SAIK-3 page, after a run on the synthetic example."""
    with browser() as running, server() as process:
        user = User(running, process.address)
        user.page.set_viewport_size({"width": 1366, "height": 900})
        user.press("Old example")
        user.result()
        user.press("SAIK-3")
        user.press("Run SAIK-3")
        user.result("saik3 run")
        user.page.wait_for_timeout(3000)  # the plots are drawn after the text, and give no sign
        return Image.open(BytesIO(user.page.screenshot()))


def save(image, picture):
    """Write a palette PNG, with as many colours as its size allows."""
    image = image.convert("RGB")
    image.thumbnail((WIDTH, image.height), Image.Resampling.LANCZOS)
    for colours in (256, 128, 64, 32, 16):
        small = image.quantize(colours, Image.Quantize.FASTOCTREE)
        small.putpalette([255 if level > 250 else level for level in small.getpalette()])  # keeps the paper white
        small.save(file := BytesIO(), "PNG", optimize=True)
        if file.tell() < LARGEST_BYTES:
            picture.write_bytes(file.getvalue())
            print(f"{picture.name}: {image.width} by {image.height}, {colours} colours, {file.tell() // 1000} kB")
            return
    sys.exit(f"{picture.name} would be over {LARGEST_BYTES // 1000} kB; let the example draw less")


def main(names):
    os.environ.update(PATH=f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}", MPLBACKEND="Agg")
    for page in chosen_pages(names):
        with tempfile.TemporaryDirectory(prefix="saik3-pictures-") as folder, chdir(folder):
            count = sum(kind == "picture" for _, kind, _ in steps(page))
            for picture, chart in islice(run_steps(page), count):
                save(opened(chart), picture)
            if page == ROOT / "docs/workbench.md":
                save(workbench(), ROOT / "docs/pictures/workbench.png")


if __name__ == "__main__":
    main(sys.argv[1:])
