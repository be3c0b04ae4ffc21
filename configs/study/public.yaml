name: public
description: >
  Which public instances have usable structure? Set DOUBLING_CORPUS to a folder of your own copies.
  A run that is stopped or refused still records its encoded range.
rounds: 2
min_time: 20ms
limits: {cpu: 1s}
report: {measure: cpu_seconds}
files:
  - type: tsp
    path: [$DOUBLING_CORPUS/tsplib/*.tsp, $DOUBLING_CORPUS/tsplib/*.atsp]
    skip_unreadable: true
  - {type: steiner, path: $DOUBLING_CORPUS/steiner/**/*.stp}
  - {type: steiner, path: "$DOUBLING_CORPUS/steiner/pace2018/instance*[02468].gr"}  # Not in `pace`.
  - {type: maxcut, path: $DOUBLING_CORPUS/maxcut/*}
  - {type: clique, path: $DOUBLING_CORPUS/clique/*, k: 3}
solvers: [{type: [naive, embedding, gap], algorithm: auto}]
