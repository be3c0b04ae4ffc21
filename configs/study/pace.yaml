name: pace
description: >
  Does any method profit from structure in the Steiner instances of PACE 2018, Track 1? Set
  DOUBLING_PACE to a folder of your own copies.
rounds: 2
min_time: 20ms
limits: {cpu: 1s}
report: {measure: cpu_seconds}
files:
  - {type: steiner, path: $DOUBLING_PACE/*.gr*}
solvers: [{type: [naive, shrink], algorithm: pruned-dp}, gap]
