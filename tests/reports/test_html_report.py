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
  const root = page.documentElement, overflow = () => root.scrollWidth - root.clientWidth;
  const folded = {overflow: overflow(), words: page.body.innerText.split(/\\s+/).length};
  all("details").forEach((each) => { each.open = true; });
  const links = all("a").map((link) => link.getAttribute("href").slice(1));
  document.title = JSON.stringify({
    folded: folded,
    overflow: overflow(),
    broken_links: links.filter((id) => !page.getElementById(id)),
    broken_images: all("img").filter((image) => !image.naturalWidth).length,
    plots: all("img[alt^='Our means']").length,
    answers: all(".answer").map((each) => each.textContent),
  });
}
</script><iframe width="%d" height="800" onload="measure(this)" srcdoc="%s"></iframe>"""


@pytest.mark.slow
@pytest.mark.skipif(BROWSER is None, reason="needs Chromium or Chrome")
@pytest.mark.parametrize("width", [1400, 360])
def test_the_page_fits_and_its_links_and_pictures_work(l01bench, tmp_path, width):
    l01bench("report", "--stored")
    harness = tmp_path / "harness.html"
    harness.write_text(HARNESS % (width, html.escape(Path("runs/report.html").read_text())))
    flags = ["--headless", "--disable-gpu", "--disable-quic", "--no-first-run", "--disable-sync"]
    flags += ["--disable-background-networking", "--disable-component-update"]
    flags += ["--no-sandbox"] * (os.geteuid() == 0) + [f"--user-data-dir={tmp_path / 'profile'}"]
    command = [BROWSER, *flags, "--dump-dom", harness.as_uri()]
    dumped = subprocess.run(command, capture_output=True, text=True, timeout=200, check=True).stdout
    found = json.loads(html.unescape(re.search("<title>({.*?})</title>", dumped)[1]))

    assert found["overflow"] == found["folded"]["overflow"] == 0 and found["folded"]["words"] < 1000
    assert (found["broken_links"], found["broken_images"], found["plots"]) == ([], 0, 4)
    summary = Path("runs/summary.md").read_text().replace("*", "")
    assert len(found["answers"]) == 5 and all(text in summary for text in found["answers"])
