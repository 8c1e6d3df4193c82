format: 1
rule: miax-402-i-5
origin: derived

examples:
  - name: Two components of one country make 20%
    inputs:
      components:
        - {country: Chile, weight: 12%, surveillance_agreement: no}
        - {country: Chile, weight: 8%, surveillance_agreement: no}
        - {country: Canada, weight: 80%, surveillance_agreement: yes}
    expect: {may_list: no}

  - name: Just under 20%
    inputs:
      components:
        - {country: Chile, weight: 19.9999%, surveillance_agreement: no}
        - {country: Canada, weight: 80.0001%, surveillance_agreement: yes}
    expect: {may_list: yes}

  - name: Two countries are not added together
    inputs:
      components:
        - {country: Chile, weight: 15%, surveillance_agreement: no}
        - {country: Peru, weight: 15%, surveillance_agreement: no}
        - {country: Canada, weight: 70%, surveillance_agreement: yes}
    expect: {may_list: yes}
