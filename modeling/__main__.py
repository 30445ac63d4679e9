"""`python -m linform` is the command `linform`."""

import sys

from linform._cli import main

if __name__ == "__main__":
    sys.exit(main())
