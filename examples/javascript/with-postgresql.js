// Asks /rank, and then searches PostgreSQL, or any other engine. The arguments are a query and a visit id.

import pg from "pg";

const database = new pg.Pool({ connectionString: process.env.DATABASE_URL, allowExitOnIdle: true });
const sql = `SELECT title FROM products, websearch_to_tsquery('english', $1) AS words
             WHERE to_tsvector('english', title) @@ words
             ORDER BY ts_rank(to_tsvector('english', title), words) DESC LIMIT 10`;

function correction(query, visit) {
  const request = { method: "POST", body: JSON.stringify({ query, visit }), signal: AbortSignal.timeout(300) };
  return fetch(`${process.env.SPELLRANK_URL}/rank`, request)
    .then(async (reply) => (await reply.json()).correction ?? query)
    .catch(() => query); // search as typed
}

// Returns the titles, and the text that was searched for in place of the query, if any.
async function search(query, visit) {
  const text = await correction(query, visit);
  const { rows } = await database.query(sql, [text]);
  return { titles: rows.map((row) => row.title), corrected: text === query ? "" : text };
}

const { titles, corrected } = await search(process.argv[2], process.argv[3]);
if (corrected) console.log(`Showing results for ${corrected}`);
console.log(titles.join("\n"));
