# city with time-shifted pilots: three groups of cells take turns, while the others send downlink at full power.
name: shifted
network: { cells: 21, pilot_shifts: 3 } # 19 wrapped cells cannot form three groups
radio:
  processing: mr # zero forcing has no closed form here
  shifted: { overlap_share: 1, site_path_loss: as-users } # results hinge on these two
