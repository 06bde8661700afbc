"""Race your own MCMC sampler against gradlab's, on exactly the same posterior.

    target = gradlab.target("pima")
    result = gradlab.race(target, [my_sampler, "mgrad", "nuts"])
    print(result.ranking(per="gradients"))

`Model` and `Sampler` run gradlab's sampler scripts under NumPy, where they can be debugged with print and pdb.
"""

from gradlab.chain import Sampler, Step
from gradlab.entries import Draws, Entry, Script
from gradlab.errors import Error
from gradlab.loading import load_target, target
from gradlab.local import LocalServer, start
from gradlab.model import Model, Point
from gradlab.racing import race
from gradlab.ranking import Ranking
from gradlab.results import Figure, Result, result
from gradlab.server import Server, connect
from gradlab.targets import Target

__all__ = [
    "Draws",
    "Entry",
    "Error",
    "Figure",
    "LocalServer",
    "Model",
    "Point",
    "Ranking",
    "Result",
    "Sampler",
    "Script",
    "Server",
    "Step",
    "Target",
    "connect",
    "load_target",
    "race",
    "result",
    "start",
    "target",
]
