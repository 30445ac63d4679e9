"""GLPK's C library: the calls that swiglpk cannot make, and a guard around all of them.

GLPK has one state for the whole process, and meets an error, even a numerical one, by calling a hook and then abort().
So it runs for one solve at a time, in a thread of its own, and the hook never returns: that thread sleeps for good.
"""

import ctypes
import threading
from collections import deque
from collections.abc import Callable
from concurrent.futures import Future
from ctypes import c_char_p, c_double, c_int, c_void_p

import swiglpk
from swiglpk import _swiglpk

from linform.backends._adapter.stopping import POLL, library_behind, watched
from linform.backends._contract import Answer, Settings, Status

# Unlike those of swiglpk, these calls let other threads run, and take callbacks and NumPy's arrays.
C = library_behind(_swiglpk, "glpk")
for _name, _result, _arguments in (
    ("glp_load_matrix", None, (c_void_p, c_int, c_void_p, c_void_p, c_void_p)),
    ("glp_simplex", c_int, (c_void_p, c_void_p)),
    ("glp_intopt", c_int, (c_void_p, c_void_p)),
    ("glp_eval_tab_row", c_int, (c_void_p, c_int, c_void_p, c_void_p)),
    ("glp_eval_tab_col", c_int, (c_void_p, c_int, c_void_p, c_void_p)),
    ("glp_ios_reason", c_int, (c_void_p,)),
    ("glp_ios_best_node", c_int, (c_void_p,)),
    ("glp_ios_node_bound", c_double, (c_void_p, c_int)),
    ("glp_ios_heur_sol", c_int, (c_void_p, c_void_p)),
    ("glp_ios_terminate", None, (c_void_p,)),
):
    getattr(C, _name).restype, getattr(C, _name).argtypes = _result, _arguments
OUTPUT_HOOK, ERROR_HOOK = ctypes.CFUNCTYPE(c_int, c_void_p, c_char_p), ctypes.CFUNCTYPE(None, c_void_p)
TURN = threading.Lock()
LONGEST = 2**31 - 1


def milliseconds(seconds: float) -> int:
    return int(min(1000 * seconds + 1, LONGEST))


def guarded(solve: Callable[[], Answer], settings: Settings) -> Answer:
    """What `solve` returns, or GLPK's last words if it gives up."""
    outcome: Future[Answer] = Future()
    # An error prints two lines: what went wrong, and where.
    lines: deque[str] = deque(maxlen=2)

    def on_output(_: object, text: bytes) -> int:
        lines.append(text.decode(errors="replace"))
        if settings.verbose:
            print(lines[-1], end="", flush=True)
        return 1

    def on_error(_: object) -> None:
        try:
            unhook()
            outcome.set_result(Answer(status=Status.numerical_error, message=" ".join(" ".join(lines).split())))
        finally:
            threading.Event().wait()

    def unhook() -> None:
        C.glp_term_hook(None, None)
        C.glp_error_hook(None, None)
        swiglpk.glp_term_out(printing.pop())

    def work() -> Answer:
        hooks = OUTPUT_HOOK(on_output), ERROR_HOOK(on_error)
        printing.append(swiglpk.glp_term_out(swiglpk.GLP_ON))
        C.glp_term_hook(hooks[0], None)
        C.glp_error_hook(hooks[1], None)
        try:
            return solve()
        finally:
            unhook()
            if swiglpk.glp_config("TLS"):
                # This build has a state for each thread, which would outlive it.
                swiglpk.glp_free_env()

    printing: list[int] = []
    while not TURN.acquire(timeout=POLL):
        if reason := settings.stop():
            return Answer(status=reason)
    try:
        return watched(work, settings, outcome=outcome)
    finally:
        TURN.release()
