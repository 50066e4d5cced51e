# Niu et al., Table 3
version: 1
extends: niu-linear
name: niu-rbf
title: C-SVC with the RBF kernel
data:
  - splice
  - madelon
  - liver-disorders
  - leu
  - gisette
  - svmguide1
  - svmguide3
  - w1a
  - w2a
  - w3a
  - w4a
  - w5a
  - w6a
  - w7a
  - {name: australian-libsvm, as: australian}
  - breast-cancer
  - {name: mushrooms, repeats: 2}
  - {name: phishing, repeats: 2}
  - diabetes
  - ionosphere
  - heart
  - fourclass
  - colon-cancer
  - {name: a1a, test: false}
  - {name: a2a, test: false}
  - {name: a3a, test: false, repeats: 2}
  - {name: a4a, test: false, repeats: 2}
  - {name: a6a, test: false, repeats: 2}
  - {name: a7a, test: false, repeats: 2}
sweep: {kernel: [rbf]}
methods.fapg.params.max_iter: 1000
methods.p2gp.params.max_iter: 1000

tables:
  - id: 3
    metrics: [suppvec, mnsv, kkt, time_s, train_error_pct, test_error_pct, converged_pct]
    beside: [suppvec, kkt, train_error_pct, test_error_pct]
departures:
  - Two 80/20 splits, not ten, for mushrooms, phishing and a3a to a7a. FAPG and P2GP stop at 1,000 iterations, not 20,000.
