format: 1
rule: ise-voldex-settlement
origin: derived

examples:
  - name: A call in the money
    inputs: {option: call, strike: $15, settlement_value: $17.35}
    expect: {exercise_amount: $235}

  - name: A put in the money by the least there is
    inputs: {option: put, strike: $15, settlement_value: $14.9999}
    expect: {exercise_amount: $0.01}

  - name: A call out of the money by as little
    inputs: {option: call, strike: $15, settlement_value: $14.9999}
    expect: {exercise_amount: $0}

  - name: At the money
    inputs: {option: put, strike: $15, settlement_value: $15}
    expect: {exercise_amount: $0}
