# Niu et al., the LIBSVM column of Table 3
version: 1
extends: niu-rbf
name: niu-gamma
title: The solution for γ = 100, scored on the problem with γ = 0.005
methods:
  - name: gamma-100
    estimator: "l01bench.estimators.mismatched:MismatchedSVC"
    published_as: libsvm
    params: {C: 10, gamma: 0.005, trained_gamma: 100}
caps: [{datasets: [mushrooms, phishing, a3a, a4a, a6a, a7a], repeats: 1}]
protocol.test_scale: own
refit_seconds: 0
tables:
  - {id: 3, metrics: &shown [kkt, train_error_pct, test_error_pct], beside: *shown}
statistics: []
notes:
  - >-
    The paper's kernel is exp(−‖x − z‖² / 2α) with α = 100, which is LIBSVM's γ = 0.005. This row finds
    the multipliers for γ = 100, and takes the intercept, R_KKT and the predictions from them with
    γ = 0.005. Test files are scaled by their own range. It shows a setting that reproduces the paper's
    LIBSVM column, and not what the authors did.
profiles:
  quick: {data: [splice, heart], protocol.repeats: 1, caps: [], paper.not_comparable: []}
paper:
  id: niu-sssnal
  scored: false
  not_comparable:
    - {datasets: [w7a], why: "The paper's w7a has 5,103 rows, and the real file 24,692."}
    - {datasets: [svmguide3], metrics: [test_error_pct], why: "The 41 test rows of svmguide3 are all of the smaller class."}
  explains:
    - {row: gamma-100, methods: [libsvm], cause: "Training with γ = 100 and predicting with γ = 0.005 reproduces the figure"}
