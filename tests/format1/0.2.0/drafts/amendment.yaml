format: 1
draft: Write the changes, and then delete this line.
rule: frozen-east
amends: 2020-01-02
effective: 2021-01-04
