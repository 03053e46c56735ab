"""Opens a report in headless Chromium, and uses it as a reader would."""

import html
import json
import os
import subprocess
from pathlib import Path
from urllib.parse import unquote

from runs import RunCase

HERE = Path(__file__).parent
CHROMIUM = [os.environ.get("CHROMIUM", "chromium"), "--headless", "--disable-gpu", "--disable-quic",
            "--enable-unsafe-swiftshader", "--no-first-run", "--disable-background-networking",
            "--disable-component-update", "--disable-sync",
            *(["--no-sandbox"] if os.geteuid() == 0 else [])]
LAPTOP = 1366, 768


class BrowserCase(RunCase):
    def use(self, output, steps, *flags, window=LAPTOP, is_mailed=True):
        """Returns what the function `steps` of use_report.js saw. A mailed page is opened away from
        its folder."""
        page = (self.folder if is_mailed else output) / "page.html"
        script = f"<script>{(HERE / 'use_report.js').read_text()}\nuse({steps});</script></body>"
        page.write_text(script.join((output / "report.html").read_text().rsplit("</body>", 1)))
        browser = subprocess.run(
            [*CHROMIUM, *flags, "--window-size={},{}".format(*window), "--dump-dom",
             f"--user-data-dir={self.folder / 'profile'}", page.as_uri()],
            capture_output=True, text=True, check=True, timeout=300)
        seen = json.loads(html.unescape(browser.stdout.split("<output>")[1].split("</output>")[0]))
        self.assertIsNone(seen.get("exception"))
        self.assertEqual((seen["markup"], seen["requests"], seen["sideways"]), (0, 0, 0))
        self.assertTrue(seen["links"])
        for link in seen["links"]:
            self.assertTrue((output / unquote(link)).exists(), link)
        return seen
