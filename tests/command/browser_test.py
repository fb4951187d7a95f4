"""The reports in headless Chromium. A probe added to a copy of the page says what the browser laid out."""
import html
import json
import os
import re
import shutil
import subprocess
import unittest

from support import AWKWARD_NAMES, Case, skip_all

BROWSER = shutil.which("chromium") or shutil.which("google-chrome") or skip_all("Chromium is not installed")
PROBE = """<script>
const drawn = name => [...document.querySelectorAll(name)].filter(e => e.getBoundingClientRect().width + e.getBoundingClientRect().height > 5).length;
document.documentElement.dataset.probe = JSON.stringify({
  title: document.title, scripts: document.scripts.length, fetched: document.querySelectorAll('[src],[href]').length,
  cells: [...document.querySelectorAll('td')].map(e => e.textContent), overflow: document.documentElement.scrollWidth > innerWidth,
  drawn: Object.fromEntries(['route', 'depot', 'curve', 'bound', 'box'].map(name => [name, drawn('.' + name)]))});
</script>"""


class Reports(Case):
    def seen(self, name):
        page = self.folder / self.write("probed.html", self.read(name) + PROBE)
        flags = ["--headless", "--disable-gpu", "--disable-quic", "--no-first-run", "--disable-background-networking", "--disable-component-update",
                 "--disable-sync", f"--user-data-dir={self.folder}/profile", *(["--no-sandbox"] if os.geteuid() == 0 else [])]
        dom = subprocess.run([BROWSER, *flags, "--dump-dom", page.as_uri()], capture_output=True, encoding="utf-8", timeout=120).stdout
        found = json.loads(html.unescape(re.search(r'data-probe="([^"]*)"', dom)[1]))
        self.assertEqual((found["scripts"], found["fetched"], found["overflow"]), (1, 0, False))
        return found

    def test_solution_report(self):
        self.run_command("solve", self.awkward_places(), "--salesmen", 2, "--iterations", 50, "--report", "r.html")
        found = self.seen("r.html")
        self.assertEqual(found["title"], "<b>places")
        self.assertLessEqual(set(AWKWARD_NAMES), set(found["cells"]))
        self.assertEqual(found["drawn"], {"route": 2, "depot": 1, "curve": 1, "bound": 1, "box": 0})

    def test_experiment_report(self):
        self.run_command("compare", self.scatter(60), "--algorithm", "annealing,tabu,mmas", "--iterations", 30, "--seeds", 5, "--report", "r.html")
        found = self.seen("r.html")
        self.assertEqual(found["drawn"], {"route": 0, "depot": 0, "curve": 3, "bound": 1, "box": 3})
        self.assertIn("mmas", found["cells"])


unittest.main()
