"""ArviZ's diagnostics, in the shape of gradlab's."""

import arviz as az
import numpy as np
import pandas as pd


def variables_of(data: az.InferenceData, first_index: int = 1) -> dict[str, np.ndarray]:
    """Returns each variable's draws, with a row for each chain."""
    variables = {"lp__": data.sample_stats["lp"].values}
    for name, vector in data.posterior.items():
        for i in range(vector.shape[2]):
            variables[f"{name}[{first_index + i}]"] = vector.values[:, :, i]
    return variables


def quantile_ess(draws: np.ndarray, probability: float) -> float:
    """Returns the ESS of one tail. The tail ESS is the lesser of the two."""
    quantile = np.quantile(draws, probability)
    if quantile in draws:
        # A rejection repeats a draw. ArviZ interpolates between the copies, may round below them, and then omits them.
        return az.ess((draws <= quantile).astype(float), method="mean")
    return az.ess(draws, method="quantile", prob=probability)


def figures_of(variables: dict[str, np.ndarray]) -> pd.DataFrame:
    rows = {}
    for name, draws in variables.items():
        rows[name] = {
            "ess_bulk": az.ess(draws, method="bulk"),
            "ess_tail": min(quantile_ess(draws, 0.05), quantile_ess(draws, 0.95)),
            "mcse_mean": az.mcse(draws, method="mean").item(),
        }
        if len(draws) > 1:  # ArviZ has no R-hat of one chain
            rows[name]["rhat"] = az.rhat(draws)
    return pd.DataFrame.from_dict(rows, orient="index")
