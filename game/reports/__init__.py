"""Progress pages, reports, the questionnaire and exports."""
