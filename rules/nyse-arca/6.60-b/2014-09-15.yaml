format: 1
rule: arca-6.60-b
amends: 2013-07-31
effective: 2014-09-15
source: {place: 79 FR 55038, note: whose text we lack}
assuming: [start_date, same_as_mkt]

replace:
  - cite: 6.60(b)
    topic: orders covered
    says: >
      The filter also tests orders received before the open. For those, the bid and offer are the best ones
      just before the opening auction.
    from: NYSE MKT's 34-73024, Purpose
    define:
      filtered:
        received is core: yes
        received is pre_open: yes assuming implementation_date

assumptions:
  start_date: >
    The change is taken to start on the day that it was published, and to last. We lack its operative date
    and any later amendment.
  implementation_date: >
    We lack the day that the exchange switched the change on. NYSE MKT left it to a Trader Update.
