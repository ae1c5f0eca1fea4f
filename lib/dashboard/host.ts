export function startDashboard(o: unknown): any {}
