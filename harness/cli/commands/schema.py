"""The command that prints the JSON schema of configs."""

import json

from harness.cli import arguments


def command(
    plugin: arguments.Plugins = None,
) -> None:
    """Print the JSON Schema of configs, with which an editor can check and complete them."""
    from harness.config.sweep_keys import schema
    from harness.plugins.loading import load_plugins

    load_plugins(plugin or [])
    print(json.dumps(schema(), indent=2))
