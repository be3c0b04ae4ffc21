description: A program that logs 11 MB, without a metric and with one that is slow to match.
problems: [{type: tsp, n: 7}]
weights: unit
solvers:
  - {command: ./work 0 200000, label: no metric}
  - {command: ./work 00 200000, label: slow metric, metrics: {moves: '(\d+) moves', none: '(\d+) turns'}}
