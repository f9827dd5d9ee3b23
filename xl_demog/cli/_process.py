"""A command's process: signals that end it, a pipe that closes, and its garbage collector."""

import atexit
import errno
import gc
import io
import os
import signal
import sys
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from typing import Any

_ENDINGS = ("SIGTERM", "SIGHUP", "SIGBREAK")


class Ended(KeyboardInterrupt):
    """Unwinds as Ctrl+C does, so that temporary files are removed."""


@contextmanager
def unwinding_on_signals(received: list[int]) -> Iterator[None]:
    """Signals are noted in `received`, since a library may raise its own error in ours' place."""

    def end(number: int, _frame: object) -> None:
        received.append(number)
        # A second signal must not cut the cleaning short.
        if len(received) == 1:
            raise Ended

    numbers = [getattr(signal, name) for name in _ENDINGS if hasattr(signal, name)]
    may_handle = threading.current_thread() is threading.main_thread()
    # One that is ignored, as under nohup, stays so.
    taken = [n for n in numbers if may_handle and signal.getsignal(n) == signal.SIG_DFL]
    for number in taken:
        signal.signal(number, end)
    try:
        yield
    finally:
        for number in taken:
            signal.signal(number, signal.SIG_DFL)


@contextmanager
def forgiving_streams() -> Iterator[None]:
    streams: tuple[Any, Any] = sys.stdout, sys.stderr
    sys.stdout, sys.stderr = (stream and _Forgiving(stream) for stream in streams)
    try:
        yield
    finally:
        with suppress(OSError, AttributeError):
            sys.stdout.flush()
        sys.stdout, sys.stderr = streams


class _Forgiving:
    """A stream whose reader may leave, as `head` does, and the command still writes its file."""

    def __init__(self, stream: Any) -> None:
        if isinstance(stream, io.TextIOWrapper):
            # Windows would write a file or a pipe in its code page, which lacks ⚠ and many letters.
            # An old console may lack them too, which is no reason to stop.
            stream.reconfigure(encoding=None if stream.isatty() else "utf-8", errors="replace")
        self._stream = stream

    def __getattr__(self, name: str) -> Any:
        return getattr(self._stream, name)

    def write(self, words: str) -> int:
        self._attempt(lambda: self._stream.write(words))
        return len(words)

    def flush(self) -> None:
        self._attempt(self._stream.flush)

    def _attempt(self, action: Callable[[], object]) -> None:
        try:
            action()
        except OSError as error:
            # What is still buffered would fail again as Python exits.
            with open(os.devnull, "wb") as nowhere:  # noqa: PTH123
                os.dup2(nowhere.fileno(), self._stream.fileno())
            # Windows calls a closed pipe an invalid argument.
            if error.errno not in (errno.EPIPE, errno.EINVAL):
                raise


def collect_seldom() -> None:
    """The collector would search the libraries as they load, and again as the process ends."""
    gc.set_threshold(100_000)
    atexit.register(gc.freeze)
