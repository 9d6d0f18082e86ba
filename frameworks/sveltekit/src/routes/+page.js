/** A universal load: it runs on the server first, and the page takes its answer from the HTML. */
export const load = async ({ fetch, data }) => ({ ...data, title: (await (await fetch('/api/greeting')).json()).text })
