"""The command that prints the JSON schema of configs."""

import json

from harness.cli import options


def command(
    plugin: options.Plugins = None,
) -> None:
    """Print the JSON Schema of configs, with which an editor can check and complete them."""
    from harness.config.model import schema
    from harness.config.plugins import load_plugins

    load_plugins(plugin or [])
    print(json.dumps(schema(), indent=2))
