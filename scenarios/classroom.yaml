# Three cells with three users and three pilots each, slow enough to follow every pick.
# docs/dashboard.md has a lesson on it.
name: classroom
seed: 1
duration_s: 600
warmup_s: 0
network: { cells: 3, wrap_around: false, pilots: 3 }
users:
  per_cell: 3
  confine: true # so that every cell keeps its three users
  mobility: { model: gauss-markov, speed_kmh: 5 }
assignment: { scheme: greedy-lap, period_ms: 5000 }
