format: 1
rule: frozen-north
cite: 5
title: Price band
venue: North
effective: 2020-01-02
source: {release: 34-00001, file: SR-NORTH-2020-01, place: page 2, note: An invented filing.}
counterpart: {rule: frozen-east, same: {limit: price, offer: ask}}
inputs:
  limit: price in steps of $0.01
  offer: price in steps of $0.01
outputs: [rejected]
clauses:
  - cite: 5(a)
    says: The band is $0.50.
    define: {band: $0.50}
  - cite: 5(b)
    says: A buy that is more than the band above the offer is rejected.
    define: {rejected: limit > offer + band}
  - cite: 5(c)
    says: A rejection is reported within two days.
    define: {report_within: 2 days}
  - cite: 5(d)
    says: The rule is a pilot.
    define: {is_pilot: yes}
excluded:
  5(e): A review is a matter of procedure.
acknowledged:
  wrong_letter: {finding: citation, in: 5(e), about: (g), because: It must mean (b).}

fingerprints:
  (a): ca6eefd1b447
  (b): c071de9eb3d8
  (c): c6d1f7ef13c3
  (d): dfaa2e2e5af9
  (e): fe53641e6de6
