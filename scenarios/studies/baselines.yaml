# Every scheme with city's 12 pilots and a re-run every 500 ms, against admission alone (keep), static reuse 3 and the bound.
scenario: city
set: { network.cells: 21, duration_s: 35 } # 19 wrapped cells cannot have reuse 3
replications: 12
tuning_seeds: 3
baseline: keep
cases:
  random:
  keep:
  # A site may discard a result that does too little for its own cell.
  spa: &guarded { vary: { assignment.min_gain_percent: [null, 2, 5, 8] } }
  greedy-lap: *guarded
  greedy-lap-mutual: &either { vary: { assignment.min_gain_percent: [null, 0] } }
  location-aware: *either
  covariance-aware: *either
  harmonic: *either
  steady: { vary: { assignment.steady.bonus: [0, 0.1] } }
  graph-colouring:
  joint:
  no contamination: { assignment.scheme: random, radio.contamination: false }
  # These two pay for longer pilots: τp is 20 and 36.
  soft-reuse: { network.pilot_plan: [{ pilots: 8, reuse: 1 }, { pilots: 4, reuse: 3 }] }
  reuse 3: { assignment.scheme: random, network.pilot_reuse: 3 }
  # Re-running alone: an entering user draws its pilot.
  greedy-lap re-runs only:
    assignment: { scheme: greedy-lap, admission: random }
    vary: { assignment.min_gain_percent: [null, 2, 5, 8] }
  steady re-runs only:
    assignment: { scheme: steady, admission: random }
    vary: { assignment.steady.bonus: [0, 0.1] }
  harmonic re-runs only: { assignment: { scheme: harmonic, admission: random } }
  # Admission alone, by a rule that counts the harm done to other cells.
  steady admission only: { assignment: { scheme: steady, policy: never } }
