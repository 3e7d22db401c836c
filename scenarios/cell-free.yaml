# A cell-free uplink: 40 users among 100 small sites, at random places on a wrapped square kilometre.
# docs/architectures.md has the model.
name: cell-free
network:
  cells: 100
  layout: random
  site_distance_m: 107.457 # 100 hexagons of this size cover 1 km²
  cluster_sites: 10
  antennas: 4
  pilots: 10
radio:
  carrier_ghz: 2
  path_loss: { loss_at_1m_db: 30.5, exponent: 3.67, height_m: 10, min_distance_m: 0.1 }
  shadowing: { sigma_db: 4, decorrelation_m: 13, site_correlation: 0 } # halves every 9 m
  uplink_power: { max_dbm: 20, p0_dbm: 20, compensation: 0 }
  downlink_power_dbm: 23
users:
  per_cell: 0.4
  mobility: { speed_kmh: 30, speed_spread: 0, heading_sigma_deg: 0 } # straight on
handover: { time_to_trigger_ms: 0 }
assignment: { keep_pilot: true }
