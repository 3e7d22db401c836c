# city with each user served by its three strongest sites, which decode it together.
name: three-sites
network: { cluster_sites: 3 }
