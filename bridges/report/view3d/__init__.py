"""The bridge in three dimensions, with its mode shapes, for a browser."""

from .view import View3D, view_3d

__all__ = ["View3D", "view_3d"]
