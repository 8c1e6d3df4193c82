format: 1
layout: frozen-tape
title: An invented vendor's tape
source: Invented for this file.
note: The tape leaves out odd lots.
for: [log, quotes]
recognise: {Stamp: any, Feed: [TAPE]}
columns: {time: Stamp, price: Last}
time_format: epoch seconds
units: {price: $0.01}
quotes:
  columns: {bid: B, ask: A}
  units: {bid: $0.01, ask: $0.01}
