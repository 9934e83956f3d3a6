"""Running notebooks side by side, each in a kernel of its own."""

import contextlib
import copy
import os
import re
import signal
import sys
import tempfile
import threading
import time
import warnings
from concurrent.futures import ThreadPoolExecutor, as_completed
from importlib import import_module
from pathlib import Path
from typing import Any

import zmq
from jupyter_client.kernelspec import KernelSpecManager
from jupyter_client.manager import AsyncKernelManager
from nbclient import NotebookClient
from nbclient.exceptions import CellExecutionError, CellTimeoutError, DeadKernelError
from nbformat import NotebookNode
from tqdm import tqdm

from limsim._core._machine import GARBAGE_THRESHOLD, usable_cores
from limsim.site._errors import BookError
from limsim.site._run._cache import Cache
from limsim.site._source._files import PACKAGE
from limsim.site._source._page import Page, code_cells, pictures

_SECONDS_PER_CELL = 600
# A kernel takes up to 0.5 GB. It also holds 28 of our open files on Linux, and more on a Mac.
_MOST_KERNELS = 4
_FILES_PER_KERNEL, _FILES_IN_RESERVE = 48, 64
_WATCH_LOG = ".used"
_WATCHER = Path(__file__).with_name("_watch.py")
_WATCH = f"__import__('runpy').run_path({str(_WATCHER)!r}, run_name='__main__');"
_COLLECT_RARELY = f"__import__('gc').set_threshold({GARBAGE_THRESHOLD});"
_COLOR_CODE = re.compile(r"\x1b\[[0-9;]*m")


def execute(pages: list[Page], cache: Cache) -> dict[str, list[Any]]:
    """Each page's outputs, from the cache or a fresh run. Failures are never cached."""
    notebooks = [page for page in pages if page.code]
    outputs = {
        page.name: stored for page in notebooks if (stored := cache.load(page.code)) is not None
    }
    waiting = [page for page in notebooks if page.name not in outputs]
    print(f"Notebooks: {len(outputs)} cached, {len(waiting)} to run", flush=True)
    if not waiting:
        return outputs

    import_module("matplotlib.font_manager")  # or each kernel would index the fonts, and warn
    runner = _Runner(cache)
    failures = []
    progress = tqdm(total=len(waiting), desc="Running", unit="notebook")
    with progress, ThreadPoolExecutor(kernels_at_once()) as pool:
        try:
            runs = {pool.submit(runner.run, page): page for page in waiting}
            for run in as_completed(runs):
                name = runs[run].name
                try:
                    outputs[name], seconds = run.result()
                    progress.write(f"ran {name}.md in {seconds:.1f} s")
                except BookError as error:
                    failures.append(str(error))
                    progress.write(f"FAILED {name}.md")
                progress.update()
        except BaseException:
            pool.shutdown(wait=False, cancel_futures=True)
            runner.stop()
            raise
    if failures:
        raise BookError("\n\n".join(sorted(failures)))
    return outputs


def kernels_at_once() -> int:
    """One for each core, within a laptop's memory and this process's limit of open files."""
    most = min(usable_cores(), _MOST_KERNELS)
    if sys.platform != "win32":
        import resource

        limit, _ = resource.getrlimit(resource.RLIMIT_NOFILE)
        if limit != resource.RLIM_INFINITY:
            most = min(most, (limit - _FILES_IN_RESERVE) // _FILES_PER_KERNEL)
    return max(most, 1)


class _Runner:
    def __init__(self, cache: Cache) -> None:
        self._cache = cache
        self._kernels: set[AsyncKernelManager] = set()
        self._stopping = threading.Event()
        self._environment = os.environ | {
            "LIMSIM_STATIC": "1",
            "LIMSIM_WATCH_FOLDER": str(PACKAGE),
            "NUMBA_CACHE_DIR": str(cache.numba_folder),
            "OPENBLAS_NUM_THREADS": "1",
            "TQDM_DISABLE": "1",
        }
        self._environment.pop("MPLBACKEND", None)
        if PACKAGE.parent.name not in ("site-packages", "dist-packages"):
            # The kernel must import the copy of limsim that the cache was keyed on.
            paths = [str(PACKAGE.parent), os.environ.get("PYTHONPATH")]
            self._environment["PYTHONPATH"] = os.pathsep.join(filter(None, paths))

    def run(self, page: Page) -> tuple[list[Any], float]:
        started = time.perf_counter()
        notebook = copy.deepcopy(page.notebook)
        for cell in notebook.cells:
            cell.metadata.clear()  # no tag may skip a cell or excuse its failure
        # An empty folder: a notebook cannot come to depend on a file that the cache knows not of.
        with tempfile.TemporaryDirectory() as folder:
            self._run_cells(page, notebook, folder)
            used = Path(folder, _WATCH_LOG).read_text("utf-8").splitlines()
        outputs = [cell.outputs for cell in code_cells(notebook)]
        self._cache.save(page.code, outputs, used)
        return outputs, time.perf_counter() - started

    def stop(self) -> None:
        self._stopping.set()
        for kernel in list(self._kernels):
            if pid := getattr(kernel.provisioner, "pid", None):
                with contextlib.suppress(OSError):
                    os.kill(pid, signal.SIGTERM)

    def _run_cells(self, page: Page, notebook: NotebookNode, folder: str) -> None:
        current = 0

        def before(cell: NotebookNode, cell_index: int) -> None:
            nonlocal current
            current = cell_index
            if self._stopping.is_set():
                raise BookError("interrupted")

        def after(cell: NotebookNode, cell_index: int, execute_reply: dict[str, Any]) -> None:
            if execute_reply["content"]["status"] == "ok" and (fault := _fault(cell)):
                raise BookError(f"{page.locate(cell_index)} {fault}")

        # With no folders to search, "python3" is this interpreter and not a user's own kernel.
        kernel = AsyncKernelManager(kernel_spec_manager=KernelSpecManager(kernel_dirs=[]))
        if sys.platform != "win32":  # sockets in the folder: parallel kernels cannot race for ports
            kernel.transport, kernel.ip = "ipc", os.path.join(folder, ".kernel")
        else:  # or each kernel would print two warnings, neither of which a reader can act on
            kernel.transport_encryption = "auto" if zmq.has("curve") else "disabled"
            warnings.filterwarnings("ignore", "Proactor event loop", RuntimeWarning)
        client = NotebookClient(
            notebook,
            km=kernel,
            timeout=_SECONDS_PER_CELL,
            startup_timeout=_SECONDS_PER_CELL,
            record_timing=False,
            shutdown_kernel="immediate",  # a tidy exit takes a second, and nothing is left to save
            extra_arguments=[f"--IPKernelApp.code_to_run={_COLLECT_RARELY}{_WATCH}"],
            on_cell_execute=before,
            on_cell_executed=after,
        )
        self._kernels.add(kernel)
        try:
            log = {"LIMSIM_WATCH_LOG": os.path.join(folder, _WATCH_LOG)}
            client.execute(cwd=folder, env=self._environment | log, cleanup_kc=True)
        except (CellExecutionError, CellTimeoutError, DeadKernelError) as error:
            detail = _COLOR_CODE.sub("", str(error)).strip()
            raise BookError(f"{page.locate(current)} failed.\n{detail}") from None
        finally:
            self._kernels.discard(kernel)


def _fault(cell: NotebookNode) -> str:
    """What makes a cell that ran unfit to publish, if anything."""
    if printed := "".join(each.text for each in cell.outputs if each.get("name") == "stderr"):
        return f"gave a warning:\n{printed}"
    shown = pictures(cell)
    if len(shown) > 1 or not all("alt" in picture for picture in shown):
        return "must show one figure at most, through show() or explore(), so that it has alt text."
    return ""
