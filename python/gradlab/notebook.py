"""Says where a race can be watched."""

import sys
from collections.abc import Iterator
from contextlib import contextmanager
from html import escape

from gradlab.run import Run


@contextmanager
def showing(run: Run, show: bool) -> Iterator[None]:
    """Prints the run's address. A notebook shows its traces while it goes, and keeps the link."""
    ipython = sys.modules.get("IPython")
    if not (show and ipython and hasattr(ipython.get_ipython(), "kernel")):
        if show:
            print(f"Watch the race at {run.url}", file=sys.stderr, flush=True)
        yield
        return
    url = escape(run.url)
    link = {"text/plain": run.url, "text/html": f'<a href="{url}" target="_blank">Open the race in the dashboard</a>'}
    frame = f'<iframe src="{url}?embed=trace" title="The race" style="display:block;width:100%;height:420px;border:0"></iframe>'
    shown = ipython.display.display(link | {"text/html": link["text/html"] + frame}, raw=True, display_id=True)
    try:
        yield
    finally:
        shown.update(link, raw=True)  # a saved notebook outlives the server, and would have an empty frame
