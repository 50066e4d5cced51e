headline: SpADMM converges as proved, but slowly, and on the paper's data finds no better minimum than one hinge SVM.
answer:
  - if: verdict("rate") == verdict("limit") == "supported"
    say: >-
      Its rate is linear, and from random starts it ends at {{ effect("limit") | digits }} times the objective of its rival,
      DCA. With our choice of the regulariser's weight, c = 10, that takes up to
      {{ values("tian-so-stationarity", "spadmm", "iterations", settings=["c=10"]) | max | digits }} steps on average, and with c = 1 up to
      {{ values("tian-so-stationarity", "spadmm", "iterations", settings=["c=1"]) | max | digits }}.
  - if: verdict("early") == "contradicted" and ratios("tian-so-curves", "spadmm", "dca", "objective", ["toy"], ["c=10"]) | first < 1
    say: >-
      {% set real = ratios("tian-so-curves", "spadmm", "dca", "objective", ["leu", "duke", "colon-cancer"], ["c=10"]) -%}
      After the paper's 150 steps it leads on the toy problem, but has {{ real | min | digits }} to {{ real | max | digits }} times
      DCA's objective on the real sets.
  - if: values("tian-so-stationarity", "dca", "certified_pct") | min == 100
    say: The paper says that DCA stops short of a local minimiser; here it never does.
  - if: split_ratios("tian-so-stationarity", "spadmm", "hinge-svm", "objective") | min > 0.995
    say: >-
      {% set over = split_ratios("tian-so-stationarity", "spadmm", "hinge-svm", "objective", ["c=10"]) -%}
      The data are separable, which suits the hinge: SpADMM matches that SVM's objective from
      {{ over | select("lt", 1.005) | list | length }} of {{ over | length }} starts, and is worse from the rest.
notes:
  early:
    say: >-
      The paper gives no β, and its linked code gives no values. A β below Algorithm 1's bound can lead
      (see tian-so-curves), and is no reading of the paper.
  limit:
    if: split_ratios("tian-so-stationarity", "spadmm-zero", "hinge-svm", "objective") | max < 1.005
    say: >-
      {% set over = values("tian-so-stationarity", "spadmm", "objective", ["leu"], ["c=10"]) + values("tian-so-stationarity", "hinge-svm", "objective", ["leu"], ["c=10"]) -%}
      A few bad starts make much of each mean: on leu SpADMM's is {{ over[0] | digits }}, and one hinge SVM has
      {{ over[1] | digits }}. From zero, SpADMM ends at that SVM on every set.
  time:
    say: Our DCA runs on our own fast QP solver, and stops after a few steps, where the paper times 100.
