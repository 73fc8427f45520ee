"""The version of the whole project."""

VERSION = "0.2.0"
