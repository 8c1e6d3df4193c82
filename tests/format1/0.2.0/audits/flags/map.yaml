# Line 2 has no flag. Each later line has just one.
format: 1
flags:
  late: {column: Mask, bits: 4}
  crossed: {column: HexMask, hex: 0x10}
  sweep: {column: Letters, letters: F}
  odd: {column: Code, codes: [OL]}
  foreign: {column: Country, other_than: [US]}
