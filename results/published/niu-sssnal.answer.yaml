headline: SSsNAL is the fastest with the linear kernel, but LIBSVM does not fail.
answer:
  - if: means("own method").worse < means("own method").compared / 10
    say: >-
      The errors reproduce: {{ means("own method").better + means("own method").worse }} of SSsNAL's
      {{ means("own method").compared }} differ beyond the noise.
  - if: verdict("linear") == verdict("convergence") == "supported"
    say: >-
      With the linear kernel it is {{ (1 / effects("linear") | max) | digits }} to {{ (1 / effects("linear") | min) | digits }} times faster than its
      three rivals, though we tuned only its constants.
  - if: verdict("rbf-libsvm") != "supported"
    say: >-
      With the RBF kernel it beats LIBSVM on {{ cells("rbf-libsvm", outcome="ahead") }} of {{ cells("rbf-libsvm") }} large
      sets, and loses on {{ cells("rbf-libsvm", outcome="behind") }}.
  - if: verdict("libsvm-fails") == "contradicted" and values("niu-rbf", "libsvm", "kkt") | max < 0.001
    say: The paper reports that LIBSVM solves none of those problems; here it solves them all.
  - if: column("gamma-100", "train_error_pct").fits and column("gamma-100", "test_error_pct").fits
    say: >-
      {% set train, test = column("gamma-100", "train_error_pct"), column("gamma-100", "test_error_pct") -%}
      Training it with γ = 100 and predicting with γ = 0.005 reproduces {{ train.near + test.near }} of its
      {{ train.cells | length + test.cells | length }} published errors to within three points.
notes:
  linear:
    say: The paper prints times in whole seconds, so its ratio is over the slower sets alone.
  convergence:
    say: We did not measure the rate of Theorem 1.
  libsvm-fails:
    say: Its largest R_KKT is {{ "{:.0e}".format(values("niu-rbf", "libsvm", "kkt") | max) }}, and the tolerance 1e-03.
