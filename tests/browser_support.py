"""Drives headless Chromium through its DevTools pipe, and Firefox through Marionette. Neither needs a driver."""

import json
import os
import select
import socket
import subprocess
import time
from itertools import count

_FLAGS = (
    "--headless --disable-gpu --disable-quic --no-first-run --disable-background-networking"
    " --disable-component-update --disable-sync --remote-debugging-pipe"
)
_PATIENCE = 120  # seconds


class Browser:
    def __init__(self, program, profile):
        flags = [*_FLAGS.split(), f"--user-data-dir={profile}", *["--no-sandbox"] * (os.geteuid() == 0)]
        # Chromium reads commands from descriptor 3, and answers on 4.
        command = ["sh", "-c", 'exec "$@" 3<&0 4>&1 </dev/null >/dev/null 2>&1', "sh", program, *flags, "about:blank"]
        self._process = subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, bufsize=0)
        self._ids, self._unread, self._session, self.events = count(1), b"", {}, []

    def close(self):
        self._process.stdin.close()  # at which it quits
        try:
            self._process.wait(_PATIENCE)
        finally:
            self._process.kill()
            self._process.stdout.close()

    def open(self, path):
        self._session = {}
        target = self.call("Target.createTarget", url="about:blank")
        self._session = self.call("Target.attachToTarget", **target, flatten=True)
        for domain in ("Page", "Runtime", "Log", "Network"):
            self.call(f"{domain}.enable")
        self.events.clear()
        self.call("Page.navigate", url=path.as_uri())
        while not self.heard("Page.loadEventFired"):
            self._read()

    def call(self, method, **params):
        id_ = next(self._ids)
        self._process.stdin.write(json.dumps({"id": id_, "method": method, "params": params, **self._session}).encode())
        self._process.stdin.write(b"\0")
        while (message := self._read()).get("id") != id_:
            pass
        assert "error" not in message, message
        return message["result"]

    def evaluate(self, script):
        answer = self.call("Runtime.evaluate", expression=script, returnByValue=True, awaitPromise=True)
        assert "exceptionDetails" not in answer, answer
        return answer["result"].get("value")

    def click(self, element):
        """With the mouse, on the element that this script finds."""
        self.evaluate(f"{element}.scrollIntoView({{block: 'center'}})")
        box = self.evaluate(f"{element}.getBoundingClientRect().toJSON()")
        x, y = box["x"] + box["width"] / 2, box["y"] + box["height"] / 2
        for kind in ("mousePressed", "mouseReleased"):
            self.call("Input.dispatchMouseEvent", type=kind, x=x, y=y, button="left", clickCount=1)

    def type(self, element, text):
        self.click(element)
        self.call("Input.insertText", text=text)

    def resize(self, width):
        self.call(
            "Emulation.setDeviceMetricsOverride", width=width, height=844, deviceScaleFactor=1, mobile=width < 500
        )

    def heard(self, *methods):
        return [each["params"] for each in self.events if each["method"] in methods]

    def _read(self):
        while b"\0" not in self._unread:
            assert select.select([self._process.stdout], [], [], _PATIENCE)[0], "Chromium does not answer"
            chunk = self._process.stdout.read(1 << 20)
            assert chunk, "Chromium has quit"
            self._unread += chunk
        text, _, self._unread = self._unread.partition(b"\0")
        message = json.loads(text)
        if "method" in message and message.get("sessionId") == self._session.get("sessionId"):
            self.events.append(message)
        return message


class Firefox:
    """It listens on a free port of this machine, which it writes into its profile."""

    def __init__(self, program, profile):
        (profile / "user.js").write_text('user_pref("marionette.port", 0);')
        command = [program, "--headless", "--marionette", "--offline", "--no-remote", "--profile", profile]
        self._process = subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
        port, deadline = profile / "MarionetteActivePort", time.monotonic() + _PATIENCE
        while not (port.exists() and port.read_text()):
            assert time.monotonic() < deadline, "Firefox does not start"
            time.sleep(0.1)
        with socket.create_connection(("127.0.0.1", int(port.read_text())), _PATIENCE) as connection:
            self._stream, self._ids = connection.makefile("rwb"), count(1)
        self._read()
        self.call("NewSession")

    def close(self):
        self._stream.close()
        self._process.terminate()
        self._process.wait(_PATIENCE)

    def open(self, path):
        self.call("Navigate", url=path.as_uri())

    def call(self, command, **params):
        text = json.dumps([0, next(self._ids), f"WebDriver:{command}", params]).encode()
        self._stream.write(b"%d:%s" % (len(text), text))
        self._stream.flush()
        *_, error, result = self._read()
        assert not error, error
        return result.get("value")

    def evaluate(self, script):
        return self.call("ExecuteScript", script=f"return {script}", args=[])

    def click(self, element):
        self.call("ElementClick", id=next(iter(self.evaluate(element).values())))

    def type(self, element, text):
        self.call("ElementSendKeys", id=next(iter(self.evaluate(element).values())), text=text)

    def resize(self, width):
        self.call("SetWindowRect", width=width, height=844)

    def _read(self):
        length = b"".join(iter(lambda: self._stream.read(1) or b":", b":"))
        return json.loads(self._stream.read(int(length)))
