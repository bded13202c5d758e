"""The set-up of a pier test."""

from seismic.specimens.specimen import Specimen

from . import pens, symbols
from .canvas import Callout, Canvas, Drawing
from .layout import Shaft
from .scaled import Scaled, millimetres, rectangle

_TALLEST, _WIDEST = 190.0, 250.0  # In pixels.


def specimen_drawing(specimen: Specimen, section_name: str) -> Drawing:
    height = specimen.length
    shaft = Shaft(low=0, high=height, section=specimen.section)
    left, right = shaft.extent(specimen.direction) or (0.0, 0.0)
    canvas = Canvas()
    view = Scaled(canvas, min(_TALLEST / height, _WIDEST / (right - left or height)))
    view.polygon(rectangle(left, right, 0, height), pens.CONCRETE)
    symbols.rigid_base(canvas, view.origin, view.scale * max(-left, right) + 16)
    view.dimension_across([left, right], y=26, seen_at=0, label=millimetres)

    x, y = view.at(left, height)
    symbols.arrow(canvas, (x - 40, y), (x, y))
    axis = "y" if specimen.direction == "longitudinal" else "z"
    canvas.text((x - 44, y), f"F, along {axis}", anchor="end")
    symbols.arrow(canvas, (0, y - 28), (0, y))
    canvas.text((0, y - 36), f"N = {specimen.N:g} kN")
    view.dimension_up([0, height], x=x - 26, seen_at=left, label=millimetres)

    notes = [Callout(f'Section "{section_name}"', view.at(right, height / 2))]
    if specimen.measured_at != height:
        level = specimen.measured_at
        notes.append(
            Callout(f"Displacement measured at {millimetres(level)}", view.at(right, level))
        )
    if lap := specimen.lap_length:
        view.line([(left, lap), (right, lap)], pens.BARS)
        notes.append(Callout(f"Bars lapped over {millimetres(lap)}", view.at(right, lap)))
    canvas.callouts(notes)
    return canvas.drawing(f'Pier test "{specimen.name}"', "Dimensions are in mm.")
