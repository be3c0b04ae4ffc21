description: Built-in algorithms, with solves from a fraction of a millisecond to a second.
rounds: 10  # Their speed depends on what else the processor is doing, also for other virtual machines.
problems:
  - {type: tsp, n: [6, 8, 10, 12, 14, 16, 18, 20, 22]}
  - {type: spanning-tree, question: count, n: [5, 7, 9, 11, 12, 20, 30, 40]}
weights: [{type: gap, dimension: 2, bound: 3, bits: [8, 256]}]
solvers: [naive, gap]
exclude:
  - {problem: tsp, solver: gap, n: {from: 14}}
  - {problem: spanning-tree, solver: naive, n: {from: 20}}
  - {problem: spanning-tree, bits: 8}
