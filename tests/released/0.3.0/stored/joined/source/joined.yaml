extends: iris
add_methods:
  - {name: mine, estimator: "mine.py:Mine", tune: {shrink: [0, 0.5]}}
