"""The page that every kind of report fills."""

from datetime import date
from pathlib import Path
from typing import Any

import jinja2

from .. import __version__
from .symbols import typeset


def page(**content: Any) -> str:
    environment = jinja2.Environment(
        loader=jinja2.FileSystemLoader(Path(__file__).parent),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.filters["typeset"] = typeset
    environment.policies["json.dumps_kwargs"] = {"separators": (",", ":")}
    optional = dict.fromkeys(("engine", "failures", "unchecked", "listing", "not_covered"))
    stamp = {"version": __version__, "today": date.today().isoformat()}
    return environment.get_template("page.html").render(optional | stamp | content)
