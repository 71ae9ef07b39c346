// Searches Solr through the gateway. The arguments are a query and a visit id.

async function select(address, query, timeout, headers) {
  const params = new URLSearchParams({ q: query, defType: "edismax", qf: "title" });
  const signal = AbortSignal.timeout(timeout);
  const reply = await fetch(`${address}/solr/products/select?${params}`, { headers, signal });
  if (!reply.ok) throw new Error(`Solr answered ${reply.status}`);
  const corrected = decodeURIComponent(reply.headers.get("X-Spellrank-Corrected") ?? "");
  return { titles: (await reply.json()).response.docs.map((document) => document.title), corrected };
}

// Returns the titles, and the text that was searched for in place of the query, if any.
function search(query, visit) {
  return select(process.env.GATEWAY_URL, query, 2000, { "X-Spellrank-Visit": visit })
    .catch(() => select(process.env.ENGINE_URL, query, 10_000)); // search as typed
}

const { titles, corrected } = await search(process.argv[2], process.argv[3]);
if (corrected) console.log(`Showing results for ${corrected}`);
console.log(titles.join("\n"));
