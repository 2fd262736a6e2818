"""The `stagger` command. Each subcommand is the function `command` in the module of its name."""

from stagger_py.cli.entry import main

__all__ = ["main"]
