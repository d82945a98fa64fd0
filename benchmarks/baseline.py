"""What an analyst would write with pandas and scipy."""

import zipfile

import numpy as np
import pandas as pd
from scipy.optimize import least_squares

X = np.arange(1.0, 112)


def read_archive(path):
    with zipfile.ZipFile(path) as archive:
        return [
            pd.read_csv(archive.open(name), sep=r"\s+", skiprows=2, na_values=".")
            for name in archive.namelist()
        ]


def fit_weibull(table):
    deaths = table.dx / table.lx[0]

    def residuals(parameters):
        b, T = parameters
        return b / T * (X / T) ** (b - 1) * np.exp(-((X / T) ** b)) - deaths

    with np.errstate(all="ignore"):
        return least_squares(residuals, [8.0, 80.0]).x
