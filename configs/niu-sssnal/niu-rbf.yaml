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
sweep: {kernel: [rbf]}
caps:
  - {datasets: [phishing, a6a, a7a], repeats: 4}
  - {datasets: [a6a, a7a], methods: [fapg, libsvm-loose], repeats: 2}
  - {datasets: [w7a], methods: [fapg, p2gp, libsvm-loose], repeats: 0}
methods.fapg: &limited {time_limit: 120, may_time_out: [gisette, w5a, w6a, w7a, mushrooms, phishing, a6a, a7a]}
methods.p2gp: *limited

tables:
  - id: 3
    metrics: [suppvec, mnsv, kkt, time_s, train_error_pct, test_error_pct, converged_pct]
    beside: [suppvec, kkt, time_s, train_error_pct, test_error_pct]
    aside: [suppvec, mnsv, converged_pct]

paper.not_comparable:
  - {datasets: [w7a], why: "The paper's w7a has 5,103 rows, and the real file 24,692. See niu-w7a."}
  - {datasets: [svmguide3], metrics: [test_error_pct], why: "The 41 test rows of svmguide3 are all of the smaller class."}
  - {methods: [libsvm], why: "The paper's LIBSVM column has R_KKT from 0.27 to 2.6, so it is not a solution of the problem."}
paper.claims:
  - &claim
    id: rbf
    text: With the RBF kernel SSsNAL is faster than FAPG and P2GP in most cases
    gist: SSsNAL beats FAPG and P2GP on most RBF problems
    section: 4.3
    method: sssnal
    methods: [fapg, p2gp]
    metric: time_s
    relation: lower
  - <<: *claim
    id: rbf-large
    main: true
    text: With the RBF kernel SSsNAL is faster than FAPG and P2GP on the large sets, taken as 6,000 rows or more
    gist: SSsNAL beats FAPG and P2GP on large RBF problems
    least_rows: 6000
  - <<: *claim
    id: rbf-libsvm
    main: true
    text: With the RBF kernel SSsNAL is faster than LIBSVM on the large sets, taken as 6,000 rows or more
    gist: SSsNAL beats LIBSVM on large RBF problems
    section: Table 3, and our reading of the abstract
    methods: [libsvm]
    least_rows: 6000
    readings:
      LIBSVM's tolerance: {its default: {}, the same R_KKT: {methods: [libsvm-loose]}}
  - id: libsvm-fails
    main: true
    text: With the RBF kernel LIBSVM misses the tolerance on every set
    gist: LIBSVM cannot solve the RBF problems
    section: 4.3
    method: libsvm
    metric: kkt
    relation: higher
    bound: 1e-3
    where: all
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
