"""Makes a program of CBC's shared library: `python _launcher.py LIBRARY WORDS...` acts as `cbc WORDS...`.

It runs as a script in the child process, once for each solve, so it imports nothing that it can do without.
"""

import ctypes
import os
import sys

# The C++ function callCbc(const char *), as GCC and Clang name it.
ENTRY = "_Z7callCbcPKc"
# C's constants, the same on Linux and macOS. Importing `signal` for them would add a fifth to a small solve.
SIGINT, SIGPIPE, LINE_BUFFERED = 2, 13, 1
# The exit code when the library does not load, as a shell's for a program that does not.
UNLOADABLE = 126


def main(library: str, words: list[str]) -> int:
    try:
        call = ctypes.CDLL(library)[ENTRY]
        c_library = ctypes.CDLL(None)
        output = ctypes.c_void_p.in_dll(c_library, "__stdoutp" if sys.platform == "darwin" else "stdout")
    except (OSError, AttributeError, ValueError) as error:
        print(error, flush=True)
        return UNLOADABLE
    # Python's handlers would run only once CBC had returned.
    for number in (SIGINT, SIGPIPE):
        c_library.signal(number, None)
    c_library.setvbuf(output, None, LINE_BUFFERED, ctypes.c_size_t(0))
    # CBC splits the line at its spaces, and no word has one.
    call(" ".join(words).encode())
    c_library.fflush(None)
    return 0


if __name__ == "__main__":
    os._exit(main(sys.argv[1], sys.argv[2:]))
