"""The `evostudio` command. Each module here adds its commands to the group."""

import pkgutil
from importlib import import_module

from evostudio.cli.group import main

for _module in pkgutil.iter_modules(__path__):
    import_module(f"{__name__}.{_module.name}")

__all__ = ["main"]
