description: The time doubles with each city. `twin` is a copy of `work`, and `more` takes 1.5 times as long.
plugins: work.py
problems: [{type: tsp, n: [7, 9, 11, 13, 15, 17, 19]}]
weights: unit
seeds: 3
solvers:
  - {type: naive, algorithm: work, label: work}
  - {type: naive, algorithm: twin, label: twin}
  - {type: naive, algorithm: more, label: more}
exclude:
  - {label: [twin, more], n: {from: 16}}
  - {seed: [1, 2], n: {from: 16}}
