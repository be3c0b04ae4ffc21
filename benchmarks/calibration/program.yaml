description: The same as plug-in.yaml, for a program.
problems: [{type: tsp, n: [7, 9, 11, 13, 15, 17, 19]}]
weights: unit
seeds: 3
solvers:
  - {command: ./work 1000 0, label: work}
  - {command: ./work 1000 00, label: twin}
  - {command: ./work 1500 0, label: more}
exclude:
  - {label: [twin, more], n: {from: 16}}
  - {seed: [1, 2], n: {from: 16}}
