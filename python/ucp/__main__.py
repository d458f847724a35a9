"""The `ucp` command."""

import signal
import sys

from . import _ucp


def main() -> int:
    """Runs the command with this process's arguments."""
    # Python's own handler would not act until the command had ended.
    signal.signal(signal.SIGINT, signal.SIG_DFL)
    return _ucp.command(["ucp", *sys.argv[1:]])


if __name__ == "__main__":
    sys.exit(main())
