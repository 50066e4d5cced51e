headline: SpADMM converges as proved, but slowly, and never beats one hinge SVM.
answer:
  - if: verdict("rate") == verdict("limit") == "supported"
    say: >-
      Its rate is linear, and from random starts it ends at {{ effect("limit") | digits }} times the objective of its rival,
      DCA. The slowest set takes {{ values("tian-so-stationarity", "spadmm", "iterations", settings=["c=10"]) | max | digits }} steps on average.
  - if: verdict("early") == "contradicted"
    say: >-
      After the paper's 150 steps, at the smallest penalty β that its algorithm allows, its objective is
      {{ effect("early", "dca") | digits }} times DCA's.
  - if: values("tian-so-stationarity", "dca", "certified_pct") | min == 100
    say: DCA always stops at a local minimiser too, so we do not see the paper's reason for its lead.
  - if: ratios("tian-so-stationarity", "spadmm", "hinge-svm", "objective") | min > 0.995
    say: >-
      {% set over = ratios("tian-so-stationarity", "spadmm", "hinge-svm", "objective", ["c=10"]) -%}
      The paper's data are separable, and one convex hinge SVM is hard to beat there: SpADMM equals its objective from
      {{ over | select("lt", 1.005) | list | length }} of {{ over | length }} starts, and ends higher from the rest.
notes:
  early:
    say: >-
      The paper gives no β, and its linked code gives no values. A β below Algorithm 1's bound can lead
      (see tian-so-curves), and is no reading of the paper.
  limit:
    if: ratios("tian-so-stationarity", "spadmm-zero", "hinge-svm", "objective") | max < 1.005
    say: >-
      {% set over = values("tian-so-stationarity", "spadmm", "objective", ["leu"], ["c=10"]) + values("tian-so-stationarity", "hinge-svm", "objective", ["leu"], ["c=10"]) -%}
      A few bad starts make much of each mean: on leu SpADMM's is {{ over[0] | digits }}, and one hinge SVM has
      {{ over[1] | digits }}. From zero, SpADMM ends at that SVM on every set.
  time:
    say: Our DCA runs on our own fast QP solver, and stops after a few steps, where the paper times 100.
