"""The time of `import linform` in a new process, beside that of `import scipy.sparse`. The target is 1.2 times."""

import argparse
import os
import subprocess
import sys
import tempfile

TARGET = 1.2
PROBE = "import time; began = time.thread_time(); import {}; print(time.thread_time() - began)"


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--repeats", type=int, default=15, help="the best of so many runs counts")
    repeats = parser.parse_args().repeats
    with tempfile.TemporaryDirectory() as cache:
        # An editable install may have no bytecode yet, so both packages get theirs from the first run.
        environment = os.environ | {"PYTHONPYCACHEPREFIX": cache, "PYTHONDONTWRITEBYTECODE": ""}

        def seconds(module):
            return float(subprocess.check_output([sys.executable, "-c", PROBE.format(module)], env=environment))

        runs = [(seconds("scipy.sparse"), seconds("linform")) for _ in range(repeats + 1)]
    peer, ours = map(min, zip(*runs[1:], strict=True))
    print(f"scipy.sparse {1000 * peer:.0f} ms, linform {1000 * ours:.0f} ms: {ours / peer:.2f}× (target {TARGET}×)")


if __name__ == "__main__":
    main()
