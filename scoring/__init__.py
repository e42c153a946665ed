"""The science: networks, simulation, scoring rules, placement methods and level files. No Django here."""
