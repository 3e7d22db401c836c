# Time-shifted pilots against aligned ones, in the uplink with maximum ratio and random pilots.
scenario: shifted
set: { duration_s: 10, assignment.scheme: random }
replications: 10
vary:
  network.antennas: [100, 1000, 10000]
cases:
  aligned: { network.pilot_shifts: 1 }
  aligned with reuse 3: { network.pilot_shifts: 1, network.pilot_reuse: 3 }
  shifted at full power: {}
  shifted at 1% power: { radio.shifted.overlap_share: 0.01 }
  shifted with isolated sites: { radio.shifted.site_isolation_db: 300 }
  shifted in free space: { radio.shifted.site_path_loss: free-space }
