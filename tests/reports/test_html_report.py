"""The report, in a real browser."""

import html
import json
import os
import re
import shutil
import subprocess
from pathlib import Path

import pytest

BROWSER = next(
    filter(None, map(shutil.which, ("chromium", "chromium-browser", "google-chrome"))), None
)
# A frame, since a browser's own window has a least width.
HARNESS = """<!DOCTYPE html><body><script>
function measure(frame) {
  const page = frame.contentDocument, all = (selector) => [...page.querySelectorAll(selector)];
  all("details").forEach((each) => { each.open = true; });
  const links = all("a").map((link) => link.getAttribute("href").slice(1));
  const first = page.querySelector(".claim td a"), cell = page.getElementById(first.hash.slice(1));
  document.title = JSON.stringify({
    overflow: page.documentElement.scrollWidth - page.documentElement.clientWidth,
    columns: new Set(all(".card").map((card) => card.offsetLeft)).size,
    broken_links: links.filter((id) => !page.getElementById(id)),
    broken_images: all("img").filter((image) => !image.naturalWidth).length,
    plots: all("img[alt^='Our means']").length,
    openings: all("h2 + p + div + .findings").map((each) => each.textContent),
    linked: [first.textContent, cell.textContent],
  });
}
</script><iframe width="%d" height="800" onload="measure(this)" srcdoc="%s"></iframe>"""


@pytest.mark.slow
@pytest.mark.skipif(BROWSER is None, reason="needs Chromium or Chrome")
@pytest.mark.parametrize(("width", "columns"), [(1400, 3), (360, 1)])
def test_the_page_fits_and_its_links_and_pictures_work(l01bench, tmp_path, width, columns):
    l01bench("report", "--stored")
    harness = tmp_path / "harness.html"
    harness.write_text(HARNESS % (width, html.escape(Path("runs/report.html").read_text())))
    flags = ["--headless", "--disable-gpu", "--disable-quic", "--no-first-run", "--disable-sync"]
    flags += ["--disable-background-networking", "--disable-component-update"]
    flags += ["--no-sandbox"] * (os.geteuid() == 0) + [f"--user-data-dir={tmp_path / 'profile'}"]
    command = [BROWSER, *flags, "--dump-dom", harness.as_uri()]
    dumped = subprocess.run(command, capture_output=True, text=True, timeout=200, check=True).stdout
    found = json.loads(html.unescape(re.search("<title>({.*?})</title>", dumped)[1]))

    assert (found["overflow"], found["columns"]) == (0, columns)
    assert (found["broken_links"], found["broken_images"], found["plots"]) == ([], 0, 4)
    assert len(found["openings"]) == 5 and all(text.count(". ") >= 1 for text in found["openings"])
    assert found["linked"][1].startswith(found["linked"][0])
