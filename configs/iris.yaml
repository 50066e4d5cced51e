# Li and Song, Table III. Their other benchmark tables extend this file.
version: 1
name: iris
title: Iris, versicolor against virginica
data: {name: iris, classes: [versicolor, virginica]}
protocol: {kind: holdout, train_rates: [0.2, 0.4, 0.6, 0.8], repeats: 50, seed: 0}
scale: symmetric
tuning: {folds: 3}
brief: true

# Every grid has six points. The rows that are set aside are our variants.
methods:
  - {name: newton-hinge, published_as: newton, tune: &surface {C: [10, 100, 1000, 1e4, 1e5, 1e6]}}
  - {name: newton-zero, aside: true, published_as: newton, params: {tau: 0.99}, tune: &from-zero {C: [100, 1e4, 1e6], alpha: [1, 10]}}
  - {name: newton, aside: true, tune: *surface}
  - {name: admm, params: {solver: admm-cg}, tune: {C: [100, 1e7], sigma: [0.088388348, 1, 11.313708]}}
  - {name: sqssvm, tune: *surface}
  - {name: svm-poly, tune: {C: [0.01, 0.05, 0.25, 1, 5, 25]}}
  - {name: newton-hinge-best, aside: true, use: newton-hinge, published_as: newton, params: {keep_best: true}, tune: *surface}
  - {name: newton-zero-best, aside: true, use: newton-zero, published_as: newton, params: {tau: 0.99, keep_best: true}, tune: *from-zero}
  - {name: sqssvm-libsvm, aside: true, published_as: sqssvm, tuned_as: sqssvm}

tables:
  - id: III
    metrics: [min_pct, max_pct, mean_pct, var, cpu_s, tuning_s, start_iterations, solver_iterations, converged_pct, constant_pct]
    beside: [min_pct, max_pct, mean_pct, var, cpu_s]
    aside: [tuning_s, start_iterations, solver_iterations, converged_pct, constant_pct]

notes:
  - The two classes are inferred from the paper's 80 test rows at 20%, and from its errors.
  - >-
    The paper gives no parameter values and no scaling. Here features are scaled to [-1, 1], splits
    keep the class shares, and each method picks from six grid points by 3-fold cross-validation on
    the training rows. ADMM's values of σ span the range in its own paper. The polynomial kernel is
    (1 + x·z)², the same family of boundaries as the surfaces.
  - >-
    The paper gives no starting point either, so Newton has several rows. newton-hinge starts from one
    convex relaxation, as its Remark 4.2 suggests, and stands for the paper's method.
    newton-zero starts from zero, with λ and α from 1 up as the paper advises. Both let γ shrink
    slowly (τ = 0.99), which was the most accurate on six other data sets. newton starts from our
    continuation, which leaves Newton's method almost nothing to do. ADMM starts from zero.
  - >-
    The two rows that end in -best return the iterate with the fewest training errors, as the public
    code of the method that this one builds on does. The other Newton rows return their last.
  - >-
    Every time is that of a whole fit. newton-hinge begins by solving sqssvm, and both use our own
    solver for that; sqssvm-libsvm is the same model on LIBSVM. Newton's limit of 100 steps is our choice,
    and ADMM's 1,000 is its paper's. These limits set their times, so li-song-steps judges their speed.

paper:
  id: li-song-newton
  repeats: 50
  own: [newton]
  setup: {protocol: {kind: holdout, train_rates: [0.2, 0.4, 0.6, 0.8], repeats: 50}}
  claims:
    - &claim
      id: accuracy
      main: true
      text: Newton is more accurate than each other method on most benchmark sets
      gist: Newton is the most accurate
      section: V-B (a)
      method: newton-hinge
      methods: [admm, sqssvm, svm-poly]
      metric: mean_pct
      relation: higher
      readings:
        Newton's form:
          hinge start: {}
          hinge start and best iterate: {method: newton-hinge-best}
          zero start: {method: newton-zero}
          zero start and best iterate: {method: newton-zero-best}
          continuation start: {method: newton}
    - <<: *claim
      id: variance
      main: false
      text: Newton's accuracy varies less between splits than each other method's on most benchmark sets
      gist: Newton's accuracy varies the least
      metric: var
      relation: lower
