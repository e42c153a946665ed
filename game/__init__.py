"""The product: one Django app a feature, each importing only those before it in `FEATURES`."""

FEATURES = (
    "common",
    "players",
    "levels",
    "play",
    "coach",
    "science",
    "hunt",
    "achievements",
    "kiosk",
    "contests",
    "classes",
    "reports",
    "studio",
    "operations",
)
