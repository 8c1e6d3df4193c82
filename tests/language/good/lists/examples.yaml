format: 1
rule: t
origin: derived
examples:
  - name: Two levels
    inputs: {lots: [100 at 1.10, 70 at 1.20]}
    expect: {y: 170, best: 1.10, big: 1, round_lots: no, taken: [100 at 1.10, 20 at 1.20]}
  - name: No levels
    inputs: {lots: []}
    expect: {y: 0, best: none, big: 0, round_lots: yes, taken: []}
