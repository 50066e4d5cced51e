headline: The model is sparse, but the paper's ADMM does not solve it.
answer:
  - if: means("own method").worse == 0 and effect("accuracy", "svm-linear") > 0 > effect("accuracy", "svm-rbf")
    say: >-
      Its quadratic surface, QSSVM, reaches the published accuracies: {{ effect("accuracy", "svm-linear") | points }} points
      above a linear SVM, and {{ effect("accuracy", "svm-rbf") | abs | points }} below an RBF one.
  - if: verdict("model-support") == "supported" and verdict("admm-support") == "contradicted"
    say: >-
      Solved by our own method, it has {{ effect("model-support", "sqssvm") | digits }} times the hinge surface's support
      vectors; ADMM's unfinished fits have {{ effect("admm-support", "sqssvm") | digits }} times.
  - if: verdict("convergence") == "contradicted"
    say: >-
      {% set admm = fits(["wu-benchmarks"], "qssvm01") -%}
      Of its {{ admm.all }} benchmark fits, {{ admm.converged or "none" }} converge, constant classifiers aside.
  - if: values("wu-fixed-points", "largest-on-grid", "least_sigma", ["glass", "bupa", "australian", "pima", "yeast"]) | min > 11.4
    say: >-
      ADMM can rest at a minimiser only if its penalty σ passes a bound. That was at least
      {{ values("wu-fixed-points", "largest-on-grid", "least_sigma", ["glass", "bupa", "australian", "pima", "yeast"]) | min | digits }}
      at every minimiser that we found on five noisy sets, and the paper's grid ends at 11.3.
notes:
  convergence:
    say: >-
      {% set grid = fits(["wu-parameters"], "qssvm01") -%}
      Over the whole grid on four sets, {{ "{:,}".format(grid.constant) }} of {{ "{:,}".format(grid.all) }} fits stop on a
      constant classifier, and {{ grid.converged or "none" }} on anything else.
  model-support:
    say: >-
      The row newton solves it. Its mean accuracy is {{ (100 * value("wu-benchmarks", "newton", "macc")) | points }}%, ADMM's
      {{ (100 * value("wu-benchmarks", "qssvm01", "macc")) | points }}% and SQSSVM's {{ (100 * value("wu-benchmarks", "sqssvm", "macc")) | points }}%.
  theorem:
    if: fits(["wu-fixed-points"], "from-zero").converged == fits(["wu-fixed-points"], "from-zero", ["wine"]).converged
    say: Of six sets it converges only on wine, whose classes are separable.
  kernel-time:
    say: The paper's figure is for 1,000 steps of each.
  time:
    say: The paper fixes that limit. The rivals run to convergence, on LIBSVM where it applies.
  steadiness:
    say: A small C gives a constant classifier, and the paper's grid goes down to 1e-7.
