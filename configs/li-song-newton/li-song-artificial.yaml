# Li and Song, Table I and Figures 1 to 3
version: 1
name: li-song-artificial
title: CPU time on three artificial sets of 100 points
data:
  - {generate: line, as: linear}
  - {generate: circle, as: circular}
  - {generate: parabola, as: 2d-convex}
protocol: {kind: whole, repeats: 50, seed: 0}
scale: none
refit_seconds: 0.01
tuning: {ties: first}
brief: true

methods:
  - {name: newton-hinge, published_as: newton, params: {C: 1e8, alpha: 0.01}}
  - {name: newton-zero, aside: true, published_as: newton, params: {C: 1e8, alpha: 0.01, tau: 0.9, max_iter: 300}}
  - {name: newton, aside: true, params: {C: 1e8}}
  - {name: admm, params: {solver: admm-cg, C: 1000000, sigma: 10}}
  - {name: svm-poly, params: {C: 1e6}}
  - {name: sqssvm, params: {C: 1e8}}
  - {name: sqssvm-libsvm, aside: true, published_as: sqssvm, params: {C: 1e8}}
  - {name: svm-poly-tuned, aside: true, use: svm-poly, tune: {C: [0.01, 0.1, 1, 10, 100, 1000]}}
  - {name: sqssvm-tuned, aside: true, use: sqssvm, tune: {C: [10, 100, 1000, 1e4, 1e5, 1e6]}}

tables:
  - id: I
    metrics: [cpu_min_s, cpu_max_s, cpu_mean_s, train_pct, mnsv, solver_iterations, converged_pct]
    beside: [cpu_min_s, cpu_max_s, cpu_mean_s]
    aside: [mnsv, solver_iterations, converged_pct]
figures:
  - {id: 1, kind: surfaces, datasets: [linear], title: Linearly separable points}
  - {id: 2, kind: surfaces, datasets: [2d-convex], title: Points separated by a parabola}
  - {id: 3, kind: surfaces, datasets: [circular], title: Points separated by a circle}
statistics: []

notes:
  - >-
    The paper's points are not published. These are drawn uniformly on each side of a boundary with
    a gap, afresh for each of the 50 fits. The sets are separable, so every method gets a large C.
    admm also gets a small σ: with its default, C / 2, it stops at a constant on the circle. From
    the hinge start and from zero, Newton's values are those that classified other draws best.
  - >-
    With so large a C the hinge models have a hard margin, and share Newton's support vectors. The paper
    gives no C, so the rows that end in -tuned take the smallest that is best in cross-validation.
  - >-
    Every time is that of a whole fit. sqssvm runs on our own solver, as Newton's hinge start does, and
    sqssvm-libsvm on LIBSVM. admm stops at its limit of steps, so li-song-artificial-steps judges its speed.

paper:
  id: li-song-newton
  repeats: 50
  setup: {protocol: {kind: whole, repeats: 50}}
  claims:
    - id: artificial-time
      text: On the artificial sets Newton takes less time than each other method, at the same accuracy
      gist: Newton is the fastest on the artificial sets
      section: V-A
      method: newton-hinge
      methods: [svm-poly, sqssvm]
      metric: cpu_mean_s
      relation: lower
      readings:
        Newton's form: {hinge start: {}, zero start: {method: newton-zero}}
    - id: artificial-support
      text: On the artificial sets Newton has the fewest support vectors
      gist: Newton has the fewest support vectors on the artificial sets
      section: V-A
      method: newton-hinge
      methods: [admm, svm-poly, sqssvm]
      metric: mnsv
      relation: lower
      readings:
        Newton's form: {hinge start: {}, zero start: {method: newton-zero}, continuation start: {method: newton}}
        the rivals' C: {large: {}, tuned: {methods: [admm, svm-poly-tuned, sqssvm-tuned]}}
