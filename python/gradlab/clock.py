"""Times a sampler as gradlab times its own: by processor time, on one core."""

import ctypes
import os
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from importlib import import_module


class Stopwatch:
    def __init__(self) -> None:
        self._wall = self._processor = 0.0

    @property
    def seconds(self) -> float:
        # JAX's threads, and a BLAS's, use the processor while they wait for work. That must not count many times over.
        return min(self._wall, self._processor or self._wall)

    @contextmanager
    def running(self, posting: Callable[[], float]) -> Iterator[None]:
        """Adds a block's time. `posting` gives the processor time that posting has taken so far, which is left out."""

        def read() -> tuple[float, float, float]:
            children = os.times().children_user + os.times().children_system
            return time.perf_counter(), time.thread_time(), time.process_time() + children - posting()

        began = read()
        try:
            yield
        finally:
            wall, thread, process = (now - then for now, then in zip(read(), began, strict=True))
            self._wall += wall
            self._processor += max(thread, process)


# The functions that get and set the number of threads: in NumPy's wheels, in a system's OpenBLAS, and in MKL.
_THREAD_CONTROLS = [
    ("scipy_openblas_get_num_threads64_", "scipy_openblas_set_num_threads64_"),
    ("openblas_get_num_threads", "openblas_set_num_threads"),
    ("MKL_Get_Max_Threads", "MKL_Set_Num_Threads"),
]


def blas_threads() -> tuple[Callable[[], int], Callable[[int], object]] | None:
    """Returns those two functions of NumPy's BLAS, where they can be found."""
    with suppress(ImportError, OSError):
        library = ctypes.CDLL(import_module("numpy._core._multiarray_umath").__file__)
        for get, put in _THREAD_CONTROLS:
            if hasattr(library, get) and hasattr(library, put):
                return library[get], library[put]
    return None


@contextmanager
def one_blas_thread() -> Iterator[None]:
    """Threads that share a product wait for each other, and take ten times as long when our chains have the cores."""
    get, put = blas_threads() or (lambda: 1, lambda count: None)
    before = get()
    put(1)
    try:
        yield
    finally:
        put(before)
