"""A likelihood that a user wrote as a script."""

import inspect
from collections.abc import Mapping
from functools import partial
from types import SimpleNamespace
from typing import Any

import numpy as np

from gradlab import dual, script, special
from gradlab.basis import Array
from gradlab.dual import Dual, RowsDiffer

# gradlab.script's tools, of which these few are not NumPy's own and so must be told of dual numbers.
_TOOLS = {name: getattr(script, name) for name in script.__all__}
_DUAL_TOOLS = _TOOLS | {
    "lgamma": partial(dual.apply, special.lgamma),
    "log_ndtr": partial(dual.apply, special.log_ndtr),
    "floor": partial(dual.apply, np.floor),
    "where": dual.where,
}
_NUMPY = SimpleNamespace(**(vars(np) | _DUAL_TOOLS))


class ScriptedLikelihood:
    """Runs log_likelihood(x, y, …) on all rows at once. Where they take different branches, it runs on each group."""

    def __init__(self, source: str, y: Array, columns: Mapping[str, Array], parameters: Mapping[str, float]) -> None:
        names: dict[str, Any] = _TOOLS | {"__name__": "likelihood", "np": np, "numpy": np}
        exec(compile(source, "<likelihood>", "exec"), names)  # noqa: S102 (running the script is the point)
        # Only now, since the script's own imports would undo it.
        names.update({name: _DUAL_TOOLS[name] for name, tool in _TOOLS.items() if names[name] is tool})
        names.update({name: _NUMPY for name, value in names.items() if value is np})
        self._function = names["log_likelihood"]
        taken = list(inspect.signature(self._function).parameters)[2:]
        self._y, self._columns = y, {name: columns[name] for name in taken if name in columns}
        self._parameters = {name: np.float64(value) for name, value in parameters.items()}

    def __call__(self, eta: Array, xp: Any = np) -> tuple[Any, Any]:
        values, slopes = np.empty(len(eta)), np.empty(len(eta))
        groups = [np.arange(len(eta))]
        with np.errstate(all="ignore"):
            while groups:
                rows = groups.pop()
                columns = {name: Dual(column[rows]) for name, column in self._columns.items()}
                try:
                    result = self._function(Dual(eta[rows], 1.0), Dual(self._y[rows]), **columns, **self._parameters)
                except RowsDiffer as differ:
                    group = np.unique(differ.keys, return_inverse=True)[1]
                    groups += [rows[group == k] for k in range(group.max() + 1)]
                    continue
                result = dual.dual(result)
                values[rows], slopes[rows] = result.value, 0 if result.slope is None else result.slope
        return values.sum(), slopes
