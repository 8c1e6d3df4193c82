format: 1
calendar: frozen_desk
title: A desk's own days
based_on: nyse
closed: [2024-03-05]
open: [2024-03-29]
closes_early: {2024-03-06: "12:00"}
