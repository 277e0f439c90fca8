// Questions to the server. The page's own address holds the token, so every path is relative.

/** @import { Calls, News } from "./protocol.js" */

/**
 * The answer, or null if the server has a newer edition or is gone. Either way, `listen` will tell.
 * @template {keyof Calls} Name
 * @param {Name} name
 * @param {Calls[Name][0]} question
 * @param {AbortSignal} [signal]
 * @returns {Promise<Calls[Name][1] | null>}
 */
export async function ask(name, question, signal) {
  try {
    const response = await fetch(name, { method: "POST", body: JSON.stringify(question), signal });
    return response.ok ? await response.json() : null;
  } catch {
    return null;
  }
}

/**
 * Hands over each piece of news, and null whenever the server does not answer.
 * @param {(news: News | null) => void} hear
 */
export async function listen(hear) {
  /** @type {Calls["news"][0]} */
  const known = { serial: 0, edition: null, verdicts: 0 };
  // A browser opens only six connections to a server, so a hidden tab holds none.
  let waiting = new AbortController();
  let wake = () => {};
  document.addEventListener("visibilitychange", () => (document.hidden ? waiting.abort() : wake()));
  for (;;) {
    if (document.hidden && known.serial > 0) await new Promise((resolve) => (wake = () => resolve(null)));
    waiting = new AbortController();
    const news = await ask("news", known, waiting.signal);
    if (news) {
      if (news.net) Object.assign(known, { edition: news.net.edition, verdicts: 0 });
      known.verdicts += news.verdicts.length;
      if (news.serial !== known.serial) hear(news);
      known.serial = news.serial;
    } else if (!waiting.signal.aborted) {
      hear(null);
      known.serial = 0;
      await new Promise((resolve) => setTimeout(resolve, 2000));
    }
  }
}
