# Every scheme with city's 12 pilots, against admission alone (keep), static reuse 3 and the bound.
scenario: city
set: { network.cells: 21, duration_s: 60 } # 19 wrapped cells cannot have reuse 3
replications: 12
baseline: keep
cases:
  random:
  keep:
  spa:
  greedy-lap:
  greedy-lap-mutual:
  location-aware:
  covariance-aware:
  steady:
  graph-colouring:
  harmonic:
  joint:
  no contamination: { assignment.scheme: random, radio.contamination: false }
  # These two pay for longer pilots: τp is 20 and 36.
  soft-reuse: { network.pilot_plan: [{ pilots: 8, reuse: 1 }, { pilots: 4, reuse: 3 }] }
  reuse 3: { assignment.scheme: random, network.pilot_reuse: 3 }
  # Re-running alone: an entering user draws its pilot.
  greedy-lap re-runs only: { assignment: { scheme: greedy-lap, admission: random } }
  steady re-runs only: { assignment: { scheme: steady, admission: random } }
  harmonic re-runs only: { assignment: { scheme: harmonic, admission: random } }
  # Admission alone, by a rule that counts the harm done to other cells.
  steady admission only: { assignment: { scheme: steady, policy: never } }
