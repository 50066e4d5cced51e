headline: Newton converges as proved, but is neither the most accurate nor the fastest.
answer:
  - if: verdict("order") == verdict("basin") == "supported" and fits(["diabetes", "shoppers", "skin", "htru2"], "newton-hinge").share < 0.1
    say: >-
      {% set noisy = fits(["diabetes", "shoppers", "skin", "htru2"], "newton-hinge") -%}
      It converges quadratically very near a minimiser, and on noisy data rarely gets there: in 100 steps,
      {{ noisy.converged }} of {{ noisy.all }} fits do, constant classifiers aside.
  - if: verdict("accuracy") != "supported" and effect("accuracy", "sqssvm") < 0 and effect("accuracy", "svm-poly") < 0
    say: >-
      It is {{ effect("accuracy", "sqssvm") | abs | points }} points less accurate than the same model with the hinge loss, and
      {{ effect("accuracy", "svm-poly") | abs | points }} less than a polynomial SVM.
  - if: means("baselines").better > means("baselines").matches + means("baselines").worse
    say: >-
      The paper's baselines are weak: when we tune them, {{ means("baselines").better }} of
      {{ means("baselines").compared }} accuracies rise above the published ones.
  - if: verdict("time") != "supported" and verdict("large-time") != "supported"
    say: To reach the same accuracy, Newton takes {{ effect("time") | digits }} times as long as ADMM.
  - if: column("newton-one-step", "mean_pct").fits and value("skin", "newton-hinge", "mean_pct") > 3 + value("li-song-unscaled", "newton-one-step", "mean_pct", ["skin"])
    say: >-
      {% set one = column("newton-one-step", "mean_pct") -%}
      Among the settings that we tried, one least-squares step on unscaled features reproduces the paper's Newton
      accuracies, to {{ one.mean_distance | points }} points on average. Our full Newton is {{ one.our_distance | points }} away,
      partly because it does far better on the skin set.
notes:
  accuracy:
    say: The paper grants that other methods may be more accurate on the large sets.
  time:
    say: >-
      Newton begins with a hinge solve, which is most of its time. The paper's figure is at its own, unstated,
      limits on steps.
  large-time:
    say: >-
      It takes {{ effect("large-time", "sqssvm") | digits }} times as long as SQSSVM, which it begins by solving, and
      {{ effect("large-time", "svm-poly") | digits }} times as long as the polynomial SVM on LIBSVM.
  basin:
    say: >-
      On diabetes {{ value("li-song-basin", "newton-near", "converged_pct", ["diabetes"], ["rate=0.6;distance=0.0001"]) | digits }}%
      come back from 1e-4, and {{ value("li-song-basin", "newton-near", "converged_pct", ["diabetes"], ["rate=0.6;distance=0.001"]) | digits(1) }}%
      from 1e-3.
