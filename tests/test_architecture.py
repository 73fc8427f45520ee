import ast
import re
import subprocess
import sys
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


def sources(package, *suffixes):
    return [path for path in (ROOT / package).rglob("*") if path.suffix in suffixes]


@pytest.mark.parametrize("package", MAY_IMPORT)
def test_imports_run_one_way(package):
    imported = {
        name
        for path in sources(package, ".py", ".pyi", ".pyx", ".pxd")
        for name in re.findall(r"^\s*(?:from|c?import) (\w+)", path.read_text(encoding="utf-8"), re.MULTILINE)
    }
    assert imported & MAY_IMPORT.keys() <= MAY_IMPORT[package] | {package}


@pytest.mark.parametrize("package", ["emulator", "saik3", "algol_ports"])
def test_numerical_packages_neither_print_nor_open_files(package):
    calls = {
        (path.name, node.func.id)
        for path in sources(package, ".py")
        for node in ast.walk(ast.parse(path.read_bytes()))
        if isinstance(node, ast.Call) and isinstance(node.func, ast.Name) and node.func.id in ("print", "open")
    }
    assert not calls


def test_every_kernel_has_a_stub():
    kernels = [path for package in MAY_IMPORT for path in sources(package, ".pyx")]
    assert [path.name for path in kernels if not path.with_suffix(".pyi").exists()] == []


def test_help_loads_no_heavy_library():
    program = "import sys; from saik3_ui._cli import main; main(['--help']); print(*sys.modules)"
    loaded = subprocess.run([sys.executable, "-c", program], capture_output=True, text=True, check=True).stdout.split()
    assert "argparse" in loaded
    assert not {"numpy", "scipy", "matplotlib", "lasio"} & set(loaded)


def test_the_public_names_are_those_of_the_manual():
    rows = re.findall(r"^\| `([\w.]+)` \|(.*)", (ROOT / "docs/api.md").read_text(encoding="utf-8"), re.MULTILINE)
    assert len(rows) == 8
    for name, cells in rows:
        module = import_module(name)
        assert sorted(module.__all__) == sorted(re.findall(r"`(\w+)`", cells))
        assert all(getattr(module, public).__doc__ for public in module.__all__)


def test_links_lead_to_pages_and_headings_that_exist():
    def anchors(page):
        headings = re.findall(r"^#+ (.*)", page.read_text(encoding="utf-8"), re.MULTILINE)
        return {re.sub(r"[^\w\- ]", "", heading.lower()).replace(" ", "-") for heading in headings}

    broken = []
    for page in (ROOT / "README.md", *(ROOT / "docs").glob("*.md")):
        for file, anchor in re.findall(r"\]\(([\w./-]*)#?([\w-]*)\)", page.read_text(encoding="utf-8")):
            target = page.parent / file if file else page
            if not target.exists() or (anchor and anchor not in anchors(target)):
                broken.append((page.name, file, anchor))
    assert not broken
