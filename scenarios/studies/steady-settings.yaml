# steady against greedy-lap and harmonic. Its settings were chosen on the seeds 101 to 110, so these are others.
scenario: city
set: { seed: 201 }
replications: 20
baseline: greedy-lap
cases:
  greedy-lap:
  harmonic:
  steady:
  steady log-se: { assignment: { scheme: steady, steady: { objective: log-se, bonus: 0.2 } } }
  steady 100 ms: { assignment: { scheme: steady, period_ms: 100, steady.bonus: 0.15 } }
