# Niu et al., Tables 1 and 2
version: 1
name: niu-linear
title: C-SVC with the linear kernel
data:
  - splice
  - madelon
  - {name: ijcnn1, first_rows: 35000}
  - cod-rna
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
protocol: {kind: official, train_rates: [0.8], repeats: 10, seed: 0}
scale: unit
sweep: {kernel: [linear]}

methods:
  - {name: sssnal, params: {C: 10, gamma: 0.005, tol: 1e-3, max_iter: 200}}
  - {name: fapg, params: {C: 10, gamma: 0.005, tol: 1e-3, max_iter: 20000, cache_size: 1500}}
  - {name: p2gp, params: {C: 10, gamma: 0.005, tol: 1e-3, max_iter: 20000, cache_size: 1500}}
  - {name: libsvm, params: {C: 10, gamma: 0.005}}

tables:
  - id: 1
    title: The LIBSVM data sets
    metrics: [rows, smallest_class, test_file_rows, features, density]
    rows: [dataset]
  - id: 2
    metrics: [suppvec, mnsv, kkt, time_s, train_error_pct, test_error_pct, converged_pct]
    beside: [suppvec, kkt, train_error_pct, test_error_pct]
statistics:
  - {id: time, metric: time_s}

notes:
  - >-
    C is 10, features are scaled to [0, 1] by the training rows, and γ is 0.005. A set with no test
    file, and the a-series, is split 80/20. R_KKT is computed by one function for every solver.
    FAPG and P2GP store the Gram matrix when it fits in 1,500 MB, and each CG step counts as an iteration.
  - >-
    LIBSVM is the real library at its default tolerance, run to its own stop; for it, Converged
    refers to that stop. The paper's LIBSVM column was cut off at 20,000 iterations.
  - The paper's "suppvec" is far below the number of support vectors, and fits the free ones.
  - >-
    The paper seems to scale each test file by its own range: doing so gives its test errors on
    svmguide1 (linear), liver-disorders and leu. Its error of 0 on svmguide3's test file, whose 41
    rows are all of the smaller class, could not be reproduced either way.
  - The paper's ijcnn1 is inferred to be the first 35,000 rows. It lists diabetes twice.
departures:
  - Two 80/20 splits, not ten, for mushrooms, phishing and a3a to a7a.

profiles:
  quick:
    data: [splice, svmguide1, heart, w1a]
    paper.not_comparable: []
    protocol.repeats: 1
    departures: ["Four sets and one split."]
  paper:
    data.*.repeats: null
    methods.fapg.params.max_iter: 20000
    methods.p2gp.params.max_iter: 20000
    departures: []

paper:
  id: niu-sssnal
  repeats: 10
  not_comparable:
    - {datasets: [w7a], why: "The paper's w7a has 5,103 rows, and the real file 24,692."}
  claims:
    - {text: SSsNAL is faster than LIBSVM, method: sssnal, methods: [libsvm], metric: time_s, relation: lower}
    - {text: SSsNAL is faster than FAPG and P2GP, method: sssnal, methods: [fapg, p2gp], metric: time_s, relation: lower}
