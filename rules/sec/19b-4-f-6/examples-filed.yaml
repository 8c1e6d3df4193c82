format: 1
rule: sec-19b-4-f-6
origin: filed
source: {release: 34-73024, place: section III}

examples:
  - name: The Limit Order Filter, with the delay waived
    inputs: {filed: 2014-08-28, waived: yes}
    expect: {operative: 2014-08-28}
