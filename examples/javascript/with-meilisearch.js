// Searches Meilisearch through the gateway. The arguments are a query and a visit id.

import { Meilisearch } from "meilisearch";

const apiKey = process.env.SEARCH_KEY;
const products = (host, timeout) => new Meilisearch({ host, timeout, apiKey }).index("products");
const gateway = products(process.env.GATEWAY_URL, 2000);
const engine = products(process.env.ENGINE_URL, 10_000);

// Returns the titles, and the text that was searched for in place of the query, if any.
async function search(query, visit) {
  const reply = await gateway.search(query, {}, { headers: { "X-Spellrank-Visit": visit } })
    .catch(() => engine.search(query)); // search as typed
  return { titles: reply.hits.map((hit) => hit.title), corrected: reply.query === query ? "" : reply.query };
}

const { titles, corrected } = await search(process.argv[2], process.argv[3]);
if (corrected) console.log(`Showing results for ${corrected}`);
console.log(titles.join("\n"));
