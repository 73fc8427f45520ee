"""The `saik3` command, its charts and its reports. Nothing here is public Python API."""
