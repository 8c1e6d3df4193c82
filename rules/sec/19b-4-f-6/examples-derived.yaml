format: 1
rule: sec-19b-4-f-6
origin: derived

examples:
  - name: Without a waiver
    inputs: {filed: 2014-08-28}
    expect: {notice_due: 2014-08-21, operative: 2014-09-27, suspension_ends: 2014-10-27}

  - name: Notice across Labor Day
    because: The five days are 2 September, and 29, 28, 27 and 26 August.
    inputs: {filed: 2014-09-03}
    expect: {notice_due: 2014-08-26}
