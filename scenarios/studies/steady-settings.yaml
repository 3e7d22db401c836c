# steady, as it comes and tuned, against tuned greedy-lap and harmonic. Its defaults were not chosen on these seeds.
scenario: city
set: { seed: 201, duration_s: 45 }
replications: 12
tuning_seeds: 3
baseline: greedy-lap
cases:
  greedy-lap: { vary: { assignment.period_ms: [100, 500], assignment.min_gain_percent: [null, 2, 5, 8] } }
  harmonic: { vary: { assignment.period_ms: [100, 500], assignment.min_gain_percent: [null, 0] } }
  steady:
  steady tuned:
    assignment.scheme: steady
    vary: { assignment.period_ms: [100, 500], assignment.steady.bonus: [0, 0.02, 0.15] }
  steady log-se:
    assignment: { scheme: steady, steady.objective: log-se }
    vary: { assignment.period_ms: [100, 500], assignment.steady.bonus: [0, 0.2] }
