name: growth-counted
description: Instances like those of growth, in counted instructions.
rounds: 1
min_time: 0
count: instructions
report: {measure: instructions}
limits: {time: 60s, memory: 8 GiB, count: 10m}
problems:
  - {type: tsp, n: [10..18, 20, 22, 24]}
  - {type: tsp, graph: bipartite, n: [20, 22, 24, 26, 28, 30]}
  - {type: maxcut, graph: regular, degree: 2, n: [10, 13, 16, 19, 22, 25, 28, 31, 34]}
  - {type: steiner, graph: regular, degree: 4, n: 20, terminals: [8, 10, 12, 14, 16, 18, 20]}
  - {type: subset-conv, n: [12, 14, 16, 18]}
weights:
  - {type: ap, size: 2, bits: 1}
solvers:
  - {type: naive, witness: false, label: naive}
  - {type: gap, algorithm: [inclusion-exclusion, subset-convolution, ranked-zeta], witness: false}
  - {type: gap, algorithm: williams, product: [blas, strassen], witness: false}
  - {type: gap, algorithm: [bjorklund, lokshtanov-nederlof], error: 0.001, witness: false}
exclude:
  - {algorithm: [held-karp, inclusion-exclusion], graph: bipartite}
  - {algorithm: held-karp, n: {to: 15}}
  - {algorithm: [held-karp, inclusion-exclusion], n: [11, 13, 15, 17]}
  - {algorithm: inclusion-exclusion, n: {from: 20}}
  - {algorithm: bjorklund, graph: complete, n: {from: 18}}
  - {algorithm: gray-code, n: {to: 22}}
  - {algorithm: williams, n: {from: 28}}  # Valgrind is slow on matrix products.
  - {algorithm: dreyfus-wagner, terminals: {to: 10}}
  - {algorithm: [subset-convolution, lokshtanov-nederlof], terminals: {from: 16}}
