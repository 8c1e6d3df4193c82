format: 1
rule: arca-7.31-h-6
amends: unknown
effective: 2014-01-10
source: {release: 34-71366, file: SR-NYSEArca-2014-01}
assuming: start_date

replace:
  - cite: 7.31(h)(6)
    topic: minimum size
    says: It may have a minimum size, as an MPL Order may. If too little is there to meet it, it is cancelled.
    from: 34-71366, Purpose
    define:
      minimum_allowed: yes
      meets_minimum: mpl.meets_minimum(resting_size = size, min_size = min_size, incoming_size = contra_size)

assumptions:
  start_date: The change is taken to start on the day that it was filed. Our copy ends before its operative date.
