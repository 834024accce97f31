#!/usr/bin/env python3
"""Shows each line of standard input as the weight on a sign, through libbxc.

    scale-reader | python3 weight.py weighbridge.led COM3@57600

Copy the classes Content and Sign into a program of your own. bxc.h describes each call.
"""
import ctypes
import os
import queue
import sys
import threading
from ctypes import c_char_p, c_int, c_uint, c_void_p

ANY_ADDRESS = 0xFFFE


def load():
    if os.name != "nt":
        return ctypes.CDLL("libbxc.so.1")
    # Python does not look along PATH for a DLL. In the ZIP it is one folder up from here.
    here = os.path.dirname(os.path.abspath(__file__))
    beside = os.path.join(here, "bxc.dll")
    return ctypes.CDLL(beside if os.path.exists(beside) else os.path.join(here, "..", "bxc.dll"))


library = load()

# Without these, ctypes would cut each pointer to 32 bits.
for name, result, *arguments in [
    ("content_new", c_void_p),
    ("content_free", None, c_void_p),
    ("content_error", c_char_p, c_void_p),
    ("content_define", c_int, c_void_p, c_char_p, c_char_p),
    ("content_compile", c_int, c_void_p, c_char_p),
    ("sign_new", c_void_p),
    ("sign_free", None, c_void_p),
    ("sign_error", c_char_p, c_void_p),
    ("sign_warning", c_char_p, c_void_p),
    ("sign_open", c_int, c_void_p, c_char_p, c_uint),
    ("sign_upload", c_int, c_void_p, c_void_p, c_uint),
    ("sign_show", c_int, c_void_p, c_void_p),
    ("sign_set", c_int, c_void_p, c_char_p, c_char_p),
    ("sign_update", c_int, c_void_p),
    ("sign_flush", c_int, c_void_p),
]:
    function = getattr(library, "bxc_" + name)
    function.restype, function.argtypes = result, arguments


class BxcError(Exception):
    pass


class Handle:
    """One of the library's objects, for a `with` statement."""

    kind = None

    def __init__(self):
        self.pointer = self.function("new")()

    def __enter__(self):
        return self

    def __exit__(self, *failure):
        self.function("free")(self.pointer)
        self.pointer = None

    def function(self, verb):
        return getattr(library, f"bxc_{self.kind}_{verb}")

    def text(self, verb):
        return self.function(verb)(self.pointer).decode(errors="replace")

    def call(self, verb, *arguments):
        # The library's text is UTF-8. A NUL would end it early, and so cut a number short.
        arguments = [a.replace("\0", "?").encode() if isinstance(a, str) else a for a in arguments]
        if self.function(verb)(self.pointer, *arguments) != 0:
            raise BxcError(self.text("error"))


class Content(Handle):
    kind = "content"

    def compile(self, path, **variables):
        for name, value in variables.items():
            self.call("define", name, str(value))
        self.call("compile", path)


class Sign(Handle):
    kind = "sign"

    def open(self, target, address=ANY_ADDRESS):
        self.call("open", target, address)

    def upload(self, content):
        self.call("upload", content.pointer, 0)

    def show(self, content):
        """The content must outlast the sign."""
        self.call("show", content.pointer)

    def set(self, name, value):
        self.call("set", name, str(value))

    def update(self):
        """Sends what is due, and gives a warning or ""."""
        self.call("update")
        return self.text("warning")

    def flush(self):
        self.call("flush")


def read_lines(lines):
    for line in sys.stdin.buffer:
        lines.put(line.decode(errors="replace").strip())
    lines.put(None)


def show_weights(sign):
    lines = queue.Queue()
    threading.Thread(target=read_lines, args=[lines], daemon=True).start()

    # An update sends at most once a second and never waits, so it is called between weights too:
    # that sends one that came too soon, and renews the area before it expires.
    while True:
        try:
            line = lines.get(timeout=0.25)
        except queue.Empty:
            line = ""
        if line is None:
            return sign.flush()
        try:
            if line:
                sign.set("weight", line)
            problem = sign.update()
        except BxcError as error:
            problem = error  # the next update tries again
        if problem:
            print(problem, file=sys.stderr)


def main():
    if len(sys.argv) != 3:
        print("usage: weight.py FILE.led TARGET", file=sys.stderr)
        sys.exit(2)
    try:
        with Content() as content, Sign() as sign:
            content.compile(sys.argv[1])
            sign.open(sys.argv[2])
            sign.upload(content)
            sign.show(content)
            show_weights(sign)
    except BxcError as error:
        sys.exit(str(error))


if __name__ == "__main__":
    main()
