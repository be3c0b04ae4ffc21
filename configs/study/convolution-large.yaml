name: convolution-large
description: >
  In the sweep `race`, gap comes ever closer to the quadratic baseline for min-plus convolution.
  Does it overtake that baseline, given 100 s and much memory? The layout is built to favour gap.
seeds: 2
rounds: 1
limits: {time: 100s, memory: 16 GiB}
problems:
  - {type: minplus-conv, self: true, layout: adversarial, n: 2^22}
weights:
  - {type: ap, size: 250, bits: 48}
solvers: [{type: naive, algorithm: [narrow-direct, scan]}, gap]
