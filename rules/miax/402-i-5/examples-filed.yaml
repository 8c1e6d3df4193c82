format: 1
rule: miax-402-i-5
origin: filed
source: {file: SR-MIAX-2014-30, place: "FR Doc. 2014-29968, note 9"}

examples:
  - name: The fund for Brazil
    inputs:
      components:
        - {country: Brazil, weight: 100%, surveillance_agreement: no}
    expect: {may_list: no}

  - name: The fund for Chile
    inputs:
      components:
        - {country: Chile, weight: 100%, surveillance_agreement: no}
    expect: {may_list: no}

  - name: The fund for Peru
    inputs:
      components:
        - {country: Peru, weight: 100%, surveillance_agreement: no}
    expect: {may_list: no}

  - name: The fund for Spain
    inputs:
      components:
        - {country: Spain, weight: 100%, surveillance_agreement: no}
    expect: {may_list: no}
