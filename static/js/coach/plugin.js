export function addCoach() {}
