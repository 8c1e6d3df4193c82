format: 1
rule: mkt-952NY-b
origin: derived

examples:
  - {name: 0.25 wide on a bid of 1.99, inputs: {bid: $1.99, offer: $2.24}, expect: {may_open: yes}}
  - {name: 0.26 wide on a bid of 1.99, inputs: {bid: $1.99, offer: $2.25}, expect: {may_open: no}}
  - {name: 0.40 wide on a bid of 2.00, inputs: {bid: $2.00, offer: $2.40}, expect: {may_open: yes}}
  - {name: 0.41 wide on a bid of 5.00, inputs: {bid: $5.00, offer: $5.41}, expect: {may_open: no}}
  - {name: 0.50 wide on a bid of 5.01, inputs: {bid: $5.01, offer: $5.51}, expect: {may_open: yes}}
  - {name: 0.51 wide on a bid of 10.00, inputs: {bid: $10.00, offer: $10.51}, expect: {may_open: no}}
  - {name: 0.80 wide on a bid of 10.01, inputs: {bid: $10.01, offer: $10.81}, expect: {may_open: yes}}
  - {name: 0.81 wide on a bid of 20.00, inputs: {bid: $20.00, offer: $20.81}, expect: {may_open: no}}
  - {name: 1.00 wide on a bid of 20.01, inputs: {bid: $20.01, offer: $21.01}, expect: {may_open: yes}}
  - {name: 1.01 wide on a bid of 20.01, inputs: {bid: $20.01, offer: $21.02}, expect: {may_open: no}}
