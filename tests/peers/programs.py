"""Running the tools, and the programs that they are compared with."""

import json
import os
import subprocess
from pathlib import Path
from typing import Any

ROOT = Path(__file__).resolve().parents[2]
TOOLS = Path(os.environ.get("TOOLS", ROOT / "target" / "release")).resolve()
# Only a hang takes this many seconds.
PATIENCE = 300


def attempt(*command: str | Path, stdin: str = "") -> subprocess.CompletedProcess[str]:
    return subprocess.run(
        command, input=stdin, capture_output=True, encoding="utf-8", timeout=PATIENCE, check=False
    )


def run(*command: str | Path, stdin: str = "") -> str:
    """The output of a command that must succeed, with no message or warning."""
    result = attempt(*command, stdin=stdin)
    assert (result.returncode, result.stderr) == (0, ""), f"{command}: {result.stderr[:2000]}"
    return result.stdout


def tool(name: str, *arguments: str, stdin: str = "", form: str = "text") -> str:
    return run(TOOLS / name, "--format", form, *arguments, stdin=stdin)


def ask(environment: str, script: str, *arguments: str, questions: list[Any]) -> list[Any]:
    """The answers of a script of this folder, in one of the environments that `.ci/run` makes."""
    python = ROOT / "target" / environment / "bin" / "python"
    lines = "".join(json.dumps(question) + "\n" for question in questions)
    result = attempt(python, Path(__file__).parent / script, *arguments, stdin=lines)
    assert result.returncode == 0, result.stderr[-2000:]
    # Sage's library for braids may put a remark before an answer.
    return [
        json.loads(line[line.index("[") :]) for line in result.stdout.splitlines() if "[" in line
    ]


def gap(statements: str) -> str:
    """What GAP prints, with its lines broken as on a screen. Any error is a failure."""
    return run("gap", "-q", "-A", "--quitonbreak", stdin=statements + "\nQUIT;\n")
