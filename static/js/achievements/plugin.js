export function addAchievements() {}
