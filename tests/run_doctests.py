"""Run Sage's doctester on the given files, or on the package, the manual and the README."""

import os
import re
import sys
import tempfile
import textwrap
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent


def readme_examples(folder):
    """Write the README's Sage sessions as reST, since the doctester reads no Markdown."""
    blocks = re.findall(r"```\w*\n(sage: .*?)```", (ROOT / "README.md").read_text(), re.DOTALL)
    path = Path(folder) / "README.rst"
    path.write_text("Examples::\n\n" + textwrap.indent("".join(blocks), "    "))
    return path


def main():
    sys.path.insert(0, str(ROOT))
    os.environ["PATH"] = f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"
    import doctest_environment  # noqa: F401
    from sage.doctest.control import DocTestController, DocTestDefaults

    with tempfile.TemporaryDirectory() as folder:
        files = sys.argv[1:] or [
            *sorted(ROOT.glob("sage_latdiam/**/*.py")),
            *sorted(ROOT.glob("doc/*.rst")),
            readme_examples(folder),
        ]
        files = [str(Path(f).resolve()) for f in files if "sage: " in Path(f).read_text()]
        options = DocTestDefaults(
            environment="doctest_environment",
            force_lib=True,
            optional={"sage"},
            nthreads=2,
            warn_long=0,
            stats_path=str(Path(folder) / "timings.json"),
        )
        os.chdir(folder)
        return DocTestController(options, files).run()


if __name__ == "__main__":
    sys.exit(main())
