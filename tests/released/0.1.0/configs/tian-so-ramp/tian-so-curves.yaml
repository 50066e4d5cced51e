# Tian and So, Figures 3 to 5
version: 1
name: tian-so-curves
title: The objective after 150 steps from one Gaussian start
data:
  - {generate: random-labels, rows: 50, features: 100, as: toy}
  - leu
  - duke
  - colon-cancer
protocol: {kind: whole, repeats: 20, seed: 0}
scale: none
sweep: {c: [10, 1]}

methods:
  - {name: subgd, params: &shared {rho: 1, start: gaussian, max_iter: 150}}
  - {name: dca, params: *shared}
  - {name: spadmm, params: *shared}
  - {name: hybrid, params: *shared}

tables:
  - {id: F3-5, metrics: [objective], rows: [dataset, setting], columns: [method], spread: [objective], bold: [objective]}
figures:
  - {id: 3, kind: gaps, curves: [objective, lagrangian], datasets: [toy], title: The Gaussian toy problem}
  - {id: 4, kind: gaps, curves: [objective, lagrangian], datasets: [leu], title: Leukemia}
  - {id: 5, kind: gaps, curves: [objective, lagrangian], datasets: [duke, colon-cancer], title: Duke and colon cancer}
statistics: []

notes:
  - >-
    The paper gives no c, ρ, γ or step size. Here ρ is 1, γ is 0.01, the subgradient step is
    1 / (c (k + 2)), and c is both 10 and 1. All methods share each start. The table is over 20
    starts (and 20 draws of the toy problem); the figures show the first. Gaps below 1e-8 are drawn
    at 1e-8.
  - >-
    SpADMM uses Lemma 3.3 as printed, and DCA the indicator of a negative margin where Algorithm 3
    prints a sign.

paper:
  id: tian-so-ramp
  claims:
    - {text: SpADMM ends below DCA after 150 steps, method: spadmm, methods: [dca], metric: objective, relation: lower}
    - {text: SpADMM ends below the subgradient method after 150 steps, method: spadmm, methods: [subgd], metric: objective, relation: lower}
    - {text: The hybrid goes on down from DCA's point, method: hybrid, methods: [dca], metric: objective, relation: lower}
