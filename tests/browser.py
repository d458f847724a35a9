"""Drives headless Chromium, for the tests of the viewer and of the page of `ucp serve`."""

import base64
import json
import os
import subprocess
import sys
import time
from pathlib import Path

FLAGS = """--headless --disable-gpu --disable-quic --no-first-run --disable-background-networking
--disable-component-update --disable-sync --remote-debugging-pipe""".split()
SHIFT = 8
WIDE, LAPTOP, NARROW = (1440, 900), (1280, 800), (390, 844)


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

    def resize(self, width, height, touch=False):
        self.call("Emulation.setDeviceMetricsOverride", width=width, height=height, deviceScaleFactor=1, mobile=touch)
        self.call("Emulation.setTouchEmulationEnabled", enabled=touch)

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

    def open(self, page):
        self.call("Page.navigate", url=page.as_uri())
        self.wait_until_loaded()

    def reload(self):
        self.call("Page.reload")
        self.wait_until_loaded()

    def wait_until_loaded(self):
        self.wait_for("method", "Page.loadEventFired")
        self.wait_until("document.body.ariaBusy === 'false'")

    def wait_until(self, condition):
        deadline = time.monotonic() + 60
        while not self.value(condition):
            assert time.monotonic() < deadline, condition
            time.sleep(0.05)

    def text(self, selector):
        return " ".join(self.value(f"document.querySelector({selector!r}).innerText").split())

    def texts(self, selector):
        return self.value(f"[...document.querySelectorAll({selector!r})].map((element) => element.textContent)")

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

    def press(self, *keys, modifiers=0):
        for key in keys:
            text = key if len(key) == 1 else ""
            self.call("Input.dispatchKeyEvent", type="keyDown", key=key, text=text, modifiers=modifiers)

    def screenshot(self, name):
        for folder in sys.argv[2:]:
            Path(folder, f"{name}.png").write_bytes(base64.b64decode(self.call("Page.captureScreenshot")["data"]))
