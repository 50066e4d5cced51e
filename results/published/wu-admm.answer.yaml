headline: The model is sparse, but the paper's ADMM does not solve it.
answer:
  - if: means("own method").worse == 0 and effect("accuracy", "svm-linear") > 0 > effect("accuracy", "svm-rbf")
    say: >-
      The model, QSSVM, is a quadratic surface with the 0/1 loss. ADMM's fits reach the published accuracies. Tuned on
      all rows, they average {{ effect("accuracy", "svm-linear") | points }} points above a linear SVM, and
      {{ effect("accuracy", "svm-rbf") | abs | points }} below an RBF one.
  - if: verdict("convergence") == "contradicted" and fits(["wu-benchmarks"], "qssvm01")[1:] == (0, 0)
    say: But none of our {{ fits(["wu-benchmarks"], "qssvm01").all }} fits converges in the paper's 1,000 steps.
  - if: verdict("model-support") == "supported" and verdict("admm-support") == "contradicted"
    say: >-
      They keep {{ effect("admm-support", "sqssvm") | digits }} times the support vectors of the same surface with the hinge loss;
      solved by our own method, the model keeps {{ effect("model-support", "sqssvm") | digits }} times.
  - if: values("wu-fixed-points", "largest-on-grid", "least_sigma", ["glass", "bupa", "australian", "pima", "yeast"]) | min > 11.4
    say: >-
      ADMM can rest at a minimiser only if its penalty σ is large enough. Every minimiser that we found on five noisy
      sets, with C from 100 up, needs σ of {{ values("wu-fixed-points", "largest-on-grid", "least_sigma", ["glass", "bupa", "australian", "pima", "yeast"]) | min | digits }}
      or more, and the paper's grid ends at 11.3.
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
    if: values("wu-steps", "ksvm01", "macc", ["winequality"]) | max > 0.01 + values("wu-steps", "qssvm01", "macc", ["winequality"]) | max
    say: >-
      The paper's figure is for 1,000 steps of each. On some sets, such as winequality, the kernel method is more
      accurate than QSSVM ever gets.
  time:
    say: The paper fixes that limit. The rivals run to convergence, on LIBSVM where it applies.
  steadiness:
    say: A small C gives a constant classifier, and the paper's grid goes down to 1e-7.
  accuracy:
    say: >-
      With nested selection over a few grid points, on six small sets, it scores
      {{ (100 * value("wu-selection", "qssvm01", "macc")) | points }}% and the RBF SVM {{ (100 * value("wu-selection", "svm-rbf", "macc")) | points }}%.
