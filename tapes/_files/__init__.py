"""Reading and writing well files. Each format's code is loaded when a file needs it, so that a run starts fast."""

from typing import TYPE_CHECKING

from tapes._files.formats import read_well, write_well

if TYPE_CHECKING:
    from tapes._files.csv_writer import write_table
    from tapes._files.table import Table, read_table
else:

    def __getattr__(name: str) -> object:
        from importlib import import_module

        modules = {"Table": "table", "read_table": "table", "write_table": "csv_writer"}
        if name not in modules:
            raise AttributeError(name)
        return getattr(import_module(f"{__name__}.{modules[name]}"), name)


__all__ = ["Table", "read_table", "read_well", "write_table", "write_well"]
