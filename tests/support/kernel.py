"""A real kernel, which is sent only the text of cells, as by any front end."""

import contextlib
import sys
from dataclasses import dataclass, field

from jupyter_client.kernelspec import KernelSpec
from jupyter_client.manager import KernelManager

PATIENCE = 300  # seconds


@dataclass
class Reply:
    """What a cell showed. ``updates`` are the notes that it rewrote under other cells."""

    printed: str = ""
    shown: list = field(default_factory=list)
    notes: list = field(default_factory=list)
    updates: list = field(default_factory=list)
    error: str = ""
    sliders: list = field(default_factory=list)


class Kernel:
    def __init__(self, manager, client):
        self._manager, self._client = manager, client

    def run(self, code, interrupt_on=None):
        return self._reply(self._client.execute(code, stop_on_error=False), interrupt_on)

    def move(self, slider, index):
        content = {"comm_id": slider, "data": {"method": "update", "state": {"index": index}}}
        message = self._client.session.msg("comm_msg", content)
        self._client.shell_channel.send(message)
        return self._reply(message["header"]["msg_id"])

    def _reply(self, request, interrupt_on=None):
        reply = Reply()
        while True:
            message = self._client.get_iopub_msg(timeout=PATIENCE)
            kind, content = message["msg_type"], message["content"]
            if message["parent_header"].get("msg_id") != request:
                continue
            if kind == "status" and content["execution_state"] == "idle":
                return reply
            if kind == "stream":
                reply.printed += content["text"]
                if interrupt_on and interrupt_on in content["text"]:
                    self._manager.interrupt_kernel()
            elif kind == "error":
                reply.error = content["ename"]
            elif kind == "comm_open" and "_options_labels" in content["data"].get("state", {}):
                reply.sliders.append(content["comm_id"])
            elif kind == "update_display_data":
                reply.updates.append(content["data"]["text/plain"])
            elif kind in ("display_data", "execute_result"):
                is_note = 'class="limsim-note"' in content["data"].get("text/html", "")
                (reply.notes if is_note else reply.shown).append(content["data"]["text/plain"])


@contextlib.contextmanager
def started(python=sys.executable, **options):
    manager = KernelManager()
    command = [str(python), "-m", "ipykernel_launcher", "-f", "{connection_file}"]
    manager._kernel_spec = KernelSpec(argv=[*command, "--HistoryManager.enabled=False"])
    manager.start_kernel(**options)
    client = manager.client()
    try:
        client.start_channels()
        client.wait_for_ready(PATIENCE)
        yield Kernel(manager, client)
    finally:
        client.stop_channels()
        manager.shutdown_kernel(now=True)
