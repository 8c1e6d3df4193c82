format: 1
calendar: frozen_london
holidays: XLON
time_zone: Europe/London
opens: "8:00"
closes: "16:30"
