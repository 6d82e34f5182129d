"""The prompt and scripts of ``latdiam-sage``."""

import subprocess
import sys

from samples import ROOT

COMMAND = [sys.executable, "-c", "from sage_latdiam.entry.prompt import main; main()"]


def sage(*words, typed=""):
    return subprocess.run(
        [*COMMAND, *words], input=typed, cwd=ROOT, capture_output=True, text=True, timeout=600
    )


def test_the_readmes_examples_work_as_typed(tmp_path, monkeypatch):
    monkeypatch.setenv("IPYTHONDIR", str(tmp_path))
    blocks = (ROOT / "README.md").read_text().split("```python\n")[1:]
    lines = [line for block in blocks for line in block.partition("```")[0].splitlines()]
    typed = [line.removeprefix("sage: ") for line in lines if line.startswith("sage: ")]
    shown = sage(typed="\n".join(typed) + "\n").stdout
    answers = [line for line in lines if not line.startswith("sage: ")]
    assert "Error" not in shown and answers and all(f" {x}\n" in shown for x in answers)


def test_scripts_are_preparsed_and_get_their_arguments(tmp_path):
    body = "import sys\nif __name__ == '__main__':\n"
    body += "    print(2^3, polytopes.cube().dim(), sys.argv[1:])\n"
    for name, power in ("script.sage", 8), ("script.py", 1):
        (tmp_path / name).write_text(body)
        assert sage(tmp_path / name, "-x", "1").stdout == f"{power} 3 ['-x', '1']\n"


def test_failures_show_their_line_and_set_the_status():
    failed = sage("-c", "print(1/2)\nPolyhedron([[0]]).no_such_method()")
    assert (failed.returncode, failed.stdout) == (
        1,
        "1/2\n",
    ) and ".no_such_method()" in failed.stderr
    assert "there is no file" in sage("missing.sage").stderr
