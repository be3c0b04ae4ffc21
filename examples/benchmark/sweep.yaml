# Build the program first: cc -O2 -o ils ils.c
name: benchmark
limits: {time: 2s}
rounds: 2
keep: [solutions, logs]
files:
  - {type: tsp, path: "instances/*.tsp", optima: optima.csv}
solvers:
  - {type: naive, algorithm: held-karp, label: Held-Karp}
  - {type: naive, algorithm: branch-and-bound, label: branch and bound}
  - command: ./ils {instance} {kicks} {seed}
    parameters: {kicks: [10, 100, 1000]}
    format: tsplib
    heuristic: true
    metrics: {moves: 'moves: (\d+)'}
