# The floor is that of Friday, the business day before: $1.00. The ceiling goes by desk, and desk B's is $1.02.
format: 1
reference:
  - file_name: reference-floors.csv
    match: previous day
  - file_name: reference-ceilings.csv
    key: desk
