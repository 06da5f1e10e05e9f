# Writes reference.json: the covariance matrix of docs/portfolio.md, in plain NumPy with a full eigendecomposition.
import json
import numpy as np

days, count = 200, 5
t, i = np.meshgrid(np.arange(days), np.arange(count), indexing='ij')
shocks = (0.9 + 0.1 * i) * np.sin(1.7 * t) + np.sin((2.1 + 0.37 * i) * t) + (i > 2) * np.sin(0.61 * t)
usual = np.full(count, 2.0)
shared = np.array([1.0, 2.0, 3.0, 4.0, 5.0])
total = shared + np.array([0, 0, 9.0, 0, 0])


def correlations(matrix):
    scales = np.sqrt(np.diag(matrix))
    return matrix / np.outer(scales, scales)


def moving(half_life):
    ages = days - np.arange(days)
    return correlations((shocks.T * 0.5 ** (ages / half_life) * (ages <= 6 * half_life)) @ shocks)


mixed = 0.15 * moving(6) + 0.25 * moving(40) + 0.6 * moving(400)
values, vectors = np.linalg.eigh(mixed)
loadings = np.abs(vectors[:, -1]) * np.sqrt((values[-1] - 1) * count / (count - 1))
rest = mixed - np.outer(loadings, loadings) + 1e-4 * np.eye(count)
shrinkage = count / (count + days)
residual = rest * (1 - shrinkage + shrinkage * correlations(rest) ** 2)
logs = np.log(shared / usual)
market = np.average(logs, weights=loadings**2)
today = loadings * np.exp(0.25 * market - 0.25 * (logs - market))
covariance = correlations(residual + np.outer(today, today)) * np.sqrt(np.outer(shared, shared)) + np.diag(total - shared)
with open('reference.json', 'w') as file:
    json.dump(covariance.round(8).tolist(), file)
