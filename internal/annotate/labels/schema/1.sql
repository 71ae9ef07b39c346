-- Times are Unix milliseconds. Lists of answers are joined by tabs, which no answer holds. Queries are found by
-- digest, because PostgreSQL cannot index a long text. KEY stands for the type of a primary key.

CREATE TABLE label_queries (
	id KEY, digest BIGINT NOT NULL, query TEXT NOT NULL,
	state INTEGER NOT NULL, accepted TEXT NOT NULL, kind TEXT NOT NULL, folded TEXT NOT NULL,
	voters INTEGER NOT NULL, page_voters INTEGER NOT NULL,
	queued INTEGER NOT NULL, sample INTEGER NOT NULL, frequency BIGINT NOT NULL, priority DOUBLE PRECISION NOT NULL,
	feedback TEXT NOT NULL, feedback_text TEXT NOT NULL);
CREATE INDEX label_queries_digest ON label_queries (digest);
CREATE INDEX label_queries_waiting ON label_queries (sample DESC, priority DESC, id) WHERE queued = 1 AND state = 0;
CREATE INDEX label_queries_seen_once ON label_queries (digest) WHERE queued = 1 AND page_voters = 1;
CREATE INDEX label_queries_disputed ON label_queries (id) WHERE state = 3;
CREATE INDEX label_queries_shared ON label_queries (id) WHERE voters > 1;
CREATE INDEX label_queries_sample ON label_queries (id) WHERE sample = 1;

CREATE TABLE label_history (
	id KEY, query_id BIGINT NOT NULL, accepted TEXT NOT NULL, kind TEXT NOT NULL, annotator TEXT NOT NULL,
	created BIGINT NOT NULL, source TEXT NOT NULL, line BIGINT NOT NULL, import_id BIGINT NOT NULL,
	decision INTEGER NOT NULL, undone BIGINT NOT NULL);
CREATE INDEX label_history_query ON label_history (query_id);
CREATE INDEX label_history_import ON label_history (import_id, id);

CREATE TABLE label_imports (
	id KEY, source TEXT NOT NULL, annotator TEXT NOT NULL, created BIGINT NOT NULL, added BIGINT NOT NULL,
	undone BIGINT NOT NULL);
CREATE TABLE label_repeats (label_id BIGINT NOT NULL, import_id BIGINT NOT NULL, PRIMARY KEY (label_id, import_id));

CREATE TABLE label_leases (query_id KEY, annotator TEXT NOT NULL, expires BIGINT NOT NULL);
CREATE TABLE label_skips (annotator TEXT NOT NULL, query_id BIGINT NOT NULL, PRIMARY KEY (annotator, query_id));
CREATE TABLE label_totals (name TEXT PRIMARY KEY, total BIGINT NOT NULL)
