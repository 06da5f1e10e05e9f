# Writes reference.json: the covariance matrix of docs/portfolio.md, in plain NumPy with a full eigendecomposition.
import json
import numpy as np

days, count = 200, 5
t, i = np.meshgrid(np.arange(days), np.arange(count), indexing='ij')
shocks = (0.9 + 0.1 * i) * np.sin(1.7 * t) + np.sin((2.1 + 0.37 * i) * t) + (i > 2) * np.sin(0.61 * t)
shared = np.array([1.0, 2.0, 3.0, 4.0, 5.0])
total = shared + np.array([0, 0, 9.0, 0, 0])


def correlations(matrix):
    scales = np.sqrt(np.diag(matrix))
    return matrix / np.outer(scales, scales)


def moving(half_life):
    ages = days - np.arange(days)
    return correlations((shocks.T * 0.5 ** (ages / half_life) * (ages <= 6 * half_life)) @ shocks)


def running(values, half_life):
    return np.average(values, axis=0, weights=0.5 ** -(np.arange(days) / half_life))


mixed = 0.1 * moving(6) + 0.5 * moving(40) + 0.4 * moving(400)
values, vectors = np.linalg.eigh(mixed)
loadings = np.abs(vectors[:, -1]) * np.sqrt((values[-1] - 1) * count / (count - 1))
rest = mixed - np.outer(loadings, loadings) + 1e-4 * np.eye(count)
shrinkage = count / (count + days)
noise = np.diag(rest) ** 2 / 80
loadings = loadings.mean() + (loadings - loadings.mean()) * loadings.var() / (loadings.var() + noise)
sizes = np.sqrt(1 - loadings**2 + 1e-4)
residual = np.outer(sizes, sizes) * ((1 - shrinkage) * correlations(rest) + shrinkage * correlations(rest) ** 3)

along = (shocks @ np.linalg.eigh(shocks.T @ shocks)[1][:, -1]) ** 2
across = (shocks**2).sum(axis=1) - along
market_ratio = running(along, 2) / running(across, 2) / (running(along, 400) / running(across, 400))
growth = np.average(np.log(shared / running(shocks**2, 20)), weights=loadings**2)
levels = np.log(shared / running(shocks**2, 400))
today = loadings * market_ratio**0.15 * np.exp(0.25 * growth - 0.3 * (levels - np.average(levels, weights=loadings**2)))
covariance = correlations(residual + np.outer(today, today)) * np.sqrt(np.outer(shared, shared)) + np.diag(total - shared)
with open('reference.json', 'w') as file:
    json.dump(covariance.round(8).tolist(), file)
