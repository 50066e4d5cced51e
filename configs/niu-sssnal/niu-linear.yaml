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
  - mushrooms
  - phishing
  - diabetes
  - ionosphere
  - heart
  - fourclass
  - colon-cancer
  - {name: a1a, test: false}
  - {name: a2a, test: false}
  - {name: a3a, test: false}
  - {name: a4a, test: false}
  - {name: a6a, test: false}
  - {name: a7a, test: false}
protocol: {kind: official, train_rates: [0.8], repeats: 10, seed: 0}
scale: unit
sweep: {kernel: [linear]}
refit_seconds: 0.05
brief: true
caps:
  - {datasets: [mushrooms, phishing, a3a, a4a, a6a, a7a], repeats: 3}
  - {datasets: [phishing, a6a, a7a], methods: [libsvm-loose], repeats: 1}

# 274.66 MB is the paper's store of 36 million kernel values.
methods:
  - {name: sssnal, use: sssnal-paper, params: {<<: &paper {C: 10, gamma: 0.005, tol: 1e-3, cache_size: 274.66}, max_iter: 200}}
  - {name: fapg, params: *paper}
  - {name: p2gp, params: *paper}
  - {name: libsvm, params: &peer {C: 10, gamma: 0.005, cache_size: 274.66}}
  - {name: libsvm-loose, aside: true, published_as: libsvm, params: *peer}
  - {name: l01bench-svc, aside: true, use: sssnal, params: *paper}

tables:
  - id: 1
    title: The LIBSVM data sets
    metrics: [rows, smallest_class, test_file_rows, features, density]
    rows: [dataset]
    aside: true
  - id: 2
    metrics: [suppvec, mnsv, kkt, time_s, train_error_pct, test_error_pct, converged_pct]
    beside: [suppvec, kkt, time_s, train_error_pct, test_error_pct]
    aside: [suppvec, mnsv, converged_pct]
statistics:
  - {id: time, metric: time_s}

notes:
  - >-
    C is 10, features are scaled to [0, 1] by the training rows, and γ is 0.005. A set with no test
    file, and the a-series, is split 80/20. R_KKT is computed by one function for every solver.
  - >-
    The row sssnal is the paper's Algorithms 1 to 4. It, FAPG and P2GP get the problem as it is
    posed, and the paper's store of 36 million kernel values. Each of P2GP's CG steps counts as an
    iteration. l01bench-svc is our own solver, which adds SMO, working sets, merging and screening.
    It is no evidence for or against the paper.
  - >-
    The paper gives few of its solvers' constants. We tuned SSsNAL's, and not those of FAPG and P2GP,
    which favours SSsNAL. The paper prints a time under half a second as 0.
  - >-
    libsvm is the real library at its default tolerance, and Converged refers to its own stop.
    libsvm-loose is the same library at the loosest of the tolerances 1, 0.5, 0.2, 0.1, ... that
    gives R_KKT < 1e-3; finding that tolerance is not timed. Every time is that of a whole fit.
  - The paper's "suppvec" is far below the number of support vectors, and is closer to the free ones.
  - >-
    The paper does not say how it scales a test file. Here each is scaled by its training file.
    niu-own-range scales each by its own range.
  - The 41 test rows of svmguide3 are all of the smaller class, so its test error can be near 100%.
  - The paper's ijcnn1, which only its Table 2 has, is inferred to be the first 35,000 rows. It lists diabetes twice.

profiles:
  quick:
    data: [splice, svmguide1, heart, w1a]
    paper.not_comparable: []
    protocol.repeats: 1
    caps: []
  paper:
    caps: []
    methods.*.time_limit: null

paper:
  id: niu-sssnal
  repeats: 10
  counted: [sssnal]
  own: [sssnal]
  setup:
    protocol: {kind: official, train_rates: [0.8], repeats: 10}
    scale: unit
    values: {C: 10, gamma: 0.005, tol: 1e-3}
  families: [[w1a, w2a, w3a, w4a, w5a, w6a, w7a], [a1a, a2a, a3a, a4a, a6a, a7a]]
  not_comparable:
    - {datasets: [w7a], why: "The paper's w7a has 5,103 rows, and the real file 24,692. See niu-w7a."}
    - {datasets: [svmguide3], metrics: [test_error_pct], why: "The 41 test rows of svmguide3 are all of the smaller class."}
  claims:
    - id: linear
      main: true
      text: With the linear kernel SSsNAL is faster than FAPG, P2GP and LIBSVM
      gist: SSsNAL is the fastest with the linear kernel
      section: 4.3
      method: sssnal
      methods: [fapg, p2gp, libsvm]
      metric: time_s
      relation: lower
      readings:
        LIBSVM's tolerance: {its default: {}, the same R_KKT: {methods: [fapg, p2gp, libsvm-loose]}}
    - id: convergence
      main: true
      text: SSsNAL converges to the tolerance on every set
      gist: SSsNAL converges
      section: Theorem 1 and 4.3
      method: sssnal
      metric: converged_pct
      relation: higher
      bound: 100
      where: all
