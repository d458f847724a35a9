"""Clicks and types in the chart viewer, in headless Chromium. tests/export.rs runs it.

Usage: viewer.py UCP [FOLDER FOR SCREENSHOTS]
"""

import base64
import json
import os
import subprocess
import sys
import tempfile
from pathlib import Path

FLAGS = """--headless --disable-gpu --disable-quic --no-first-run --disable-background-networking
--disable-component-update --disable-sync --remote-debugging-pipe""".split()


class Browser:
    """Speaks the DevTools protocol over pipes, so no port is opened."""

    def __init__(self, folder):
        flags = [*FLAGS, f"--user-data-dir={folder}/profile", *(["--no-sandbox"] if os.geteuid() == 0 else [])]
        command = ["sh", "-c", 'exec chromium "$@" 3<&0 4>&1 </dev/null >/dev/null 2>&1', "sh", *flags]
        self.process = subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE)
        self.buffer, self.session = b"", {}
        target = self.call("Target.createTarget", url="about:blank")
        self.session = self.call("Target.attachToTarget", **target, flatten=True)
        self.call("Page.enable")
        self.call("Runtime.enable")
        self.call("Emulation.setDeviceMetricsOverride", width=1400, height=860, deviceScaleFactor=1, mobile=False)

    def wait_for(self, key, value):
        while True:
            while b"\0" not in self.buffer:
                more = self.process.stdout.read1()
                assert more, "Chromium has gone"
                self.buffer += more
            text, self.buffer = self.buffer.split(b"\0", 1)
            message = json.loads(text)
            assert message.get("method") != "Runtime.exceptionThrown" and "error" not in message, message
            if message.get(key) == value:
                return message.get("result")

    def call(self, method, **params):
        self.process.stdin.write(json.dumps({"id": 1, "method": method, "params": params, **self.session}).encode())
        self.process.stdin.write(b"\0")
        self.process.stdin.flush()
        return self.wait_for("id", 1)

    def value(self, script):
        answer = self.call("Runtime.evaluate", expression=script, returnByValue=True)
        assert "exceptionDetails" not in answer, answer
        return answer["result"].get("value")

    def view(self, *arguments, text=""):
        page = Path(FOLDER) / "page.html"
        subprocess.run([UCP, "view", *arguments, "-o", page], input=text, text=True, check=True, capture_output=True)
        self.call("Page.navigate", url=page.as_uri())
        self.wait_for("method", "Page.loadEventFired")

    def text(self, selector):
        return " ".join(self.value(f"document.querySelector({selector!r}).innerText").split())

    def count(self, selector):
        return self.value(f"document.querySelectorAll({selector!r}).length")

    def click(self, selector):
        element = f"document.querySelector({selector!r})"
        self.value(f"{element}.scrollIntoView({{block: 'nearest', inline: 'nearest'}})")
        box = self.value(f"{element}.getBoundingClientRect().toJSON()")
        place = {"x": box["x"] + box["width"] / 2, "y": box["y"] + box["height"] / 2}
        for kind in ("mousePressed", "mouseReleased"):
            self.call("Input.dispatchMouseEvent", type=kind, **place, button="left", clickCount=1)

    def choose(self, name):
        self.click(f'.edge[aria-label^="{name}"] text')

    def press(self, *keys):
        for key in keys:
            self.call("Input.dispatchKeyEvent", type="keyDown", key=key, text=key if len(key) == 1 else "")

    def screenshot(self, name):
        for folder in sys.argv[2:]:
            Path(folder, f"{name}.png").write_bytes(base64.b64decode(self.call("Page.captureScreenshot")["data"]))


def newspaper(browser):
    browser.view("-g", "rules/newspaper.grm", "corpora/newspaper/sentence.input")
    assert (browser.count(".edge.passive"), browser.count(".edge.active")) == (64, 92)
    browser.choose("4--5 noun.tail")
    browser.choose("5--6 PREP")
    assert "<* phr.cat> is missing, not 'pp" in browser.text("#meeting")
    browser.choose("4--5 np ")
    assert "gender utr" in browser.text("#structure") and "VERNISSAGE.NN" in browser.text("#derivation")
    assert "defrule noun.done" in browser.text("#source .marked")
    browser.choose("4--4 np_noun")
    assert "the filter word.cat rejects" in browser.text("#meeting")

    browser.click("#back")
    browser.press(*"[" * 20, "]")
    assert browser.text("#task").startswith("Step 298 of 318") and browser.count(".unbuilt") > 0
    browser.press(*"]" * 20, "Escape", "Home", "ArrowRight")
    assert browser.text("#edge-title") == "1--1 advp (edge 1)" and browser.count(".unbuilt") == 0

    browser.press("/", *"noun.tail")
    assert 0 < browser.count(".edge") < 20
    browser.click("#span")
    browser.press(*"4--5")
    assert browser.count(".edge") == 1
    background = "getComputedStyle(document.body).backgroundColor"
    light = browser.value(background)
    browser.click("#theme")
    assert browser.value(background) != light


def errors(browser):
    browser.view(text="Hon har köpte en ny hus i den lilla staden.")
    assert "np-gender" in browser.text("#summary") and browser.count(".word.faulty") == 4
    browser.choose("4--6 np_inside")
    browser.choose("6--7 NOUN")
    browser.choose("4--7 np ")
    browser.screenshot("viewer")
    browser.click("#feature")
    browser.press(*"lem = 'hus")
    assert 0 < browser.count(".edge") < 10


def differences(browser):
    for name, text in [("before", "(#(ett AN) #(hus NN) (NU))"), ("after", "(#(ett AN) #(tak NN))")]:
        command = [UCP, "parse", "-g", "rules/agreement.grm", "--format", "xml"]
        Path(FOLDER, name).write_bytes(subprocess.check_output(command, input=text.encode()))
    browser.view(f"{FOLDER}/before", f"{FOLDER}/after")
    browser.click("#theme")
    browser.choose("2--3 NOUN")
    assert "<* lem>: 'hus -> 'tak" in browser.text("#structure") and browser.count(".edge.removed") > 0
    browser.screenshot("diff")
    browser.view("tests/data/printed-ucp2.chart", "tests/data/printed-ucp-light.chart")
    assert browser.count(".edge") > 100


def markup_stays_text(browser):
    word = "</script><!--<img/src=x>&amp;{{data}}]]>"
    grammar = Path(FOLDER, "markup.cfg")
    grammar.write_text(f"S -> '{word}'")
    browser.view("-g", grammar, text=word)
    assert browser.value("document.querySelector('.word').textContent") == word
    assert word in browser.text("#derivation") and browser.count("img") == 0


def large_chart(browser):
    grammar = Path(FOLDER, "large.cfg")
    grammar.write_text("".join(f"S{n} -> 'a' | 'a' S{n}\n" for n in range(6)))
    browser.view("-g", grammar, text="a " * 40)
    assert browser.count(".edge") > 5000
    browser.press("Escape", "End", "ArrowLeft", "[")
    assert browser.count(".chosen") == 1
    print(browser.value("`${state.shown.length} edges load in ${performance.timing.loadEventEnd - performance.timeOrigin}`"))


with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as FOLDER:
    UCP, BROWSER = sys.argv[1], Browser(FOLDER)
    try:
        for check in (errors, differences, newspaper, markup_stays_text, large_chart):
            check(BROWSER)
    finally:
        BROWSER.process.terminate()
        BROWSER.process.wait()
