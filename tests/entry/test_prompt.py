"""The prompt, scripts and Jupyter of ``latdiam-sage``."""

import json
import os
import subprocess
import sys
from importlib.util import find_spec

import pytest
from samples import ROOT

from sage_latdiam.entry import notebook, prompt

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


@pytest.mark.skipif(find_spec("sage.all") is not None, reason="is not the embedded Sage")
def test_the_embedded_sage_builds_the_polytopes_that_need_groups():
    calls = "dodecahedron()", "icosahedron()", "associahedron(['A', 3])"
    shown = sage("-c", "\n".join(f"print(polytopes.{call}.edge_diameter())" for call in calls))
    assert shown.stdout.split() == ["5", "3", "4"], shown.stderr


@pytest.mark.parametrize(
    "words, expected",
    [
        ("-n", "notebook"),
        ("-n jupyter", "notebook"),
        ("-n tour.ipynb --no-browser", "notebook tour.ipynb --no-browser"),
        ("-n --port 8899 -h", "notebook --port 8899 -h"),
        ("-n jupyterlab --port=8899", "jupyterlab --port=8899"),
        ("--notebook=jupyterlab tour.ipynb -y", "jupyterlab tour.ipynb -y"),
    ],
)
def test_jupyter_gets_its_arguments_and_our_kernel(words, expected, monkeypatch):
    commands = []
    monkeypatch.setenv("JUPYTER_PATH", "mine")
    monkeypatch.setattr(sys, "argv", ["latdiam-sage", *words.split()])
    monkeypatch.setattr(notebook, "find_spec", lambda module: module)
    monkeypatch.setattr(os, "execv", lambda program, command: commands.append(command))
    prompt.main()
    assert commands == [[sys.executable, "-m", *expected.split(), *notebook._KERNEL_OPTIONS]]
    ours, mine = os.environ["JUPYTER_PATH"].split(os.pathsep)
    assert mine == "mine" and os.path.isfile(f"{ours}/kernels/sagemath/kernel.json")


def test_a_missing_jupyter_names_its_extra(monkeypatch):
    monkeypatch.setattr(notebook, "find_spec", lambda module: None)
    with pytest.raises(SystemExit, match=r"\[jupyter\]"):
        notebook.open_jupyter([])


def stored_tour():
    return json.loads((ROOT / "doc/tour.ipynb").read_text(encoding="utf-8"))


def test_the_tours_kernel_has_sages_syntax_names_and_pictures(tmp_path, monkeypatch):
    manager = pytest.importorskip("jupyter_client.manager")
    for variable in "JUPYTER_PATH", "JUPYTER_RUNTIME_DIR", "IPYTHONDIR":
        monkeypatch.setenv(variable, str(tmp_path))
    notebook.offer_kernel()
    name = stored_tour()["metadata"]["kernelspec"]["name"]
    code = "line([(0, 0), (1, 1)]).show(figsize=1)\n2^3, 1/2, polytopes.cube().edge_diameter()"
    messages = []
    with manager.run_kernel(kernel_name=name, cwd=str(ROOT), startup_timeout=600) as client:
        reply = client.execute_interactive(code, output_hook=messages.append, timeout=600)
    assert reply["content"]["status"] == "ok", reply["content"]
    picture, answer = (x["content"]["data"] for x in messages if "data" in x["content"])
    assert "image/png" in picture and answer["text/plain"] == "(8, 1/2, 3)"


def test_the_tour_is_stored_with_its_outputs():
    cells = [cell for cell in stored_tour()["cells"] if cell["cell_type"] == "code"]
    assert cells and all(cell["outputs"] for cell in cells)
    assert any("image/png" in x.get("data", {}) for cell in cells for x in cell["outputs"])
