"""Opens reports in headless Chromium."""

import contextlib
import csv
import json
import os
import shutil

from selenium import webdriver
from selenium.webdriver.chrome.service import Service
from selenium.webdriver.common.by import By
from selenium.webdriver.support.ui import Select, WebDriverWait

OFFLINE = ["disable-background-networking", "disable-component-update", "disable-sync", "disable-quic", "no-first-run"]


class Page:
    """One browser tab. Tests reach Selenium only through it, so that their files load without."""

    keys = webdriver.Keys

    def __init__(self, driver):
        self.driver = driver

    def open(self, path, width=1300, height=1000):
        self.driver.get("about:blank")
        self.complaints()
        self.command("Emulation.setDeviceMetricsOverride", width=width, height=height, deviceScaleFactor=1, mobile=False)
        self.driver.get(path.as_uri())
        return self.settle()

    def command(self, name, **parameters):
        return self.driver.execute_cdp_cmd(name, parameters)

    def evaluate(self, expression, *arguments):
        return self.driver.execute_script("return " + expression, *arguments)

    def settle(self):
        """Wait until every plot is drawn. On a busy machine, get() may return before the script of the page has run."""
        WebDriverWait(self.driver, 120, 0.05).until(lambda _: self.evaluate("document.body?.dataset.state") == "ready")
        return self

    def complaints(self):
        """The console's warnings and errors, and the requests for anything but the page itself, since the last call."""
        events = [json.loads(entry["message"])["message"] for entry in self.driver.get_log("performance")]
        requests = [event["params"]["request"]["url"] for event in events if event["method"] == "Network.requestWillBeSent"]
        foreign = [url for url in requests if url != self.driver.current_url.split("#")[0] and not url.startswith("data:")]
        return foreign + [entry["message"] for entry in self.driver.get_log("browser")]

    def find(self, selector):
        return self.driver.find_element(By.CSS_SELECTOR, selector)

    def click(self, selector):
        self.evaluate("arguments[0].scrollIntoView({block: 'center'})", self.find(selector))
        self.find(selector).click()
        return self.settle()

    def press(self, *keys):
        webdriver.ActionChains(self.driver).send_keys(*keys).perform()

    def enter(self, selector, text):
        """Type over what a box holds."""
        self.find(selector).send_keys(self.keys.CONTROL, "a")
        self.find(selector).send_keys(text or self.keys.DELETE)
        return self.settle()

    def download(self, button, path):
        """Click a button that saves a file, which must get the name of `path`."""
        self.command("Browser.setDownloadBehavior", behavior="allow", downloadPath=str(path.parent))
        self.click(button)
        WebDriverWait(self.driver, 30, 0.05).until(lambda _: path.exists() and path.stat().st_size, f"no file {path.name}")
        return path

    def download_table(self, button, path):
        with open(self.download(button, path), encoding="utf-8-sig", newline="") as file:
            return list(csv.DictReader(file))

    def pick(self, protein):
        self.evaluate("pickProtein(report.proteins.name.indexOf(arguments[0]), false)", protein)
        return self.settle()

    def click_point(self, name, point):
        """With the mouse, which works alike on SVG and on the canvas of a plot with many points."""
        locate = """((name, point) => {
          const { view, area } = allPlots.find(plot => plot.name === name);
          area.scrollIntoView({ block: "center" });
          const [box, [x, y], padding] = [area.getBoundingClientRect(), view.origin(), view.padding()];
          return { x: box.left + padding.left + x + view.scale("x")(point.x), y: box.top + padding.top + y + view.scale("y")(point.y) };
        })(...arguments)"""
        place = self.evaluate(locate, name, point)
        for event in ("mouseMoved", "mousePressed", "mouseReleased"):
            self.command("Input.dispatchMouseEvent", type=event, button="left", clickCount=1, **place)
        return self.settle()

    def choose(self, selector, label):
        Select(self.find(selector)).select_by_visible_text(label)
        return self.settle()

    def texts(self, selector):
        return self.evaluate("Array.from(document.querySelectorAll(arguments[0]), node => node.textContent)", selector)

    def text(self, selector):
        return " ".join(self.texts(selector))

    def table(self, selector):
        """The rows on show, as dictionaries."""
        headers, cells = self.texts(selector + " th"), self.texts(selector + " td")
        return [dict(zip(headers, cells[i : i + len(headers)])) for i in range(0, len(cells), len(headers))]

    def plotted(self, name, data="rows"):
        """The rows that a plot has drawn."""
        return self.evaluate("allPlots.find(plot => plot.name === arguments[0]).view.data(arguments[1])", name, data)

    def names_in(self, name, data):
        """The proteins among them."""
        names = self.evaluate("report.proteins.name")
        return {names[row["protein"]] for row in self.plotted(name, data)}

    def drawn(self):
        """The names of the figures that hold a plot."""
        figures = "document.querySelectorAll('.drawing > :is(svg, canvas)')"
        return set(self.evaluate(f"Array.from({figures}, node => node.closest('figure').id.replace('plot-', ''))"))


@contextlib.contextmanager
def open_browser():
    options = webdriver.ChromeOptions()
    options.binary_location = shutil.which("chromium")
    for flag in ["headless", "disable-gpu", "disable-dev-shm-usage", *OFFLINE] + (["no-sandbox"] if os.geteuid() == 0 else []):
        options.add_argument("--" + flag)
    options.set_capability("goog:loggingPrefs", {"browser": "WARNING", "performance": "ALL"})
    with webdriver.Chrome(service=Service(shutil.which("chromedriver")), options=options) as driver:
        yield Page(driver)
