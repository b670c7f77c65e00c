"""The verifier as one file that a referee can read and run."""

from collections.abc import Iterator
from importlib.resources import files
from importlib.resources.abc import Traversable

_HEAD = '''\
"""Check certdf certificates, and print the theorem that each proves: python verify.py FILE...

This needs Python 3.11 or later and python-flint. SOURCES holds the modules of certdf's verifier, each verbatim, and
the lines at the end import them from there. Start reading at the function `check` in "__init__.py".
"""

import importlib
import importlib.util
import sys

PACKAGE = "certdf_verifier"
SOURCES = {}
'''

_LOADER = """

def source_of(name):
    path = "/".join(name.split(".")[1:])
    keys = (f"{path}.py", f"{path}/__init__.py".lstrip("/"))
    return next((key for key in keys if key in SOURCES), None)


class Importer:
    def find_spec(self, name, path=None, target=None):
        if name.split(".")[0] == PACKAGE and (key := source_of(name)):
            return importlib.util.spec_from_loader(name, self, is_package=key.endswith("__init__.py"))
        return None

    def create_module(self, spec):
        return None

    def exec_module(self, module):
        key = source_of(module.__name__)
        exec(compile(SOURCES[key], f"<{key}>", "exec"), module.__dict__)


if __name__ == "__main__":
    sys.meta_path.insert(0, Importer())
    if sys.version_info < (3, 11) or importlib.util.find_spec("flint") is None:
        print("This needs Python 3.11 or later, and: pip install 'python-flint>=0.9,<0.10'", file=sys.stderr)
        sys.exit(2)
    sys.exit(importlib.import_module(f"{PACKAGE}.__main__").main())
"""


def _sources(folder: Traversable, prefix: str = "") -> Iterator[tuple[str, str]]:
    for entry in sorted(folder.iterdir(), key=lambda entry: (entry.is_dir(), entry.name)):
        if entry.is_dir():
            yield from _sources(entry, f"{prefix}{entry.name}/")
        elif entry.name.endswith(".py"):
            yield prefix + entry.name, entry.read_text(encoding="utf-8")


def verifier_script() -> str:
    sections = []
    for path, source in _sources(files("certdf") / "verifier"):
        # Three apostrophes in a source would end the string that holds it.
        quoted = source.replace("'''", "''' \"'''\" r'''")
        sections.append(f"\n# {f' {path} ':=^100}\nSOURCES[\"{path}\"] = r'''{quoted}'''\n")
    return _HEAD + "".join(sections) + _LOADER
