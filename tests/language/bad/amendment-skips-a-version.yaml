# underlines: 2013-07-25
format: 1
rule: mkt-967NY-a
amends: 2013-07-25
effective: 2030-01-01
title: Draft
