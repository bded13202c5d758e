"""Drawings of what a bridge file describes, as SVG. They need no analysis."""
