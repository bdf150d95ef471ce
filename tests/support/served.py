"""Starts `jakago open`, and uses its page as a person does."""

import contextlib
import http.client
import json
import shutil
import subprocess
from urllib.parse import urlsplit

from program import PROGRAM
from selenium import webdriver
from selenium.webdriver import ActionChains, Keys
from selenium.webdriver.common.by import By
from selenium.webdriver.support.select import Select
from selenium.webdriver.support.wait import WebDriverWait


def chromium():
    options = webdriver.ChromeOptions()
    options.binary_location = shutil.which("chromium")
    for flag in ("headless=new", "no-sandbox", "disable-dev-shm-usage", "disable-background-networking"):
        options.add_argument(f"--{flag}")
    options.set_capability("goog:loggingPrefs", {"browser": "ALL", "performance": "ALL"})
    return webdriver.Chrome(options, webdriver.ChromeService(shutil.which("chromedriver")))


class Server(contextlib.AbstractContextManager):
    def __init__(self, *arguments, program=PROGRAM):
        command = [program, "open", "--no-browser", *arguments]
        self.process = subprocess.Popen(command, stdout=subprocess.PIPE, text=True)
        self.url = self.process.stdout.readline().strip()
        self.port, self.root = urlsplit(self.url).port, urlsplit(self.url).path

    def __exit__(self, *_):
        self.process.kill()
        self.process.communicate()

    def send(self, path, body=None, headers=None, method=None):
        """The status and the body. A path that starts with a slash does not get the token."""
        with contextlib.closing(http.client.HTTPConnection("127.0.0.1", self.port, timeout=60)) as link:
            whole = path if path.startswith("/") else self.root + path
            link.request(method or ("GET" if body is None else "POST"), whole, body, headers or {})
            answer = link.getresponse()
            return answer.status, answer.read()

    def ask(self, path, **request):
        return json.loads(self.send(f"api/{path}", json.dumps(request) if request else None)[1])


class Page:
    """At a laptop's size. Each action returns once the page has caught up with it."""

    def __init__(self, browser, server):
        self.browser = browser
        size = {"width": 1440, "height": 810, "deviceScaleFactor": 1, "mobile": False}
        browser.execute_cdp_cmd("Emulation.setDeviceMetricsOverride", size)
        browser.get(server.url)
        self.wait(lambda: self.all("#verdict") and self.settle() and self.all(".section, .error"), 10)

    def wait(self, condition, seconds=30):
        return WebDriverWait(self.browser, seconds, 0.02).until(lambda _: condition())

    def settle(self):
        return self.wait(lambda: not self.all("body[aria-busy=true]"))

    def all(self, selector):
        return self.browser.find_elements(By.CSS_SELECTOR, selector)

    def __getitem__(self, name):
        return self.wait(lambda: self.all(f'[id="{name}"]'), 10)[0]

    @property
    def text(self):
        return self["text"].get_property("value")

    def click(self, *names):
        for name in names:
            self[name].click()
            self.settle()

    def type(self, name, words):
        self[name].send_keys(Keys.CONTROL, "a", Keys.NULL, words or Keys.DELETE, Keys.TAB)
        self.settle()

    def choose(self, name, value):
        Select(self[name]).select_by_value(value)
        self.settle()

    def reveal(self, key):
        self.choose(f"{key.rpartition('.')[0]}/more", key)

    def handle(self, key):
        (found,) = self.all(f'.handle[data-key="{key}"]')
        return found

    def drag(self, key, right, up=0):
        """In metres."""
        scale = float(self.all("#drawing svg")[0].get_attribute("data-scale"))
        hand = ActionChains(self.browser, duration=0)
        hand.drag_and_drop_by_offset(self.handle(key), round(right * scale), round(-up * scale)).perform()
        self.settle()
