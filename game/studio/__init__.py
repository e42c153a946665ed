"""The level studio: from a teacher's EPANET file to a level."""
