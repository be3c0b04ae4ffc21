# A first sweep. Every list is an axis, and the runs are problems x weights x seeds x solvers.
#   doubling run sweep.yaml --dry-run    shows the plan
#   doubling run sweep.yaml              runs it, or goes on with it, and writes a report
#   doubling list                        names all that can be put here
name: first                 # The results go to results/first.
seeds: 2                    # Instances for each setting.
limits: {time: 1s, memory: 2 GiB}
min_time: 5ms               # A faster solve is repeated.

problems:
  - {type: tsp, n: [7, 8, 9]}

weights:
  # Each weight is an offset plus ax + by, with x and y from 0 to 3, and a and b of so many bits.
  - {type: gap, dimension: 2, bound: 3, bits: [4, 8, 64]}

solvers:
  - naive                   # The textbook algorithm, on the weights as they are.
  - embedding               # The weights as exponents of a polynomial; it refuses large ones.
  - gap                     # The paper's method: x and y as the exponents.
  # A program of your own, in any language. Paths start at this file's folder.
  # - {type: [naive, shrink], command: "./mine {instance} {solution}", format: tsplib}
  # - {type: naive, command: "./greedy {instance}", format: tsplib, heuristic: true}

# Instance files, beside the generated instances or in place of them.
# files:
#   - {type: tsp, path: "instances/*.tsp"}
