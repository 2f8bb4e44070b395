"""Explorers: declared once, and shown as widgets, on the published site, or as a figure."""

from pensionlib.explore._explorer import Explorer
from pensionlib.explore._parts import Choice, Curve, Panel, Slider, View
from pensionlib.explore._upload import Upload

__all__ = ["Choice", "Curve", "Explorer", "Panel", "Slider", "Upload", "View"]
