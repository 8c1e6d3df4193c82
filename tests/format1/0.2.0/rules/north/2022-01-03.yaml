format: 1
rule: frozen-north
amends: 2020-01-02
effective: 2022-01-03
replace:
  - cite: 5(a)
    says: The band is $0.25.
    define: {band: $0.25}
excluded:
  5(f): A heading that is reserved for later use.

fingerprints:
  (a): 69f33739b77b
  (b): c071de9eb3d8
  (c): c6d1f7ef13c3
  (d): dfaa2e2e5af9
  (e): fe53641e6de6
  (f): 339f446b4bc7
