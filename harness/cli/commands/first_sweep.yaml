# A first sweep. It runs every solver on every combination of problem, weights and seed.
# Wherever a list stands in place of one value, each of its values is tried.
#   doubling run sweep.yaml --dry-run    shows how many runs there are
#   doubling run sweep.yaml              does the runs that are missing, and writes a report
#   doubling list                        names the problems, weights and solvers to choose from
name: first                 # The results go into the folder results/first.
seeds: 2                    # The number of random instances for each combination.
limits: {time: 1s, memory: 2 GiB}  # For each run.
min_time: 5ms               # A shorter solve is repeated, and its least time counts.

problems:
  - {type: tsp, n: [7, 8, 9]}  # The shortest tour through n cities.

weights:
  # Each weight is a·x + b·y, plus a common offset. The generators x and y are
  # random numbers of 4, 8 or 64 bits. The coordinates a and b run from 0 to the bound, 3.
  - {type: gap, dimension: 2, bound: 3, bits: [4, 8, 64]}

solvers:
  - naive                   # The textbook algorithm, which adds and compares the weights.
  - embedding               # Uses the weights as exponents of a polynomial, and refuses large ones.
  - gap                     # The paper's method, which makes small exponents from a and b.
  # To add a program of your own, adapt one of these lines. Paths start at this file's folder.
  # - {type: [naive, shrink], command: "./mine {instance} {solution}", format: tsplib}
  # - {type: naive, command: "./greedy {instance}", format: tsplib, heuristic: true}

# To solve instances from files as well, adapt these lines.
# files:
#   - {type: tsp, path: "instances/*.tsp"}
