format: 1
draft: Confirm each clause, and then delete this line.
rule: frozen-draft-copy
based_on: frozen-east@2020-01-02
cite: 9
effective: 2021-01-04
