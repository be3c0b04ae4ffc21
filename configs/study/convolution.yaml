name: convolution
description: >
  Is min-plus self-convolution near-linear, and does it beat a scan? The adversarial layout is built
  to favour gap.
seeds: 5
rounds: 5
min_time: 10ms
limits: {time: 30s}
problems:
  - {type: minplus-conv, self: true, layout: [random, adversarial], n: [2^14, 2^16, 2^18, 2^20]}
weights:
  - {type: ap, size: [4, 16, 64], bits: 48}
solvers: [naive, {type: naive, algorithm: [scan, filtered-scan]}, gap]
exclude:
  - {algorithm: direct, n: {from: 2^18}}
  - {layout: random, size: [4, 64]}
  - {n: 2^20, size: [4, 64]}
