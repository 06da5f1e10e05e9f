"""The Python side of a row: `python3 peers.py WORK [ARGUMENT...]` prints its time and answers as JSON.

An answer is a value and how far off it may be. Each work imports only what it needs.
"""

import json
import sys
import time

import numpy as np

RUNS = 5
WARM_UP_SECONDS = 0.5
random = np.random.default_rng(1)


def best(action, answers_of):
    warm = time.perf_counter() + WARM_UP_SECONDS
    while time.perf_counter() < warm:
        action()
    seconds = np.inf
    for _ in range(RUNS):
        start = time.perf_counter()
        value = action()
        seconds = min(seconds, time.perf_counter() - start)
    return {"seconds": seconds, "answers": answers_of(value)}


def means(samples):
    return [[sample.mean(), 4 * sample.std() / np.sqrt(sample.size)] for sample in samples]


def time_draws(draw):
    target = np.empty(1_000_000)
    return best(lambda: draw(target), lambda draws: means([draws, np.sqrt(np.abs(draws))]))


def read(file):
    import pandas as pd

    bars = pd.read_csv(file, sep=";", names=["time", "open", "high", "low", "close", "volume"])
    times = pd.to_datetime(bars["time"], format="%Y%m%d %H%M%S")
    values = [len(bars), times.min().timestamp(), times.max().timestamp(), bars["close"].iloc[-1]]
    return {"answers": [[value, 0] for value in values]}


def normal():
    return time_draws(lambda target: random.standard_normal(out=target))


def gamma(shape):
    return time_draws(lambda target: random.standard_gamma(float(shape), out=target))


def gig():
    from scipy.stats import geninvgauss

    return time_draws(lambda target: geninvgauss.rvs(-2, 4, size=target.size, random_state=random))


def semistationary():
    """The step scheme with as many steps of history as of path, in batches of the size that was fastest."""
    from scipy.signal import fftconvolve

    paths, batch, count, alpha = 2000, 100, 4096, -0.125
    ages = np.arange(1, 2 * count + 1) / count
    weights = (ages**alpha * np.exp(-ages) / np.sqrt(count))[np.newaxis]

    def draw_batch():
        noise = random.standard_normal((batch, 2 * count))
        values = fftconvolve(noise, weights, axes=1)[:, count : 2 * count]
        return values[:, -1] ** 2, (values[:, -1] - values[:, -2]) ** 2

    return best(lambda: np.hstack([draw_batch() for _ in range(paths // batch)]), means)


def mg_carma():
    """Todorov and Tauchen's Figure 3 by the same exact method as ours: shots, then one recursion for each root."""
    from scipy.signal import lfilter

    paths, days, steps_per_day, b1, depth = 1000, 1000, 16, 0.01, -np.log(1e-6)
    count, step = days * steps_per_day, 1 / steps_per_day
    intensities = np.array([0.006, 0.0015, 0.00025, 0.0045])
    price_sizes = np.array([1 / 0.26, 0, -1 / 0.043, -1 / 0.26])
    variance_sizes = np.array([0, 1 / 0.056, 1 / 0.007, 1 / 0.028])
    rates = np.log(2) / np.array([50, 0.03])
    loadings = (1 - b1 * rates) / (rates[::-1] - rates)
    memory = 20 / rates[0]

    def draw_path():
        shots = random.poisson(intensities.sum() * depth * (memory + days))
        times = random.uniform(-memory, days, shots)
        atoms = random.choice(4, shots, p=intensities / intensities.sum())
        sizes = np.exp(-depth * random.random(shots)) * random.standard_exponential(shots)
        jumps, past = sizes * variance_sizes[atoms], times < 0
        cells = (times[~past] / step).astype(int)
        lags = (cells + 1) * step - times[~past]
        driver = np.bincount(cells, jumps[~past], count)
        spot, integrated = np.zeros(count), np.zeros(count)
        for rate, loading in zip(rates, loadings):
            start, decay = jumps[past] @ np.exp(rate * times[past]), np.exp(-rate * step)
            arrivals = np.bincount(cells, jumps[~past] * np.exp(-rate * lags), count)
            state = lfilter([1], [1, -decay], arrivals, zi=[decay * start])[0]
            spot += loading * state
            integrated += loading / rate * (driver - np.diff(state, prepend=start))
        returns = np.sqrt(np.maximum(integrated, 0)) * random.standard_normal(count)
        returns += np.bincount(cells, (sizes * price_sizes[atoms])[~past], count) - intensities @ price_sizes * step
        return spot[::160].sum(), np.sqrt(np.abs(integrated[::160])).sum(), np.abs(returns[::160]).sum()

    return best(lambda: np.array([draw_path() for _ in range(paths)]).T, means)


def carma(file):
    from statsmodels.tsa.arima.model import ARIMA

    variances = np.loadtxt(file, delimiter=",", skiprows=1, usecols=1)
    values = variances / variances.mean() - 1
    return best(
        lambda: ARIMA(values, order=(2, 0, 2), trend="n").fit(cov_type="none"),
        lambda fit: [[np.mean(fit.resid**2), 0]],
    )


def harris(file):
    from numba import njit

    @njit(fastmath=True)
    def log_likelihood(weights, table, entries, stay):
        masses = weights.copy()
        total, product, result = masses.sum(), 1.0, 0.0
        for entry in entries:
            kept, total = stay / total, 0.0
            densities = table[entry:]
            for level in range(masses.size):
                masses[level] = (kept * masses[level] + (1 - stay) * weights[level]) * densities[level]
                total += masses[level]
            product *= total
            if not 1e-200 < product < 1e200:
                result += np.log(product)
                product = 1.0
        return result + np.log(product)

    with open(file) as source:
        inputs = json.load(source)
    columns = [np.array(inputs[name]) for name in ["weights", "table", "entries"]]
    return best(lambda: log_likelihood(*columns, inputs["stay"]), lambda value: [[value, 0]])


WORKS = {work.__name__: work for work in [read, normal, gamma, gig, semistationary, mg_carma, carma, harris]}
print(json.dumps(WORKS[sys.argv[1].replace("-", "_")](*sys.argv[2:])))
