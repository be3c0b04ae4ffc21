description: Counting, and a solution of a given value, by the plain counters and by `gap`.
problems:
  - {type: tsp, n: [6, 12], question: [count, exact]}
  - {type: maxcut, n: [6, 15], question: [count, exact]}
  - {type: clique, n: [6, 40], k: 4, question: [count, exact]}
  - {type: spanning-tree, n: [6, 10], question: [count, exact]}
  - {type: subset-sum, n: [6, 40], question: [count, exact]}
weights: [{type: gap, bound: 2, bits: 200}]
solvers: [naive, gap]
