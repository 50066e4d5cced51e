headline: The method converges, and at their settings the loss hardly matters.
answer:
  - if: verdict("convergence") == "supported"
    say: >-
      It takes {{ value("mo-ye-convergence", "L3-K1", "iterations") | digits }} ±
      {{ value("mo-ye-convergence", "L3-K1", "iterations", part="spread") | digits(1) }} steps where the paper has 61.
  - if: verdict("some-cases") == "supported" and verdict("logarithmic") == "no difference"
    say: >-
      The paper compares four losses on single draws, and in some draws a non-convex loss does beat the hinge. That is
      chance: on average its favourite is within {{ effects("logarithmic") | map("abs") | max | digits }} points of each other
      loss, and one draw varies by {{ value("mo-ye-losses", "L1-K1", "test_pct", part="spread") | digits(1) }} points.
  - if: verdict("piecewise") == "no difference" and (value("vinho-verde-neighbour", "L1-K1", "test_pct") - value("vinho-verde-neighbour", "nearest-neighbour", "test_pct")) | abs < 0.5
    say: >-
      On its wine data the regulariser is so strong that every row gets the same weight. All four losses then score
      alike, and with the Gaussian kernel close to the nearest-neighbour rule: {{ value("vinho-verde-neighbour", "L1-K1", "test_pct") | points }}% against
      {{ value("vinho-verde-neighbour", "nearest-neighbour", "test_pct") | points }}%.
notes:
  convergence:
    if: value("mo-ye-convergence", "L3-K1", "condition_pct") == 0
    say: The paper's own settings break the theorem's condition on ρ.
  some-cases:
    say: The reverse happens too, and the means do not differ.
