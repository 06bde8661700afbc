"""What gradlab is held against: a generalised linear model, and scikit-learn's Gaussian process.

Each returns a mean for each new row, or for classes a probability for each row and class, in sorted order.
"""

import numpy as np
import pandas as pd
import statsmodels.api as sm
from public_tables import CLASSES, COUNTS
from sklearn.gaussian_process import GaussianProcessClassifier, GaussianProcessRegressor
from sklearn.gaussian_process.kernels import RBF, ConstantKernel, WhiteKernel
from sklearn.linear_model import LinearRegression, LogisticRegression
from sklearn.preprocessing import StandardScaler


def split(frame: pd.DataFrame, fitted: np.ndarray, new: np.ndarray) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """Returns the standardised inputs and the response of the fitted rows, and the inputs of the new ones."""
    inputs = pd.get_dummies(frame.iloc[:, :-1], drop_first=True).to_numpy(float)
    scaler = StandardScaler().fit(inputs[fitted])
    return scaler.transform(inputs[fitted]), frame.iloc[fitted, -1].to_numpy(), scaler.transform(inputs[new])


def glm(kind: str, x: np.ndarray, y: np.ndarray, new: np.ndarray) -> np.ndarray:
    if kind == CLASSES:
        return LogisticRegression(max_iter=5000).fit(x, y).predict_proba(new)
    if kind == COUNTS:
        fit = sm.GLM(y, sm.add_constant(x), family=sm.families.Poisson()).fit()
        return fit.predict(sm.add_constant(new, has_constant="add"))
    return LinearRegression().fit(x, y).predict(new)


def gaussian_process(kind: str, x: np.ndarray, y: np.ndarray, new: np.ndarray) -> np.ndarray:
    kernel = ConstantKernel() * RBF(np.ones(x.shape[1]))
    if kind == CLASSES:
        return GaussianProcessClassifier(kernel, random_state=0).fit(x, y).predict_proba(new)
    regression = GaussianProcessRegressor(kernel + WhiteKernel(), normalize_y=True, random_state=0)
    return regression.fit(x, y).predict(new)
