# Build the program first: cc -O2 -o tours tours.c
name: programs
seeds: 3
min_time: 5ms
problems:
  - {type: tsp, n: [10, 12, 14, 16]}
weights:
  - {type: gap, dimension: 2, bound: 3, bits: [20, 200]}
solvers:
  - naive
  - {type: [naive, shrink], command: "./tours exact {instance} {solution}", format: tsplib}
  - {type: shrink, command: "./tours greedy {seed}", format: tsplib, heuristic: true}
exclude:
  # The program has 64-bit integers, so it takes weights of 200 bits only once they are shrunk.
  - {label: naive (tours exact), bits: 200}
