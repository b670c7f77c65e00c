"""The verifier as one file that a referee can read and run."""

from importlib.resources import files

_HEAD = '''\
"""Check certdf certificates, and print the theorem that each proves: python verify.py FILE...

This needs Python 3.11 or later and python-flint. SOURCES holds the modules of certdf's verifier, each verbatim, and
the lines at the end import them from there. Start reading at the function `check` in "__init__".
"""

import importlib
import importlib.util
import sys

PACKAGE = "certdf_verifier"
SOURCES = {}
'''

_LOADER = """

class Importer:
    def find_spec(self, name, path=None, target=None):
        package, _, module = name.partition(".")
        if package == PACKAGE and (module or "__init__") in SOURCES:
            return importlib.util.spec_from_loader(name, self, is_package=not module)
        return None

    def create_module(self, spec):
        return None

    def exec_module(self, module):
        name = module.__name__.partition(".")[2] or "__init__"
        exec(compile(SOURCES[name], f"<{name}>", "exec"), module.__dict__)


if __name__ == "__main__":
    sys.meta_path.insert(0, Importer())
    if sys.version_info < (3, 11) or importlib.util.find_spec("flint") is None:
        print("This needs Python 3.11 or later, and: pip install 'python-flint>=0.9,<0.10'", file=sys.stderr)
        sys.exit(2)
    sys.exit(importlib.import_module(f"{PACKAGE}.__main__").main())
"""


def verifier_script() -> str:
    modules = [entry for entry in (files("certdf") / "verifier").iterdir() if entry.name.endswith(".py")]
    sections = []
    for module in sorted(modules, key=lambda entry: entry.name):
        # Three apostrophes in a source would end the string that holds it.
        source = module.read_text(encoding="utf-8").replace("'''", "''' \"'''\" r'''")
        sections.append(f"\n# {f' {module.name} ':=^100}\nSOURCES[\"{module.name[:-3]}\"] = r'''{source}'''\n")
    return _HEAD + "".join(sections) + _LOADER
