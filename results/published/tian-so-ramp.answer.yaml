headline: SpADMM converges as proved, but slowly, and one hinge SVM ends lower.
answer:
  - if: verdict("rate") == verdict("limit") == "supported"
    say: >-
      Its rate is linear, and from random starts it ends at {{ effect("limit") | digits }} times the objective of its rival,
      DCA. That takes up to {{ values("tian-so-stationarity", "spadmm", "iterations", settings=["c=10"]) | max | digits }} steps on average.
  - if: verdict("early") == "contradicted"
    say: >-
      After the paper's 150 steps, at the smallest penalty β that its algorithm allows, its objective is
      {{ effect("early", "dca") | digits }} times DCA's.
  - if: values("tian-so-stationarity", "dca", "certified_pct") | min == 100
    say: DCA always stops at a local minimiser too, so we do not see the paper's reason for its lead.
  - if: ratios("tian-so-stationarity", "spadmm", "hinge-svm", "objective", ["leu", "duke", "colon-cancer"], ["c=10"]) | min > 1
    say: >-
      {% set over = ratios("tian-so-stationarity", "spadmm", "hinge-svm", "objective", ["leu", "duke", "colon-cancer"], ["c=10"]) -%}
      On the three real sets, which are separable, one convex hinge SVM ends {{ over | min | digits }} to
      {{ over | max | digits }} times lower than SpADMM does from those starts.
notes:
  early:
    say: >-
      The paper gives no β, and its linked code gives no values. A β below Algorithm 1's bound can lead
      (see tian-so-curves), and is no reading of the paper.
  limit:
    say: >-
      On leu, DCA ends at {{ value("tian-so-stationarity", "dca", "objective", ["leu"], ["c=10"]) | digits }}, SpADMM at
      {{ value("tian-so-stationarity", "spadmm", "objective", ["leu"], ["c=10"]) | digits }}, and one hinge SVM at
      {{ value("tian-so-stationarity", "hinge-svm", "objective", ["leu"], ["c=10"]) | digits }}.
