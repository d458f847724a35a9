"""Clicks and types in the chart viewer, in headless Chromium. tests/export.rs runs it.

Usage: viewer.py UCP [FOLDER FOR SCREENSHOTS]
"""

import base64
import json
import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path

FLAGS = """--headless --disable-gpu --disable-quic --no-first-run --disable-background-networking
--disable-component-update --disable-sync --remote-debugging-pipe""".split()
SHIFT = 8
WIDE, NARROW = (1440, 900), (390, 800)
# 26 words, with an error near the end.
LONG = (
    "När vi kom hem från skolan i går kväll ville min bror inte äta , "
    "eftersom han redan hade köpt en stort äpple i affären vid torget ."
)
PAPA = "Papa ate the caviar with a spoon"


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

    def resize(self, width, height):
        self.call("Emulation.setDeviceMetricsOverride", width=width, height=height, deviceScaleFactor=1, mobile=False)

    def wait_for(self, key, value):
        while True:
            while b"\0" not in self.buffer:
                more = self.process.stdout.read1()
                assert more, "Chromium has gone"
                self.buffer += more
            text, self.buffer = self.buffer.split(b"\0", 1)
            message = json.loads(text)
            assert message.get("method") != "Runtime.exceptionThrown" and "error" not in message, message
            assert message.get("method") != "Runtime.consoleAPICalled", message
            if message.get(key) == value:
                return message.get("result")

    def call(self, method, **params):
        self.process.stdin.write(json.dumps({"id": 1, "method": method, "params": params, **self.session}).encode())
        self.process.stdin.write(b"\0")
        self.process.stdin.flush()
        return self.wait_for("id", 1)

    def value(self, script):
        answer = self.call("Runtime.evaluate", expression=script, returnByValue=True, awaitPromise=True)
        assert "exceptionDetails" not in answer, answer
        return answer["result"].get("value")

    def view(self, *arguments, text=""):
        page = Path(FOLDER) / "page.html"
        subprocess.run([UCP, "view", *arguments, "-o", page], input=text, text=True, check=True, capture_output=True)
        self.open(page)

    def open(self, page):
        self.call("Page.navigate", url=page.as_uri())
        self.wait_for("method", "Page.loadEventFired")
        self.wait_until("document.body.ariaBusy === 'false'")

    def wait_until(self, condition):
        deadline = time.monotonic() + 60
        while not self.value(condition):
            assert time.monotonic() < deadline, condition
            time.sleep(0.05)

    def text(self, selector):
        return " ".join(self.value(f"document.querySelector({selector!r}).innerText").split())

    def count(self, selector):
        return self.value(f"document.querySelectorAll({selector!r}).length")

    def visible(self, selector):
        """The texts of those that lie whole in the window, are not cut short, and have nothing over them."""
        return self.value(f"""[...document.querySelectorAll({selector!r})].filter((element) => {{
            const {{ left, right, top, bottom }} = element.getBoundingClientRect();
            const isOnTop = (x, y) => element.contains(document.elementFromPoint(x, y));
            return isOnTop(left + 2, top + 2) && isOnTop(right - 2, bottom - 2)
                && element.scrollWidth <= element.clientWidth;
        }}).map((element) => element.textContent)""")

    def place(self, selector):
        element = f"document.querySelector({selector!r})"
        if not self.visible(selector):
            self.value(f"{element}.scrollIntoView({{block: 'center'}})")
        box = self.value(f"{element}.getBoundingClientRect().toJSON()")
        return {"x": box["x"] + box["width"] / 2, "y": box["y"] + box["height"] / 2}

    def mouse(self, kind, place, modifiers=0):
        self.call("Input.dispatchMouseEvent", type=kind, **place, button="left", clickCount=1, modifiers=modifiers)

    def click(self, selector, modifiers=0):
        place = self.place(selector)
        self.mouse("mousePressed", place, modifiers)
        self.mouse("mouseReleased", place, modifiers)

    def drag(self, first, last):
        self.mouse("mousePressed", self.place(first))
        self.mouse("mouseMoved", self.place(last))
        self.mouse("mouseReleased", self.place(last))

    def tap(self, selector):
        self.call("Input.dispatchTouchEvent", type="touchStart", touchPoints=[self.place(selector)])
        self.call("Input.dispatchTouchEvent", type="touchEnd", touchPoints=[])

    def choose(self, name):
        self.click(f'.edge[aria-label^="{name}"] .label')

    def press(self, *keys, modifiers=0):
        for key in keys:
            text = key if len(key) == 1 else ""
            self.call("Input.dispatchKeyEvent", type="keyDown", key=key, text=text, modifiers=modifiers)

    def labels(self):
        return self.value("[...document.querySelectorAll('.edge')].map((arc) => arc.ariaLabel.split(' (')[0])")

    def screenshot(self, name):
        for folder in sys.argv[2:]:
            Path(folder, f"{name}.png").write_bytes(base64.b64decode(self.call("Page.captureScreenshot")["data"]))


def opens_on_the_words(browser):
    browser.view(text=LONG)
    assert browser.visible(".word") == LONG.split()
    assert browser.visible(".error") == ["np-gender the words of this noun phrase differ in gender"]
    assert browser.visible(".word.faulty") == ["en", "stort", "äpple"]
    assert len(browser.visible(".edge .label")) == browser.count(".edge") and browser.count(".edge.active") == 0
    assert {"1--29 sentence", "21--24 np"} <= set(browser.labels()), browser.labels()
    browser.screenshot("long")
    browser.click("#show-passive")
    browser.click("#show-active")
    assert browser.count(".edge.active") > 50 and browser.visible(".word")[:3] == LONG.split()[:3]

    twice = f"{LONG[:-1]}, och {LONG}"
    browser.view(text=twice)
    assert browser.visible(".word") == twice.split() and len(browser.visible(".error")) == 2


def chains(browser):
    grammar = Path(FOLDER, "chain.cfg")
    grammar.write_text("S -> S 'a' | 'a'")
    browser.view("-g", grammar, text="a " * 12)
    assert browser.labels() == ["1--13 S"] and browser.count(".joint") == 11
    browser.click(".joint")
    assert " S " in browser.text("#edge-title")
    browser.click("#show-chains")
    assert len(browser.labels()) == 12


def narrow_window(browser):
    browser.view(text=LONG)
    browser.resize(*NARROW)
    browser.wait_until("document.querySelectorAll('.row').length > 3")
    browser.view(text=LONG)
    assert browser.visible(".word") == LONG.split() and len(browser.visible(".error")) == 1
    assert browser.value("document.documentElement.scrollWidth") == NARROW[0]
    browser.screenshot("narrow")
    browser.tap("#word-20")
    browser.wait_until("document.querySelector('#why.open') !== null")
    browser.tap("#word-22")
    assert browser.visible("#why h2")[0] == "21--24 en stort äpple" and "äpple" in browser.visible(".word.selected")
    browser.screenshot("narrow-why")
    browser.click("#over-words button")
    assert browser.visible("#edge-title")[0].startswith("21--24 np")


def ambiguity(browser):
    browser.view("-g", "rules/papa.cfg", text=PAPA)
    assert browser.visible(".word") == PAPA.split() and "1 of 2" in browser.text("#analyses")
    first = set(browser.labels())
    browser.screenshot("ambiguous")
    browser.click("#analysis-next")
    assert first ^ set(browser.labels()) == {"2--5 VP", "3--8 NP"}
    browser.choose("2--8 VP")
    browser.click("#derivation-next")
    assert set(browser.labels()) == first

    browser.view("-g", "rules/papa.cfg", text=PAPA + " with a spoon" * 2)
    assert "14 parses" in browser.text("#summary") and "1 of 14" in browser.text("#analyses")
    trees = set()
    for _ in range(14):
        trees.add(browser.text("#derivation #tree") + str(browser.labels()))
        browser.press(".")
    assert len(trees) == 14
    assert browser.count('.edge[aria-label*=" word"]') == 0

    grammar = Path(FOLDER, "cycle.cfg")
    grammar.write_text("S -> A | S E\nA -> S | 'a'\nE ->")
    browser.view("-g", grammar, text="a")
    assert browser.visible(".word") == ["a"] and "1--2 S" in browser.labels()


def edges_of_one_span(browser):
    browser.view("-g", "rules/agreement.grm", text="(#(ett AN) #(hus NN))")
    assert browser.labels().count("2--3 NOUN") == 1
    browser.choose("2--3 NOUN")
    assert browser.text(".edge.chosen").startswith("NOUN ×2")
    assert sorted(browser.visible("#variants .features")) == ["numb plur", "numb sing"]
    browser.click("#variants .variant:last-child")
    assert browser.text("#variants .chosen .features") in browser.text("#structure")


def why(browser):
    text = Path(FOLDER, "it's.input")
    text.write_text("(#(ett AN) #(hus NN))\n(#(a DS) #(dog NS) #(bark VP))")
    browser.view("-g", "rules/top-down.grm", text, "--sentence", "2")
    browser.drag("#word-2", "#word-0")
    assert browser.text("#why h2") == "1--4 a dog bark" and "No passive edge" in browser.text("#over-words")
    browser.click("#attempts .place")
    assert browser.text("#source-title").endswith(browser.text("#attempts .place")) and browser.visible(".marked")
    browser.click("#want")
    browser.value("document.activeElement.select()")
    browser.press("s")
    assert browser.text("#command").endswith("--sentence 2 --span 1--4 --want s")
    assert "Sentence 2 has no `s` over 1--4" in run_command(browser)
    browser.screenshot("why")
    browser.click("#word-0")
    browser.click("#word-1", SHIFT)
    assert browser.text("#over-words").startswith("np")
    browser.press("Escape", "w", "ArrowLeft", "ArrowRight")
    browser.press("ArrowRight", modifiers=SHIFT)
    assert browser.visible(".word.selected") == ["dog", "bark"]
    browser.click("#unfold-words")
    assert {label.split()[0] for label in browser.labels()} <= {"2--2", "2--3", "2--4", "3--3", "3--4", "4--4"}

    browser.view(text="Hon sover. Vi har en hus.")
    browser.press("n")
    browser.wait_until("document.querySelector('.error') !== null")
    browser.click(".error")
    assert "has the `np` over 3--5" in (told := run_command(browser)), told


def run_command(browser):
    path = f"{Path(UCP).resolve().parent}{os.pathsep}{os.environ['PATH']}"
    command = browser.value("document.querySelector('#command').textContent")
    return subprocess.check_output(["sh", "-c", command], env={**os.environ, "PATH": path}, text=True)


def newspaper(browser):
    browser.view("-g", "rules/newspaper.grm", "corpora/newspaper/sentence.input")
    browser.click("#show-passive")
    browser.click("#show-active")
    assert "156 of 156 edges" in browser.text("#summary")
    browser.choose("4--5 noun.tail")
    browser.choose("5--6 PREP")
    assert "<* phr.cat> is missing, not 'pp" in browser.text("#meeting") and browser.visible("#meeting p")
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
    browser.resize(1200, 720)
    browser.view(text="Hon har köpte en ny hus i den lilla staden.")
    assert "2 errors" in browser.text("#summary") and browser.count(".word.faulty") == 4
    browser.choose("4--7 np ")
    browser.drag("#word-3", "#word-5")
    browser.screenshot("viewer")
    browser.click("#feature")
    browser.press(*"lem = 'hus")
    spans = [[int(vertex) for vertex in label.split()[0].split("--")] for label in browser.labels()]
    assert spans and all(start <= 6 < stop for start, stop in spans), browser.labels()


def differences(browser):
    for name, text in [("before", "(#(ett AN) #(hus NN) (NU))"), ("after", "(#(ett AN) #(tak NN))")]:
        command = [UCP, "parse", "-g", "rules/agreement.grm", "--format", "xml"]
        Path(FOLDER, name).write_bytes(subprocess.check_output(command, input=text.encode()))
    browser.view(f"{FOLDER}/before", f"{FOLDER}/after")
    browser.click("#theme")
    browser.choose("2--3 NOUN")
    assert "<* lem>: 'hus -> 'tak" in browser.text("#structure") and browser.count(".edge.removed") > 0
    browser.click("#word-0")
    assert "Stored charts hold no attempts" in browser.text("#attempts") and browser.count("#command") == 0
    browser.screenshot("diff")
    browser.view("tests/data/printed-ucp2.chart", "tests/data/printed-ucp-light.chart")
    assert len(browser.visible(".word")) == browser.count(".word") > 5 and browser.count(".edge.reported") > 0
    browser.screenshot("listings")
    browser.click("#show-passive")
    browser.click("#show-active")
    assert browser.count(".edge") > 100


def markup_stays_text(browser):
    word = "</script><!--<img/src=x>&amp;{{data}}]]>"
    grammar = Path(FOLDER, "markup.cfg")
    grammar.write_text(f"S -> '{word}'")
    browser.view("-g", grammar, text=word)
    browser.click(".word")
    assert all(word in browser.text(part) for part in (".word", "#sentence", "#derivation", "#why h2", "#command"))
    assert browser.count("img") == 0 and "has the `S`" in run_command(browser)


def no_sentences(browser):
    browser.view(text="")
    assert browser.text("#chart") == "<stdin> has no sentences."


def large_chart(browser):
    grammar = Path(FOLDER, "large.cfg")
    grammar.write_text("".join(f"S{n} -> 'a' | 'a' S{n}\n" for n in range(6)))
    browser.view("-g", grammar, text="a " * 40)
    assert len(browser.visible(".word")) == 40
    browser.click("#show-passive")
    assert browser.count(".edge") > 4900 and browser.visible(".word")
    browser.press("Escape", "End", "ArrowLeft", "[")
    assert browser.count(".edge.chosen") > 0 and browser.visible(".word")


CHECKS = [
    opens_on_the_words,
    chains,
    narrow_window,
    ambiguity,
    edges_of_one_span,
    why,
    errors,
    differences,
    newspaper,
    markup_stays_text,
    no_sentences,
    large_chart,
]

if __name__ == "__main__":
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as FOLDER:
        UCP, BROWSER = sys.argv[1], Browser(FOLDER)
        try:
            for check in CHECKS:
                BROWSER.resize(*WIDE)
                check(BROWSER)
        finally:
            BROWSER.process.terminate()
            BROWSER.process.wait()
