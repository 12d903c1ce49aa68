"""Runs a script in a report in Firefox. Debian has no driver for it, so the script goes into a copy of the page and prints its result."""

import json
import os
import shutil
import signal
import subprocess
import threading

import pytest

FIREFOX = shutil.which("firefox-esr") or shutil.which("firefox")
needs_firefox = pytest.mark.skipif(not FIREFOX, reason="needs Firefox")

LISTENER = """<script>
const complaints = [];
addEventListener("error", event => complaints.push(event.message));
addEventListener("unhandledrejection", event => complaints.push(String(event.reason)));
addEventListener("securitypolicyviolation", event => complaints.push(event.violatedDirective));
console.error = console.warn = (...parts) => complaints.push(parts.join(" "));
async function settle() {
  while (document.body.dataset.state === "drawing") await new Promise(resolve => setTimeout(resolve, 20));
}
</script>"""
RUNNER = """<script>
settle().then(async () => { %s }).catch(error => complaints.push(String(error)))
  .then(result => dump(`RESULT ${JSON.stringify({ result, complaints })}\\n`));
</script>"""


def evaluate(report, folder, script):
    """What the body of an async function returns once the plots are drawn. The page may not have complained."""
    page = report.read_text().replace("</head>", LISTENER + "</head>", 1)
    (folder / "firefox.html").write_text((RUNNER % script + "</body>").join(page.rsplit("</body>", 1)))
    (folder / "profile").mkdir()
    (folder / "profile/user.js").write_text('user_pref("browser.dom.window.dump.enabled", true);\n')
    command = [FIREFOX, "--headless", "--offline", "--no-remote", "--profile", folder / "profile", (folder / "firefox.html").as_uri()]
    options = {"env": {"HOME": str(folder), "PATH": os.environ["PATH"]}, "text": True, "start_new_session": True}
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL, **options) as browser:
        deadline = threading.Timer(240, os.killpg, (browser.pid, signal.SIGKILL))
        deadline.start()
        line = next((line for line in browser.stdout if line.startswith("RESULT ")), "")
        deadline.cancel()
        assert line, "Firefox gave no result"
        os.killpg(browser.pid, signal.SIGKILL)
    outcome = json.loads(line.removeprefix("RESULT "))
    assert outcome["complaints"] == []
    return outcome["result"]
