/** What each app's page fetches once it has hydrated. */
export const fetchGreeting = async () => (await (await fetch('/api/greeting')).json()).text
