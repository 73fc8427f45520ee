"""MkDocs hooks: the README becomes the front page, and each public module gets a page of reference."""

import inspect
import logging
import os
import re
from dataclasses import fields, is_dataclass
from importlib import import_module
from pathlib import Path

from mkdocs.structure.files import File

ROOT = Path(__file__).resolve().parent.parent
DOCS = ROOT / "docs"
LINK = re.compile(r'\[([^\]]*)\]\(([\w./-]+)((?:#[\w-]+)?(?: "[^"]*")?)\)')
log = logging.getLogger("mkdocs.hooks.site_pages")


def reference_pages():
    """The page of each module in the table of public names."""
    table = (DOCS / "api.md").read_text(encoding="utf-8").partition("## Public names")[2]
    return {module: f"reference/{module}.md" for module in re.findall(r"^\| `([\w.]+)` \|", table, re.MULTILINE)}


def reference(module):
    """A module's page: its functions, and then its types."""
    parts = [f"# {module.__name__}", inspect.getdoc(module)]
    for name in sorted(module.__all__, key=lambda name: name[0].isupper()):
        parts.append(f"::: {module.__name__}.{name}")
        member = getattr(module, name)
        if is_dataclass(member) and any(field.name.startswith("_") for field in fields(member)):
            parts[-1] += "\n    options: {merge_init_into_class: false}"  # a result, which only its method can make
    return "\n\n".join(parts)


def on_config(config):
    config.nav.append({"API reference": [{module: page} for module, page in reference_pages().items()]})


def on_files(files, config):
    files.append(File.generated(config, "index.md", abs_src_path=str(ROOT / "README.md")))
    for module, page in reference_pages().items():
        files.append(File.generated(config, page, content=reference(import_module(module))))


def on_page_markdown(markdown, page, **_):
    """Turn the repository's links into the site's. The site has no source files, so a link to one becomes text."""
    place = DOCS / page.file.src_uri
    source = Path(page.file.abs_src_path or place)

    def for_the_site(link):
        text, file, rest = link.groups()
        target = (source.parent / file).resolve()
        if target == ROOT / "README.md":
            target = DOCS / "index.md"
        if target.is_relative_to(DOCS):
            return f"[{text}]({Path(os.path.relpath(target, place.parent)).as_posix()}{rest})"
        if not target.exists():
            log.warning("%s links to %s, which does not exist", source.name, file)
        return text

    return LINK.sub(for_the_site, markdown)


def on_page_content(html, **_):
    """Docstrings bring in an equation with two colons, as in reStructuredText."""
    return html.replace("::</p>", ":</p>")
