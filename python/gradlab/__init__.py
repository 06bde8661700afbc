"""Run gradlab's sampler scripts under Python and NumPy, where they can be debugged with print and pdb."""

from gradlab.chain import Sampler, Step
from gradlab.model import Model, Point

__all__ = ["Model", "Point", "Sampler", "Step"]
