name: matching
plugins: [matching.py]
seeds: 2
limits: {time: 20s}
problems:
  - {type: matching, n: {from: 8, to: 32, step: 8}}
weights:
  - {type: ap, size: 4, bits: [2, 200]}
solvers: [naive, embedding, gap, shrink, sumset, {type: scaled, epsilon: 1}]
