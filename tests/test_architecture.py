import ast
import re
import subprocess
import sys
from graphlib import TopologicalSorter
from importlib import import_module
from pathlib import Path

import pytest

ROOT = Path(__file__).parent.parent
MAY_IMPORT = {
    "tapes": set(),
    "emulator": {"tapes"},
    "saik3": {"emulator", "tapes"},
    "algol_ports": {"tapes"},
    "saik3_ui": {"tapes", "emulator", "saik3", "algol_ports"},
}
# The one import that runs backwards: from the methods of `Well` to its converters.
LAZY_CONVERTERS = "tapes.common.well", "tapes._files.bridges"


def sources(package, *suffixes):
    return [path for path in (ROOT / package).rglob("*") if path.suffix in suffixes]


def module_name(path):
    return ".".join(path.relative_to(ROOT).with_suffix("").parts)


def imported_names(path):
    """The dotted name of all that a file imports or cimports, at any depth of its code."""
    text = path.read_text(encoding="utf-8")
    if path.suffix in (".pyx", ".pxd"):
        statements = re.findall(r"^ *((?:from \S+ )?c?import (?:\([^)]*\)|.*))", text, re.MULTILINE)
        text = "\n".join(statements).replace("cimport", "import")
    for node in ast.walk(ast.parse(text)):
        if isinstance(node, ast.ImportFrom):
            assert not node.level, f"{path} has a relative import"
            yield from (f"{node.module}.{alias.name}" for alias in node.names)
        elif isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)


@pytest.fixture(scope="module")
def imports():
    """Each import within the project: the importing module, the imported module, and the imported name.

    A kernel's stub may name the types of its caller, so stubs are left out.
    """
    paths = [path for package in MAY_IMPORT for path in sources(package, ".py", ".pyx", ".pxd")]
    modules = set(map(module_name, paths))

    def home(name):
        parent = name.rpartition(".")[0]
        return next(own for own in (name, f"{name}.__init__", parent, f"{parent}.__init__") if own in modules)

    return {
        (module_name(path), home(name), name)
        for path in paths
        for name in imported_names(path)
        if package_of(name) in MAY_IMPORT
    }


def package_of(name):
    return name.partition(".")[0]


def test_packages_import_one_way(imports):
    pairs = {(package_of(importer), package_of(module)) for importer, module, _ in imports}
    assert {(one, other) for one, other in pairs if other not in {one, *MAY_IMPORT[one]}} == set()


def test_no_package_imports_what_another_keeps_private(imports):
    """What a package shares with the others stands in its `internal` module, or in `tapes.common`."""
    crossing = {(importer, name) for importer, _, name in imports if package_of(importer) != package_of(name)}
    assert {(importer, name) for importer, name in crossing if "._" in name} == set()


def test_imports_make_no_circle(imports):
    """In every folder the files and subfolders import each other one way only. Lazy imports count too."""
    edges = {(importer, module) for importer, module, _ in imports if importer != module}
    assert LAZY_CONVERTERS in edges
    order = TopologicalSorter()
    for importer, module in edges - {LAZY_CONVERTERS}:
        one, other = importer.split("."), module.split(".")
        fork = next(depth for depth, parts in enumerate(zip(one, other, strict=False), 1) if parts[0] != parts[1])
        order.add(".".join(one[:fork]), ".".join(other[:fork]))
    order.prepare()  # raises CycleError, which names the circle


@pytest.mark.parametrize("package", ["emulator", "saik3", "algol_ports"])
def test_numerical_packages_neither_print_nor_open_files(package):
    calls = {
        (path.name, node.func.id)
        for path in sources(package, ".py")
        for node in ast.walk(ast.parse(path.read_bytes()))
        if isinstance(node, ast.Call) and isinstance(node.func, ast.Name) and node.func.id in ("print", "open")
    }
    assert not calls


def test_the_shared_layer_takes_plain_values():
    """Only `options.py` knows of the command line, so that other front ends can use the rest."""
    shared = sources("saik3_ui/_shared", ".py")
    assert [path.name for path in shared if "argparse.Namespace" in imported_names(path)] == ["options.py"]


def test_every_kernel_has_a_stub():
    kernels = [path for package in MAY_IMPORT for path in sources(package, ".pyx")]
    assert [path.name for path in kernels if not path.with_suffix(".pyi").exists()] == []


def test_help_loads_no_heavy_library():
    program = "import sys; from saik3_ui._cli import main; main(['--help']); print(*sys.modules)"
    loaded = subprocess.run([sys.executable, "-c", program], capture_output=True, text=True, check=True).stdout.split()
    assert "argparse" in loaded
    assert not {"numpy", "scipy", "matplotlib", "lasio"} & set(loaded)


def test_the_public_names_are_those_of_the_manual():
    table = (ROOT / "docs/api.md").read_text(encoding="utf-8").partition("## Public names")[2]
    rows = re.findall(r"^\| `([\w.]+)` \|(.*)", table, re.MULTILINE)
    assert len(rows) == 9
    for name, cells in rows:
        module = import_module(name)
        assert sorted(module.__all__) == sorted(re.findall(r"`(\w+)`", cells))
        assert all(getattr(module, public).__doc__ for public in module.__all__)


def test_links_lead_to_pages_and_headings_that_exist():
    def anchors(page):
        headings = re.findall(r"^#+ (.*)", page.read_text(encoding="utf-8"), re.MULTILINE)
        return {re.sub(r"[^\w\- ]", "", heading.lower()).replace(" ", "-") for heading in headings}

    broken = []
    for page in (ROOT / "README.md", *(ROOT / "docs").rglob("*.md")):
        for file, anchor in re.findall(r'\]\(([\w./-]*)#?([\w-]*)(?: "[^"]*")?\)', page.read_text(encoding="utf-8")):
            target = page.parent / file if file else page
            if not target.exists() or (anchor and anchor not in anchors(target)):
                broken.append((page.name, file, anchor))
    assert not broken
