# 3GPP's urban macro network: 19 masts of three sectors, with 80% of the users indoors and the rest at 30 km/h.
name: 3gpp-uma
network: { cells: 57, sectors: 3, site_distance_m: 500, antennas: 32, pilots: 16 }
radio:
  path_loss: { model: uma }
  downlink_power_dbm: 49
  noise_figure_db: 5 # a base station's, since the uplink is measured
users:
  per_cell: 10
  indoor_share: 0.8
  high_loss_share: 0.2
  mobility: { speed_kmh: 30 }
handover: # event A3, as an operator might set it for a town
  hysteresis_db: 2
  time_to_trigger_ms: 160
  filter_coefficient: 1
  interruption_ms: 40 # to synchronise with the new cell and make a random access
