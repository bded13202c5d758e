"""The command that draws a bridge file."""

from .console import say
from .options import File, Out, Settings, Variant, default_folder, loaded


def view(file: File, variant: Variant = None, settings: Settings = None, out: Out = None) -> None:
    """Draw a bridge file as it is understood, into view.html. No analysis runs."""
    from models.io.text import naming

    from ..report.view import view as view_of
    from .terminal import print_warnings

    project = loaded(file, variant, settings)
    with naming(str(file)):
        drawn = view_of(project)
    path = drawn.write(out or default_folder(file, variant, "view"))
    print_warnings(drawn.warnings)
    say(f"Drawings: {path}")
