format: 1
rule: frozen-south
shared_from: frozen-north
except: [The pilot]
