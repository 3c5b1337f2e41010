"""A limit on a child's memory, for Windows and macOS, where a process cannot set its own."""

import sys
import threading
import time
from contextlib import suppress

WATCH_SECONDS = 0.05


def limit_memory(process_id: int, most: int) -> None:
    """Kill the process, if it and its children ever hold more than so many bytes."""
    if sys.platform == "linux":
        return
    import psutil

    def watch() -> None:
        with suppress(psutil.Error):
            child = psutil.Process(process_id)
            while child.is_running():
                # On Windows, the Python of a virtual environment only launches the real one.
                family = [*child.children(), child]
                if sum(each.memory_info().rss for each in family) > most:
                    for each in family:
                        each.kill()
                time.sleep(WATCH_SECONDS)

    threading.Thread(target=watch, daemon=True).start()
