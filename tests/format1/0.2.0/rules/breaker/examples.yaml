format: 1
rule: frozen-breaker
origin: derived
examples:
  - name: A fall on the day before Independence Day's eve
    because: The mean of 50 and 40 is 45, and 90% of that is 40.50. July 3, 2024 is a half day.
    events:
      - {at: 2024-07-02 10:00:00, event: trade, price: 50, expect: {restricted: no}}
      - {at: 2024-07-02 10:04:59, event: trade, price: 40, expect: {restricted: yes}}
      - {at: 2024-07-05 09:30:00, event: wait}
    actions:
      - {action: restrict, since: 2024-07-02 10:04:59, clock_time: "10:04:59"}
      - {action: lift, at: 2024-07-03 13:00:00}
  - name: A trade that is exactly five minutes old is out of the window
    events:
      - {at: 2024-07-02 10:00:00, event: trade, price: 50}
      - {at: 2024-07-02 10:05:00, event: trade, price: 40}
    actions: []
  - name: Errata on actions
    events:
      - {at: 2024-07-02 10:00:00, event: trade, price: 50}
      - {at: 2024-07-02 10:01:00, event: trade, price: 40}
      - {at: 2024-07-05 09:30:00, event: wait}
    actions:
      - {action: {stated: lift, erratum: The filing names the wrong action., correct: restrict}}
      - {action: {stated: none, erratum: The filing leaves this out., correct: lift}}
      - {action: {stated: restrict, erratum: The filing adds this.}}
