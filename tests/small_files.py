"""Bridge files that run quickly, for tests of what goes on round an analysis."""

TWO_SPANS = """
supports = [
    { name = "A0" },
    { name = "P1", pier = { height = 8, section = { concrete = "C30/37", circle = 1.5 } } },
    { name = "A2" },
]
deck = { spans = [25, 25], section = { concrete = "C35/45", rectangle = [8, 1.2] } }
seismic = { agR = 2, ground_type = "B", stiffness = "gross" }
"""
