// Searches OpenSearch through the gateway. The arguments are a query and a visit id.

import { Client } from "@opensearch-project/opensearch";

const gateway = new Client({ node: process.env.GATEWAY_URL, requestTimeout: 2000, maxRetries: 0 });
const engine = new Client({ node: process.env.ENGINE_URL, requestTimeout: 10_000 });

// Returns the titles, and the text that was searched for in place of the query, if any.
async function search(query, visit) {
  const request = { index: "products", body: { query: { match: { title: query } } } };
  const { body, headers } = await gateway.search(request, { headers: { "X-Spellrank-Visit": visit } })
    .catch(() => engine.search(request)); // search as typed
  const corrected = decodeURIComponent(headers["x-spellrank-corrected"] ?? "");
  return { titles: body.hits.hits.map((hit) => hit._source.title), corrected };
}

const { titles, corrected } = await search(process.argv[2], process.argv[3]);
if (corrected) console.log(`Showing results for ${corrected}`);
console.log(titles.join("\n"));
