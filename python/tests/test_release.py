"""A program that was written against an earlier release keeps working."""

import subprocess
import sys
from pathlib import Path


def test_the_program_of_d7109f5_runs(root: Path) -> None:
    program = root / "tests/release/d7109f5/program.py"
    ran = subprocess.run([sys.executable, program], capture_output=True, text=True, check=False)
    assert (ran.returncode, ran.stdout) == (0, "done\n"), ran.stderr
