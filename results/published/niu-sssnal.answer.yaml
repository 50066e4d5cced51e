headline: SSsNAL is the fastest with the linear kernel, but LIBSVM does not fail.
answer:
  - if: means("own method").worse < means("own method").compared / 10
    say: >-
      {% set own = means("own method") -%}
      Its error rates reproduce: of {{ own.compared }}, {{ own.matches }} match, {{ own.better + own.worse }} differ and
      {{ own.inconclusive }} are too noisy to tell.
  - if: verdict("linear") == verdict("convergence") == "supported"
    say: >-
      With the linear kernel it is on average {{ (1 / effects("linear") | max) | digits }} to {{ (1 / effects("linear") | min) | digits }} times faster than each
      of three rivals. That flatters it, since we tuned its constants and not theirs.
  - if: verdict("rbf-libsvm") == "mixed" and effect("rbf-libsvm") > 1.2
    say: >-
      With the RBF kernel it beats LIBSVM on {{ cells("rbf-libsvm", outcome="ahead") }} of {{ cells("rbf-libsvm") }} large
      sets, and loses by more on {{ cells("rbf-libsvm", outcome="behind") }}.
  - if: verdict("libsvm-fails") == "contradicted" and values("niu-rbf", "libsvm", "kkt") | max < 0.001
    say: The paper's LIBSVM misses the tolerance on every RBF problem; ours meets it on all that we ran.
  - if: column("gamma-100", "train_error_pct").fits and column("gamma-100", "test_error_pct").fits
    say: >-
      {% set train, test = column("gamma-100", "train_error_pct"), column("gamma-100", "test_error_pct") -%}
      Training LIBSVM with γ = 100 and predicting with γ = 0.005 reproduces {{ train.near + test.near }} of its
      {{ train.cells | length + test.cells | length }} published error rates, which does not show that the authors did so.
notes:
  linear:
    say: The paper prints times in whole seconds, so its ratio is over the slower sets alone.
  convergence:
    say: We did not measure the rate of Theorem 1.
  libsvm-fails:
    say: Its largest R_KKT is {{ "{:.0e}".format(values("niu-rbf", "libsvm", "kkt") | max) }}, and the tolerance 1e-03.
  rbf-libsvm:
    say: >-
      Section 4.3 names only FAPG and P2GP here. w7a is left out, as it is not the paper's file; on it SSsNAL takes
      {{ ratios("niu-rbf", "sssnal", "libsvm", "time_s", ["w7a"]) | first | digits }} times as long.
