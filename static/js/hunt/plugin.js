export function addHunt() {}
