"""The peers of bench/rows/, and the judge of both sides' answers: peers.py time|judge ROW FOLDER [ITERATIONS...]"""
import json
import os
import sys
import time
import warnings

import numpy as np
import scipy.fft
import scipy.sparse

warnings.filterwarnings("ignore")
REPEATS = 5


def soft(v, t):
    return v - np.clip(v, -t, t)


class ToAccuracy:
    """A peer that is timed at the first of its `efforts` whose answer has an error below `goal`."""

    goal = 1e-6
    efforts = [10 ** (-k / 4) for k in range(4, 48)]

    def __init__(self, data, folder):
        self.data, self.folder = data, folder

    def cached(self, compute):
        path = os.path.join(self.folder, "optimum.npy")
        if not os.path.exists(path):
            np.save(path, compute())
        return float(np.load(path))


class Regression(ToAccuracy):
    def __init__(self, data, folder):
        super().__init__(data, folder)
        self.b, self.weight = data["b"], data["lambda"][0]
        if "A" in data:
            self.A = data["A"]
        else:
            form = "csc" if "csc" in data else "csr"
            parts = data[form], data["indices"].astype("i4"), data["indptr"].astype("i4")
            self.A = getattr(scipy.sparse, form + "_matrix")(parts, shape=data["shape"].astype(int))

    def error(self, x):
        return self.objective(x) / self.cached(lambda: self.objective(self.solve(1e-12))) - 1


class Lasso(Regression):
    def objective(self, x):
        return 0.5 * np.sum((self.A @ x - self.b) ** 2) + self.weight * np.abs(x).sum()

    def solve(self, tolerance):
        from sklearn.linear_model import Lasso

        return Lasso(self.weight / len(self.b), fit_intercept=False, tol=tolerance, max_iter=10**6).fit(self.A, self.b).coef_


class Logistic(Regression):
    def objective(self, x):
        return np.logaddexp(0, -self.b * (self.A @ x)).sum() + self.weight * np.abs(x).sum()

    def solve(self, tolerance):
        from sklearn.linear_model import LogisticRegression

        model = LogisticRegression("l1", C=1 / self.weight, solver="liblinear", fit_intercept=False, tol=tolerance, max_iter=1000, random_state=0)
        return model.fit(self.A, self.b).coef_[0]


class TotalVariation(ToAccuracy):
    goal = 1e-4
    # Iterations, since its own stopping rule ends far too early. It needs more than the first of these.
    efforts = [int(1400 * 1.05**k) for k in range(20)]

    def error(self, x):
        image, x = self.data["image"], x.reshape(self.data["image"].shape)
        down, across = np.diff(x, axis=0, append=x[-1:]), np.diff(x, axis=1, append=x[:, -1:])
        return (0.5 * np.sum((x - image) ** 2) + 0.1 * np.hypot(down, across).sum()) / self.data["optimum"][0] - 1

    def solve(self, iterations):
        from skimage.restoration import denoise_tv_chambolle

        return denoise_tv_chambolle(self.data["image"], 0.1, eps=0, max_num_iter=iterations)


class RobustPca(ToAccuracy):
    """Lin, Chen and Ma's inexact augmented Lagrangian method, at the fastest growth that reaches the goal."""

    def __init__(self, data, folder):
        super().__init__(data, folder)
        self.M = data["M"]
        self.weight = max(self.M.shape) ** -0.5
        self.goal = 1e-5 if "truth" in data else 1e-4

    def error(self, L):
        L = L.reshape(self.M.shape)
        if "truth" in self.data:
            return np.linalg.norm(L - self.data["truth"]) / np.linalg.norm(self.data["truth"])
        # Any multiplier, once scaled to be feasible, bounds the optimum from below.
        Y = np.clip(self.data["multiplier"], -self.weight, self.weight)
        bound = self.cached(lambda: abs(np.vdot(Y, self.M)) / max(1, np.linalg.norm(Y, 2)))
        return (np.linalg.svd(L, compute_uv=False).sum() + self.weight * np.abs(self.M - L).sum()) / bound - 1

    def iterates(self, growth):
        M, norm = self.M, np.linalg.norm(self.M, 2)
        Y, L, penalty = M / max(norm, np.abs(M).max() / self.weight), np.zeros_like(M), 1.25 / norm
        while penalty < 1e7 / norm:
            shifted = M + Y / penalty
            S = soft(shifted - L, self.weight / penalty)
            U, values, V = np.linalg.svd(shifted - S, full_matrices=False)
            rank = np.sum(values > 1 / penalty)
            L = (U[:, :rank] * (values[:rank] - 1 / penalty)) @ V[:rank]
            Y += penalty * (M - L - S)
            penalty *= growth
            yield L

    @property
    def efforts(self):
        for growth in (1.5, 1.3, 1.2, 1.15, 1.1, 1.05):
            steps = next((k for k, L in enumerate(self.iterates(growth)) if self.error(L) <= self.goal), None)
            if steps is not None:
                yield growth, steps

    def solve(self, effort):
        growth, steps = effort
        return next(L for k, L in enumerate(self.iterates(growth)) if k == steps)


class PerIteration:
    """A peer that makes the same iterates as we do, and is timed for a number of them."""

    goal = 1e-9

    def __init__(self, data, folder):
        self.data, self.folder = data, folder

    def error(self, x, iterations):
        own = np.ascontiguousarray(self.solve(iterations)).ravel().view("f8")
        return np.linalg.norm(self.comparable(x) - self.comparable(own)) / np.linalg.norm(own)

    def comparable(self, x):
        return x


class BasisPursuit(PerIteration):
    def solve(self, iterations):
        rows, b = self.data["rows"].astype(int), self.data["b"]
        u, spread = np.zeros(int(self.data["length"][0])), np.zeros(int(self.data["length"][0]))
        v, last = np.zeros_like(b), b
        for _ in range(iterations):
            spread[rows] = 0.999 * (2 * v - last)
            u = soft(u - scipy.fft.idct(spread, norm="ortho"), 1)
            v, last = v + scipy.fft.dct(u, norm="ortho")[rows] - b, v
        return u


class Fista(PerIteration):
    def solve(self, iterations):
        A, b, weight, step = self.data["A"], self.data["b"], self.data["lambda"][0], self.data["step"][0]
        x = last = np.zeros(A.shape[1])
        before, t = 1, 1
        for _ in range(iterations):
            y = x + (before - 1) / t * (x - last)
            before, t = t, (1 + np.sqrt(1 + 4 * t * t)) / 2
            x, last = soft(y - step * (A.T @ (A @ y - b)), step * weight), x
        return x


class Stream(PerIteration):
    def solve(self, _iterations):
        return np.load(os.path.join(self.folder, "baseline.npy"))


class Mri(PerIteration):
    """Li, Xu and Zhang's two-step method on the dual problem, with each block's image cached."""

    def solve(self, iterations):
        mask, b = self.data["mask"] > 0, self.data["kspace"][self.data["mask"] > 0]
        spectrum = np.zeros(mask.shape, complex)

        def gradient(u):
            return np.stack([np.roll(u, -1, axis) - u for axis in (0, 1)])

        def divergence(p):
            return np.roll(p[0], 1, 0) - p[0] + np.roll(p[1], 1, 1) - p[1]

        def haar(u):
            rows = [u + np.roll(u, 1, 0), u - np.roll(u, 1, 0)]
            return np.stack([band for r in rows for s in [np.roll(r, 1, 1)] for band in (r + s, r - s)]) / 4

        def haar_adjoint(w):
            low, high = (w[k] + w[k + 1] + np.roll(w[k] - w[k + 1], -1, 1) for k in (0, 2))
            return (low + high + np.roll(low - high, -1, 0)) / 4

        def spread(k):
            spectrum[mask] = k
            return scipy.fft.ifft2(spectrum, norm="ortho").real

        limits = np.array([0, 0.5, 0.5, 0.5])[:, None, None]
        p, w, k, y = np.zeros((2, *mask.shape)), np.zeros((4, *mask.shape)), np.zeros_like(b), np.zeros(mask.shape)
        one = two = three = two_before = three_before = y
        for _ in range(iterations):
            ahead = y + 2 * three - three_before
            p -= gradient(one + 2 * two - two_before + ahead) / 8
            p /= np.maximum(1, np.sqrt(p[0] ** 2 + p[1] ** 2) / 3)
            one = divergence(p)
            w = np.clip(w - 0.999999 * haar(one + two + ahead), -limits, limits)
            two, two_before = haar_adjoint(w), two
            k -= 0.999999 * (scipy.fft.fft2(one + two + three + y, norm="ortho")[mask] + b)
            three, three_before = spread(k), three
            y = y + one + two + three
        return -y


def walsh_hadamard(a):
    for level in range(int(np.log2(a.size))):
        pairs = a.reshape(2**level, 2, -1)
        a = np.stack([pairs[:, 0] + pairs[:, 1], pairs[:, 0] - pairs[:, 1]], axis=1)
    return a.ravel() / np.sqrt(a.size)


def kernel(call, comparable=lambda x: x):
    class Kernel(PerIteration):
        def solve(self, calls):
            a = self.data["a"]
            for _ in range(calls):
                out = call(a)
            return out

        def comparable(self, x):
            return comparable(x)

    return Kernel


fourier = kernel(lambda a: scipy.fft.fftn(a, norm="ortho"))
PEERS = {
    "lasso": Lasso,
    "logistic": Logistic,
    "tv": TotalVariation,
    "rpca": RobustPca,
    "basis": BasisPursuit,
    "mri": Mri,
    "fista": Fista,
    "stream": Stream,
    "fft": fourier,
    "dct": kernel(lambda a: scipy.fft.dct(a, norm="ortho")),
    "hadamard": kernel(walsh_hadamard),
    "product": kernel(lambda a: a @ a),
    "qr": kernel(lambda a: np.linalg.qr(a)[1], np.abs),
    "eigen": kernel(lambda a: np.linalg.eigh(a + a.T)[0][::-1]),
    "svd": kernel(lambda a: np.linalg.svd(a)[1]),
}


def best_ms(peer, effort):
    times = []
    for _ in range(REPEATS):
        began = time.perf_counter()
        peer.solve(effort)
        times.append(time.perf_counter() - began)
    return 1000 * min(times)


def main(mode, row, folder, *counts):
    counts = [int(count) for count in counts]
    data = dict(np.load(os.path.join(folder, "data.npz")))
    if "AT" in data:
        data["A"] = data.pop("AT").T
    peer = PEERS[row.split("-")[0]](data, folder)
    if mode == "judge":
        error = float(peer.error(np.load(os.path.join(folder, "ours.npy")), *counts))
        return {"error": error, "passes": error <= peer.goal}
    if counts:
        return {"ms": (best_ms(peer, counts[1]) - best_ms(peer, counts[0])) / (counts[1] - counts[0])}
    return {"ms": best_ms(peer, next(effort for effort in peer.efforts if peer.error(peer.solve(effort)) <= peer.goal))}


print(json.dumps(main(*sys.argv[1:])))
