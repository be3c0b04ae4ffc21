"""The command that lists solvers, algorithms, shapes and formats."""

from harness.cli import arguments


def command(
    plugin: arguments.Plugins = None,
) -> None:
    """List the problems, algorithms, solvers, shapes, weight families, finders and formats."""
    from harness.cli.terminal.catalogue import catalogue
    from harness.cli.terminal.lines import say, wrapped
    from harness.plugins.loading import load_plugins

    load_plugins(plugin or [])
    say(map(wrapped, catalogue()))
