"""How a result shows in a notebook."""

import base64
import io
from typing import Any

_MOST_ROWS = 20


class NotebookDisplay:
    """Its `plot()` above its `to_frame()`, where it has them."""

    def __init_subclass__(cls, **keywords: Any) -> None:
        """IPython prefers a class's own `__repr__`, which every dataclass has, to a method that
        it inherits. So each class gets `_repr_pretty_` as its own."""
        super().__init_subclass__(**keywords)
        cls._repr_pretty_ = cls._repr_pretty_  # type: ignore[method-assign]

    def _repr_html_(self) -> str:
        parts = []
        if plot := getattr(self, "plot", None):
            from matplotlib.figure import Figure

            figure, image = Figure((7.2, 3.2), layout="constrained"), io.BytesIO()
            plot(figure.add_subplot())
            figure.savefig(image, format="png", dpi=150)
            source = f"data:image/png;base64,{base64.b64encode(image.getvalue()).decode()}"
            parts.append(f'<img src="{source}" alt="{type(self).__name__}" width="720">')
        if to_frame := getattr(self, "to_frame", None):
            parts.append(to_frame().to_html(max_rows=_MOST_ROWS, float_format="{:.6g}".format))
        return "\n".join(parts)

    def _repr_pretty_(self, printer: Any, cycle: bool) -> None:
        """In place of every array that it holds."""
        printer.text(f"<{type(self).__name__}>")
