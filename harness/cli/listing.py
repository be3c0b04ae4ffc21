"""The command that lists solvers, algorithms, shapes and formats."""

from harness.cli import options


def command(
    plugin: options.Plugins = None,
) -> None:
    """List the problems, algorithms, solvers, shapes, weight families, finders and formats."""
    from harness.cli.catalogue import catalogue
    from harness.cli.layout import say, wrapped
    from harness.config.plugins import load_plugins

    load_plugins(plugin or [])
    say(map(wrapped, catalogue()))
