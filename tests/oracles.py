"""Independent solutions to test against, and small seeded problems."""

import clarabel
import numpy as np
from scipy import sparse
from sklearn.datasets import load_iris
from sklearn.preprocessing import minmax_scale


def blobs(rows=60, features=3, seed=0, gap=1.0):
    random = np.random.default_rng(seed)
    y = np.resize([1.0, -1.0], rows)
    return random.standard_normal((rows, features)) + gap * y[:, None] / np.sqrt(features), y


def texts(rows, seed=0):
    """Unit rows of words with Zipf's frequencies, whose entries are not in order."""
    random = np.random.default_rng(seed)
    words = random.zipf(1.2, (rows, 40)) % 9000
    X = sparse.csr_matrix((np.ones(words.size), (np.arange(rows).repeat(40), words.ravel())))
    X.data = np.log1p(X.indices + 1.0)
    X = sparse.csr_matrix(X.multiply(1 / sparse.linalg.norm(X, axis=1)[:, None]))
    X = X[:, random.permutation(X.shape[1])]
    return X, np.sign(X @ random.standard_normal(X.shape[1]) + 0.3 * random.standard_normal(rows))


def iris_pair():
    X, y = load_iris(return_X_y=True)
    return minmax_scale(X[y > 0], (-1, 1)), np.where(y[y > 0] == 1, 1.0, -1.0)


def conic(P, q, A, b, cones):
    """Clarabel on ½ xᵀPx + q·x with b − Ax in the cones. Returns x and the optimum."""
    settings = clarabel.DefaultSettings()
    settings.verbose = False
    settings.tol_gap_abs = settings.tol_gap_rel = settings.tol_feas = 1e-10
    solver = clarabel.DefaultSolver(
        sparse.triu(P, format="csc"), q, sparse.csc_matrix(A), b, cones, settings
    )
    solution = solver.solve()
    assert "Solved" in str(solution.status)
    return np.array(solution.x), solution.obj_val


def box_qp(Q, c, a, d, lower, upper):
    identity = np.eye(len(c))
    cones = [clarabel.ZeroConeT(1), clarabel.NonnegativeConeT(2 * len(c))]
    return conic(Q, c, np.vstack([a, identity, -identity]), np.r_[d, upper, -lower], cones)


def piecewise_linear_primal(P, design, y, weight, slopes=(1.0, 0.0)):
    """Minimise ½ wᵀPw + weight Σ max over the slopes s of s (1 − y_i design_i·w)."""
    rows, width = design.shape
    signed = y[:, None] * design
    slopes = [np.broadcast_to(slope, rows) for slope in slopes]
    A = np.vstack([np.hstack([-slope[:, None] * signed, -np.eye(rows)]) for slope in slopes])
    b = -np.concatenate(slopes)
    padded = sparse.block_diag([P, np.zeros((rows, rows))])
    q = np.r_[np.zeros(width), np.full(rows, weight)]
    x, optimum = conic(padded, q, A, b, [clarabel.NonnegativeConeT(len(b))])
    return x[:width], optimum


def surface_form(X):
    """The papers' own form in (hvec W, b, c): the matrix G, and the rows that give f(x_i)."""
    count, width = X.shape
    pairs = list(zip(*np.triu_indices(width), strict=True))
    G, design = np.zeros((len(pairs) + width + 1,) * 2), []
    for x in X:
        M = np.zeros((width, len(pairs)))
        for column, (i, j) in enumerate(pairs):
            M[i, column], M[j, column] = x[j], x[i]
        E = np.hstack([M, np.eye(width), np.zeros((width, 1))])
        G += E.T @ E
        design.append([x[i] * x[j] / (2 if i == j else 1) for i, j in pairs] + [*x, 1])
    return G, np.reshape(design, (count, -1))


def surface_vector(model):
    return np.r_[model.W_[np.triu_indices(len(model.b_))], model.b_, model.c_]


def breakpoint_projection(v, a, d, lower, upper):
    """Algorithm 2 of Niu et al."""

    def slope(multiplier):
        return d - a @ np.clip(v - multiplier * a, lower, upper)

    points = np.sort(np.r_[(v - upper)[a != 0] / a[a != 0], (v - lower)[a != 0] / a[a != 0]])
    low, high = 0, len(points) - 1
    while high - low > 1:
        middle = (low + high) // 2
        low, high = (low, middle) if slope(points[middle]) >= 0 else (middle, high)
    left, right = slope(points[low]), slope(points[high])
    share = 0 if left == right else -left / (right - left)
    return np.clip(v - (points[low] + share * (points[high] - points[low])) * a, lower, upper)


def nu_svc_primal(features, y, weights, nu):
    """Minimise ½ ‖w‖² − ν ρ Σ weights + weights·ξ. Returns the rows' values over ρ, and ρ."""
    rows, width = features.shape
    signed = y[:, None] * np.c_[features, np.ones(rows)]
    slack = np.c_[np.zeros((rows, width + 2)), -np.eye(rows)]
    A = np.vstack([np.c_[-signed, np.ones(rows), -np.eye(rows)], slack])
    P = sparse.diags(1.0 * (np.arange(A.shape[1]) < width))
    q = np.r_[np.zeros(width + 1), -nu * weights.sum(), weights]
    x = conic(P, q, A, np.zeros(2 * rows), [clarabel.NonnegativeConeT(2 * rows)])[0]
    return (features @ x[:width] + x[width]) / x[width + 1], x[width + 1]


def nu_svr_primal(features, y, bounds, nu):
    """Minimise ½ ‖w‖² + ν ε Σ bounds + bounds·ξ. Returns the rows' values, and ε."""
    rows, width = features.shape
    design, tube = np.c_[features, np.ones(rows)], -np.c_[np.ones(rows), np.eye(rows)]
    positive = np.c_[np.zeros((rows + 1, width + 1)), -np.eye(rows + 1)]
    A = np.vstack([np.c_[design, tube], np.c_[-design, tube], positive])
    P = sparse.diags(1.0 * (np.arange(A.shape[1]) < width))
    q, b = np.r_[np.zeros(width + 1), nu * bounds.sum(), bounds], np.r_[y, -y, np.zeros(rows + 1)]
    x = conic(P, q, A, b, [clarabel.NonnegativeConeT(len(b))])[0]
    return design @ x[: width + 1], x[width + 1]
